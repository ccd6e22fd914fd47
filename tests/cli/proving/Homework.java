import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;

/** Correct programs that use the library as students do. The argument names one. */
class Homework {
    static int count;
    static volatile boolean stop;

    static void pool() throws Exception {
        ExecutorService pool = Executors.newFixedThreadPool(2);
        AtomicInteger done = new AtomicInteger();
        for (int i = 0; i < 3; i++) pool.submit(() -> System.out.println("task " + done.incrementAndGet()));
        pool.shutdown();
        Jobs.check(pool.awaitTermination(1, TimeUnit.MINUTES) && done.get() == 3);
    }

    static void queue() throws Exception {
        BlockingQueue<Integer> queue = new ArrayBlockingQueue<>(1);
        Random random = new Random();
        Jobs.together(() -> {
            for (int i = 0; i < 20; i++) {
                queue.put(i);
                Thread.sleep(random.nextInt(100));
            }
        }, () -> {
            for (int i = 0; i < 20; i++) Jobs.check(queue.take() == i);
        });
    }

    static void semaphore() throws Exception {
        Semaphore places = new Semaphore(2, true);
        AtomicInteger inside = new AtomicInteger();
        Jobs.Job car = () -> {
            while (true) {
                places.acquire();
                Jobs.check(inside.incrementAndGet() <= 2);
                Thread.sleep(ThreadLocalRandom.current().nextInt(10, 50));
                inside.decrementAndGet();
                places.release();
            }
        };
        Jobs.together(car, car, car, car);
    }

    static void condition() throws Exception {
        Lock lock = new ReentrantLock();
        Condition changed = lock.newCondition();
        CountDownLatch done = new CountDownLatch(3);
        for (int i = 2; i >= 0; i--) {
            int mine = i;
            Jobs.start(() -> {
                lock.lock();
                try {
                    while (count != mine) changed.await();
                    System.out.printf("%d%n", count++);
                    changed.signalAll();
                } finally {
                    lock.unlock();
                }
                done.countDown();
            });
        }
        done.await();
        Jobs.check(count == 3);
    }

    static void phaser() throws Exception {
        Phaser phaser = new Phaser(3);
        AtomicInteger done = new AtomicInteger();
        Jobs.Job worker = () -> {
            for (int phase = 1; phase <= 3; phase++) {
                done.incrementAndGet();
                phaser.arriveAndAwaitAdvance();
                Jobs.check(done.get() >= 3 * phase);
            }
        };
        Jobs.together(worker, worker, worker);
    }

    static void exchanger() throws Exception {
        Exchanger<String> table = new Exchanger<>();
        Jobs.together(() -> Jobs.check(table.exchange("money").equals("goods")),
                      () -> Jobs.check(table.exchange("goods").equals("money")));
    }

    static void sum() throws Exception {
        int[] numbers = new int[30_000];
        Arrays.fill(numbers, 1);
        Jobs.Job job = () -> {
            int sum = 0;
            for (int number : numbers) sum += number;
            synchronized (numbers) {
                count += sum;
            }
        };
        Jobs.together(job, job, job);
        Jobs.check(count == 90_000);
    }

    static void spinner() throws Exception {
        Thread spinner = Jobs.start(() -> { while (!stop) Thread.onSpinWait(); });
        Thread.sleep(60_000);
        stop = true;
        spinner.join();
    }

    static void interrupt() throws Exception {
        Thread ticker = Jobs.start(() -> {
            try {
                while (true) Thread.sleep(100);
            } catch (InterruptedException e) {
                stop = true;
            }
        });
        Thread.sleep(1000);
        ticker.interrupt();
        ticker.join();
        Jobs.check(stop);
    }

    public static void main(String[] args) throws Exception {
        Homework.class.getDeclaredMethod(args[0]).invoke(null);
    }
}
