// The VM locks an ordinary loader while it loads, leaves a parallel-capable one unlocked, and agrees on one class.
import java.util.*;
import java.util.concurrent.*;

public class ParallelLoading {
    public static class First {}
    public static class Second {}
    public static class User implements Callable<Object> { public Object call() { return new First().getClass(); } }

    static class Serial extends ClassLoader {
        public Class<?> loadClass(String name) throws ClassNotFoundException {
            Check.print("ordinary loader is locked:", Thread.holdsLock(this));
            return super.loadClass(name);
        }
    }

    static class Parallel extends ClassLoader {
        static { registerAsParallelCapable(); }
        final CyclicBarrier together;
        volatile boolean wasLocked;

        Parallel(int parties) { together = new CyclicBarrier(parties); }

        protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            if (!name.startsWith("ParallelLoading$")) return super.loadClass(name, resolve);
            wasLocked |= Thread.holdsLock(this);
            synchronized (getClassLoadingLock(name)) {
                Class<?> loaded = findLoadedClass(name);
                if (loaded != null) return loaded;
                try {
                    together.await();
                } catch (InterruptedException | BrokenBarrierException e) {
                    throw new AssertionError(e);
                }
                byte[] bytes = Check.bytesOf(name);
                return defineClass(name, bytes, 0, bytes.length);
            }
        }
    }

    public static void main(String[] args) throws Exception {
        Class.forName("ParallelLoading$First", false, new Serial());

        Parallel both = new Parallel(2);
        Check.join(Check.start("first", () -> Class.forName("ParallelLoading$First", true, both)),
                   Check.start("second", () -> Class.forName("ParallelLoading$Second", true, both)));
        Check.print("two classes loaded at once; locked:", both.wasLocked);

        Set<Object> classes = ConcurrentHashMap.newKeySet();
        for (int round = 0; round < 50; round++) {
            Callable<?> user = (Callable<?>) new Parallel(1).loadClass("ParallelLoading$User").getConstructor().newInstance();
            CyclicBarrier go = new CyclicBarrier(4);
            Check.inThreads(4, () -> { go.await(); classes.add(user.call()); });
        }
        Check.print("one class for each loader:", classes.size());
    }
}
