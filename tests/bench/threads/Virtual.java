import java.util.concurrent.CountDownLatch;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.atomic.AtomicLong;

/** Virtual threads, for JDK 21 and later. `Virtual NAME` runs one workload; without NAME it lists them. */
public class Virtual {
    static final String NAMES = "start park-many yield relay monitor";
    static final AtomicLong count = new AtomicLong();
    static int turn;

    interface Job {
        void run(int id) throws InterruptedException;
    }

    static void inThreads(int n, Job job) throws InterruptedException {
        Thread[] threads = new Thread[n];
        for (int i = 0; i < n; i++) {
            int id = i;
            threads[i] = Thread.startVirtualThread(() -> {
                try {
                    job.run(id);
                } catch (InterruptedException e) {
                    throw new AssertionError(e);
                }
            });
        }
        for (Thread thread : threads) thread.join();
    }

    static synchronized void takeTurn(int id) throws InterruptedException {
        while (turn != id) Virtual.class.wait();
        turn = 1 - id;
        count.incrementAndGet();
        Virtual.class.notify();
    }

    static long run(String name) throws InterruptedException {
        switch (name) {
            case "start" -> {
                for (int batch = 0; batch < 100; batch++) inThreads(1_000, count::addAndGet);
            }
            case "park-many" -> { // none goes on until all have come
                CountDownLatch all = new CountDownLatch(100_000);
                inThreads(100_000, id -> {
                    all.countDown();
                    all.await();
                    count.addAndGet(id);
                });
            }
            case "yield" -> inThreads(100, id -> {
                for (int i = 0; i < 3_000; i++, count.incrementAndGet()) Thread.yield();
            });
            case "relay" -> {
                SynchronousQueue<Integer> queue = new SynchronousQueue<>();
                inThreads(100, id -> {
                    for (int i = 0; i < 1_000; i++) {
                        if (id % 2 == 0) queue.put(i);
                        else count.addAndGet(queue.take());
                    }
                });
            }
            case "monitor" -> inThreads(2, id -> { for (int i = 0; i < 30_000; i++) takeTurn(id); });
            default -> throw new IllegalArgumentException(name);
        }
        return count.get();
    }

    public static void main(String[] args) throws InterruptedException {
        System.out.println(args.length == 0 ? NAMES : String.valueOf(run(args[0])));
    }
}
