// The failure shrinks to three forced switches or fewer.
// options: --explore
// status: 3
// says: forced switches: \d{3,}, now [0-3]\)
import java.util.concurrent.*;

public class LateInLongRun {
    static int safe, unsafe;
    public static void main(String[] args) throws Exception {
        var bar = new CyclicBarrier(2);
        Runnable r = () -> { try { for (int i = 0; i < 2000; i++) synchronized (LateInLongRun.class) { safe++; } bar.await(); unsafe++; } catch (Exception e) { throw new Error(e); } };
        both(r, r);
        if (unsafe != 2) throw new AssertionError();
    }

    static void both(Runnable first, Runnable second) throws InterruptedException {
        Thread a = new Thread(first, "a"), b = new Thread(second, "b");
        a.start(); b.start(); a.join(); b.join();
    }
}
