import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;

/** The bug: get and set are each atomic, but the two together are not. */
class ExecutorCounter {
    public static void main(String[] args) throws Exception {
        AtomicInteger count = new AtomicInteger();
        ExecutorService pool = Executors.newFixedThreadPool(2);
        Runnable bump = () -> count.set(count.get() + 1);
        Future<?> first = pool.submit(bump), second = pool.submit(bump);
        first.get();
        second.get();
        pool.shutdown();
        Run.check(count.get() == 2, "an update was lost");
    }
}

/** The fix: one atomic step. */
class ExecutorCounterFixed {
    public static void main(String[] args) throws Exception {
        AtomicInteger count = new AtomicInteger();
        ExecutorService pool = Executors.newFixedThreadPool(2);
        Runnable bump = count::incrementAndGet;
        Future<?> first = pool.submit(bump), second = pool.submit(bump);
        first.get();
        second.get();
        pool.shutdown();
        Run.check(count.get() == 2, "an update was lost");
    }
}
