// Many virtual threads are parked at once, through collections, and all go on afterwards.
// since: 21
// args: 50000
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.LongAdder;

public class LoadVirtualThreads {
    public static void main(String[] args) throws Exception {
        Thread[] threads = new Thread[Integer.parseInt(args[0])];
        CountDownLatch release = new CountDownLatch(1);
        LongAdder sum = new LongAdder();
        for (int i = 0; i < threads.length; i++) {
            int number = i;
            threads[i] = Thread.startVirtualThread(() -> {
                long[] own = {number};
                try {
                    release.await();
                } catch (InterruptedException e) {
                    throw new AssertionError(e);
                }
                sum.add(own[0]);
            });
        }
        for (Thread thread : threads)
            Check.await(thread, Thread.State.WAITING);
        System.gc();
        release.countDown();
        for (Thread thread : threads)
            thread.join();
        Check.print(sum);
    }
}
