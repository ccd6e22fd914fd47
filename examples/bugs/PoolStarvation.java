import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** The bug: both workers wait for subtasks that no worker is free to run. */
class PoolStarvation {
    public static void main(String[] args) throws Exception {
        ExecutorService pool = Executors.newFixedThreadPool(2);
        Callable<Integer> task = () -> pool.submit(() -> 21).get();
        Future<Integer> first = pool.submit(task), second = pool.submit(task);
        System.out.println(first.get() + second.get());
        pool.shutdown();
    }
}

/** The fix: a pool that grows. */
class PoolStarvationFixed {
    public static void main(String[] args) throws Exception {
        ExecutorService pool = Executors.newCachedThreadPool();
        Callable<Integer> task = () -> pool.submit(() -> 21).get();
        Future<Integer> first = pool.submit(task), second = pool.submit(task);
        System.out.println(first.get() + second.get());
        pool.shutdown();
    }
}
