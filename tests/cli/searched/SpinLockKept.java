// A spin lock is not released on one path, so the other thread spins for ever inside the library.
// options: --explore
// status: 3
// says: "b" polls
import java.util.concurrent.atomic.AtomicBoolean;

public class SpinLockKept {
    static final AtomicBoolean held = new AtomicBoolean();

    static void work(boolean returnsEarly) {
        while (held.getAndSet(true)) continue;
        if (returnsEarly) return;
        held.set(false);
    }

    public static void main(String[] args) {
        new Thread(() -> work(true), "a").start();
        new Thread(() -> work(false), "b").start();
    }
}
