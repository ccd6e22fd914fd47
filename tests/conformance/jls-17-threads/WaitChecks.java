// JLS 17.2.1: what wait and notify check, in which order, with which message, and what becomes of the interrupt.
public class WaitChecks {
    static void both(String label, Check.Action action) {
        Check.attempt(label, action);
        Thread.currentThread().interrupt();
        Check.attempt(label + ", interrupted", action);
        Check.print("  still interrupted:", Thread.interrupted());
    }

    static void unowned(String label, Object lock) {
        both(label + " wait()", lock::wait);
        both(label + " wait(1)", () -> lock.wait(1));
        both(label + " wait(-1)", () -> lock.wait(-1));
        both(label + " wait(0, 1)", () -> lock.wait(0, 1));
        both(label + " notify", lock::notify);
        both(label + " notifyAll", lock::notifyAll);
    }

    public static void main(String[] args) throws Exception {
        Object lock = new Object();
        unowned("never locked", lock);
        synchronized (lock) {
            Check.join(Check.start("stranger", () -> unowned("another's", lock)));
            both("wait(-1)", () -> lock.wait(-1));
            both("wait(-1, 0)", () -> lock.wait(-1, 0));
            both("wait(0, -1)", () -> lock.wait(0, -1));
            both("wait(0, 1000000)", () -> lock.wait(0, 1_000_000));
            both("wait(0, 999999)", () -> lock.wait(0, 999_999));
            both("wait(1)", () -> lock.wait(1));
            both("notify", lock::notify);
            both("notifyAll", lock::notifyAll);
            Thread.currentThread().interrupt();
            Check.attempt("wait(), interrupted", lock::wait);
            Check.print("still held:", Thread.holdsLock(lock));
            Check.join(Check.start("stranger", () -> unowned("another's, waited on", lock)));

            long start = System.nanoTime();
            lock.notifyAll();
            lock.wait(20);
            Check.print("an earlier notification does not end a wait:", System.nanoTime() - start >= 20_000_000);
        }
        unowned("released", lock);
        try {
            lock.wait();
        } catch (IllegalMonitorStateException e) {
            Check.print((Object) e.getStackTrace());
        }
    }
}
