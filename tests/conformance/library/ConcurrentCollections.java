// The queues, maps, atomics and synchronizers of java.util.concurrent, each under several threads.
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;

public class ConcurrentCollections {
    static final int EACH = 2000;
    volatile int updated;

    static void transfer(BlockingQueue<Integer> queue) throws Exception {
        LongAdder sum = new LongAdder();
        Thread producers = Check.start("producers", () -> Check.inThreads(2, () -> { for (int i = 0; i < EACH; i++) queue.put(i); }));
        Check.inThreads(2, () -> { for (int i = 0; i < EACH; i++) sum.add(queue.take()); });
        producers.join();
        Thread.currentThread().interrupt();
        Check.kind(queue.getClass().getSimpleName() + " " + sum, queue::take);
        Check.print(queue.poll(1, TimeUnit.MILLISECONDS));
    }

    public static void main(String[] args) throws Exception {
        for (BlockingQueue<Integer> queue : List.<BlockingQueue<Integer>>of(new ArrayBlockingQueue<>(4), new LinkedBlockingQueue<>(4), new LinkedBlockingDeque<>(4),
                new PriorityBlockingQueue<>(), new SynchronousQueue<>(), new SynchronousQueue<>(true), new LinkedTransferQueue<>()))
            transfer(queue);

        Map<Integer, Integer> hashed = new ConcurrentHashMap<>(), sorted = new ConcurrentSkipListMap<>();
        Queue<Integer> queue = new ConcurrentLinkedQueue<>();
        Deque<Integer> deque = new ConcurrentLinkedDeque<>();
        CopyOnWriteArrayList<Integer> list = new CopyOnWriteArrayList<>();
        AtomicLongArray longs = new AtomicLongArray(3);
        AtomicReference<Integer> boxed = new AtomicReference<>(0);
        DoubleAdder halves = new DoubleAdder();
        ConcurrentCollections holder = new ConcurrentCollections();
        var updater = AtomicIntegerFieldUpdater.newUpdater(ConcurrentCollections.class, "updated");
        Check.inThreads(4, () -> {
            for (int i = 0; i < EACH; i++) {
                hashed.merge(i % 2 == 0 ? i : i << 16, 1, Integer::sum);
                sorted.merge(i, 1, Integer::sum);
                queue.add(i);
                deque.addFirst(queue.remove());
                if (i % 2 == 0) deque.removeLast();
                list.addIfAbsent(i % 50);
                longs.addAndGet(i % 3, 1L << 32);
                boxed.updateAndGet(n -> n + 1);
                halves.add(0.5);
                updater.incrementAndGet(holder);
            }
        });
        Check.print(hashed.hashCode(), sorted.hashCode(), queue, deque.size(), list.size(), longs, boxed, halves, holder.updated);

        Semaphore permits = new Semaphore(2);
        AtomicInteger inside = new AtomicInteger(), trips = new AtomicInteger(), crowded = new AtomicInteger();
        CyclicBarrier barrier = new CyclicBarrier(4, trips::incrementAndGet);
        Phaser phaser = new Phaser(4);
        CountDownLatch latch = new CountDownLatch(4);
        Check.inThreads(4, () -> {
            latch.countDown();
            latch.await();
            for (int i = 0; i < 200; i++) {
                permits.acquire();
                if (inside.incrementAndGet() > 2) crowded.incrementAndGet();
                inside.decrementAndGet();
                permits.release();
                barrier.await();
                phaser.arriveAndAwaitAdvance();
            }
        });
        Check.print(crowded, trips, phaser.getPhase());
        Check.kind("a barrier times out", () -> barrier.await(1, TimeUnit.MILLISECONDS));
        Exchanger<String> exchanger = new Exchanger<>();
        Thread partner = Check.start("partner", () -> exchanger.exchange(exchanger.exchange("ping") + " back"));
        Check.print(exchanger.exchange("pong"), exchanger.exchange(""), barrier.isBroken());
        partner.join();
    }
}
