// JLS 17.1: every object has a monitor, holds nest, and locking disturbs nothing else in the object.
// compilers: javac8 javac17 ecj
public class MonitorBasics implements Cloneable {
    static synchronized void staticMethod(Object instance) {
        Check.print("static method:", Thread.holdsLock(MonitorBasics.class), Thread.holdsLock(Heir.class), Thread.holdsLock(instance));
    }

    static class Heir extends MonitorBasics {}

    synchronized int nest(int depth, Check.Action innermost) throws Throwable {
        if (depth == 0) {
            innermost.run();
            return 0;
        }
        synchronized (this) {
            return nest(depth - 1, innermost) + (Thread.holdsLock(this) ? 1 : 0);
        }
    }

    static int holdAll(Object[] locks, int from) {
        if (from < locks.length) {
            synchronized (locks[from]) {
                return holdAll(locks, from + 1);
            }
        }
        return held(locks);
    }

    static int held(Object[] locks) {
        int count = 0;
        for (Object lock : locks) count += Thread.holdsLock(lock) ? 1 : 0;
        return count;
    }

    public static void main(String[] args) throws Throwable {
        Runnable lambda = () -> {};
        for (Object lock : new Object[] {new Object(), new int[0], new Object[1][1], "literal", 1, int.class, Thread.currentThread(), lambda}) {
            synchronized (lock) {
                lock.notify();
                Check.print("inside:", Thread.holdsLock(lock));
            }
            Check.print("outside:", Thread.holdsLock(lock), Check.isFree(lock));
        }
        Heir.staticMethod(new Heir());
        Check.attempt("holdsLock(null)", () -> Thread.holdsLock(null));

        for (int depth : new int[] {1, 31, 32, 127, 128, 256, 1000}) {
            MonitorBasics lock = new MonitorBasics();
            Check.print("nested:", lock.nest(depth, () -> {}), lock.nest(depth, () -> lock.wait(1)), Check.isFree(lock));
            Check.attempt("unwound", () -> lock.nest(depth, () -> { throw new Error("innermost"); }));
            Check.print(Check.isFree(lock));
        }
        Object[] many = new Object[1000];
        java.util.Arrays.setAll(many, i -> new Object());
        Check.print("many at once:", holdAll(many, 0), held(many));

        MonitorBasics before = new MonitorBasics(), during = new MonitorBasics(), inflated = new MonitorBasics();
        int hashBefore = before.hashCode(), hashDuring, hashInflated;
        synchronized (before) { synchronized (during) { synchronized (inflated) {
            hashDuring = during.hashCode();
            inflated.wait(1);
            hashInflated = inflated.hashCode();
            Check.print("clones are unlocked:", Check.isFree(during.clone()), Check.isFree(inflated.clone()));
            before.wait(1);
            System.gc();
            Check.print("still held:", held(new Object[] {before, during, inflated}));
        }}}
        System.gc();
        Check.print("hashes survive:", before.hashCode() == hashBefore, during.hashCode() == hashDuring, inflated.hashCode() == hashInflated);
        int[] array = new int[1];
        synchronized (array) {
            Check.print("array clone:", Check.isFree(array.clone()));
            int[] seen = new int[1];
            Check.join(Check.start("hasher", () -> seen[0] = array.hashCode()));
            Check.print("hashed by another thread:", seen[0] == array.hashCode(), Thread.holdsLock(array));
        }
    }
}
