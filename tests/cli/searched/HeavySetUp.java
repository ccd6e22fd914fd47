// Work before the second thread starts does not use up the steps.
// options: --explore=10 --steps=200
// status: 3
// says: cycle
import java.util.concurrent.*;

public class HeavySetUp {
    static int work(int n) { int h = 0; for (int i = 0; i < n; i++) h = h * 31 + i; return h; }
    public static void main(String[] args) throws Exception {
        work(1_000_000); // stands for a mocking library's or a database's start-up
        Object x = new Object(), y = new Object();
        var holding = new Phaser(2);
        both(() -> { synchronized (x) { holding.arriveAndAwaitAdvance(); synchronized (y) { } } },
             () -> { synchronized (y) { holding.arriveAndAwaitAdvance(); synchronized (x) { } } });
    }

    static void both(Runnable first, Runnable second) throws InterruptedException {
        Thread a = new Thread(first, "a"), b = new Thread(second, "b");
        a.start(); b.start(); a.join(); b.join();
    }
}
