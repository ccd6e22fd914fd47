// A program that is meant never to end passes, though it is silent and its state repeats.
// options: --explore=40 --steps=3000
// status: 0
// says: 40 of them were cut short: the program had not ended after 3000 steps
import java.util.concurrent.Semaphore;

public class EndlessAndRight {
    public static void main(String[] args) {
        Semaphore[] forks = {new Semaphore(1), new Semaphore(1), new Semaphore(1)};
        for (int seat = 0; seat < 3; seat++) {
            Semaphore[] own = {forks[seat == 2 ? 0 : seat], forks[seat == 2 ? 2 : seat + 1]};
            new Thread(() -> {
                while (true) {
                    for (Semaphore fork : own) fork.acquireUninterruptibly();
                    for (Semaphore fork : own) fork.release();
                    try { Thread.sleep(10); } catch (InterruptedException e) { return; }
                }
            }).start();
        }
        while (true) {
            try { Thread.sleep(1000); } catch (InterruptedException e) { break; }
        }
    }
}
