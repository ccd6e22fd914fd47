// JLS 17.3, and LockSupport's one permit.
import static java.lang.Thread.State.*;

import java.util.concurrent.locks.LockSupport;

public class SleepAndPark {
    static volatile boolean go;
    static volatile int turn;

    static void parksUntilUnparked(Thread.State state, Runnable park) throws Exception {
        go = false;
        Thread thread = Check.startUntil(state, "parker", () -> { while (!go) park.run(); });
        go = true;
        LockSupport.unpark(thread);
        thread.join();
        Check.print("unparked from", state);
    }

    public static void main(String[] args) throws Exception {
        Thread self = Thread.currentThread();
        Check.attempt("sleep(-1)", () -> Thread.sleep(-1));
        Check.attempt("sleep(0, -1)", () -> Thread.sleep(0, -1));
        Check.attempt("sleep(0)", () -> Thread.sleep(0));
        for (long millis : new long[] {-1, 0, 3_600_000}) {
            self.interrupt();
            Check.attempt("interrupted, sleep " + millis, () -> Thread.sleep(millis));
            Check.print(Thread.interrupted());
        }
        LockSupport.unpark(self);
        long start = System.nanoTime();
        Thread.sleep(20, 1);
        Check.print("sleeps its whole time, despite a permit:", System.nanoTime() - start >= 20_000_000);
        LockSupport.park();
        Check.print("the permit is still there");

        Object lock = new Object();
        Thread sleeper = Check.startUntil(TIMED_WAITING, "sleeper", () -> { synchronized (lock) { Check.attempt("sleep", () -> Thread.sleep(Long.MAX_VALUE)); } });
        Thread rival = Check.startUntil(BLOCKED, "rival", () -> { synchronized (lock) { Check.print("a sleeper keeps its locks"); } });
        sleeper.interrupt();
        Check.join(sleeper, rival);

        self.interrupt();
        LockSupport.park();
        LockSupport.park();
        Check.print("park leaves the flag set:", Thread.interrupted());
        for (long time : new long[] {Long.MIN_VALUE, -1, 0, 1, 1_000_000}) {
            LockSupport.parkNanos(time);
            LockSupport.parkUntil(time);
        }
        LockSupport.parkUntil(System.currentTimeMillis() + 5);
        parksUntilUnparked(WAITING, LockSupport::park);
        parksUntilUnparked(TIMED_WAITING, () -> LockSupport.parkNanos(lock, Long.MAX_VALUE));
        parksUntilUnparked(TIMED_WAITING, () -> LockSupport.parkUntil(Long.MAX_VALUE));

        Thread partner = Check.start("partner", () -> {
            for (int i = 1; i < 10_000; i += 2) {
                while (turn != i) LockSupport.park();
                turn++;
                LockSupport.unpark(self);
            }
        });
        for (int i = 0; i < 10_000; i += 2) {
            while (turn != i) LockSupport.park();
            turn++;
            LockSupport.unpark(partner);
        }
        partner.join();
        Check.print("turns:", turn);

        for (int i = 0; i < 300; i++) {
            Thread dying = Check.start("dying", () -> {});
            while (dying.isAlive()) {
                dying.interrupt();
                LockSupport.unpark(dying);
                Thread.yield();
            }
        }
        Check.print("waking a thread as it ends is harmless");
    }
}
