import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
import java.util.stream.*;

/** Plain data handed from one thread to another, correctly, through each part of java.util.concurrent. */
public class HandOffs {
    static class Box {
        int value;
        List<Integer> list = new ArrayList<>();

        Box fill() {
            list.add(++value);
            return this;
        }
    }

    interface Step {
        void run() throws Exception;
    }

    static class Lazy {
        static final Box BOX = new Box().fill();
    }

    static volatile Box published;

    static Thread start(Step step) {
        Thread thread = new Thread(() -> {
            try {
                step.run();
            } catch (Exception e) {
                throw new AssertionError(e);
            }
        });
        thread.start();
        return thread;
    }

    static void hand(Step give, Step take) throws Exception {
        Box box = new Box();
        Thread giver = start(() -> {
            box.fill();
            give.run();
        });
        take.run();
        if (box.fill().value != 2) throw new AssertionError();
        giver.join();
    }

    static void share(Lock writing, Lock reading) throws Exception {
        Box box = new Box();
        Thread writer = start(() -> {
            writing.lock();
            box.fill();
            writing.unlock();
        });
        reading.lock();
        if (box.list.size() != box.value) throw new AssertionError();
        reading.unlock();
        writer.join();
    }

    public static void main(String[] args) throws Exception {
        for (BlockingQueue<Integer> queue : List.<BlockingQueue<Integer>>of(new ArrayBlockingQueue<>(1), new LinkedBlockingQueue<>(),
                new SynchronousQueue<>(), new LinkedTransferQueue<>(), new PriorityBlockingQueue<>(), new LinkedBlockingDeque<>()))
            hand(() -> queue.put(1), queue::take);
        for (Collection<Integer> all : List.<Collection<Integer>>of(new ConcurrentLinkedQueue<>(), new ConcurrentLinkedDeque<>(),
                ConcurrentHashMap.newKeySet(), new ConcurrentSkipListSet<>(), new CopyOnWriteArrayList<>(), new Vector<>()))
            hand(() -> all.add(1), () -> { while (!all.contains(1)) Thread.yield(); });
        CountDownLatch latch = new CountDownLatch(1);
        hand(latch::countDown, latch::await);
        Semaphore permits = new Semaphore(0);
        hand(permits::release, permits::acquire);
        CyclicBarrier barrier = new CyclicBarrier(2);
        hand(barrier::await, barrier::await);
        Phaser phaser = new Phaser(2);
        hand(phaser::arrive, phaser::arriveAndAwaitAdvance);
        Exchanger<Integer> exchanger = new Exchanger<>();
        hand(() -> exchanger.exchange(1), () -> exchanger.exchange(2));
        CompletableFuture<Integer> promise = new CompletableFuture<>();
        hand(() -> promise.complete(1), promise::join);
        AtomicBoolean flag = new AtomicBoolean();
        hand(() -> flag.compareAndSet(false, true), () -> { while (!flag.get()) continue; });
        AtomicIntegerArray flags = new AtomicIntegerArray(1);
        hand(() -> flags.set(0, 1), () -> { while (flags.get(0) == 0) Thread.onSpinWait(); });
        hand(() -> published = new Box().fill(), () -> { while (published == null) Thread.sleep(10_000); });
        hand(Thread.currentThread()::interrupt, () -> { while (!Thread.interrupted()) LockSupport.park(); });

        Lock lock = new ReentrantLock(true);
        share(lock, lock);
        for (ReadWriteLock pair : List.of(new ReentrantReadWriteLock(), new StampedLock().asReadWriteLock()))
            share(pair.writeLock(), pair.readLock());

        Box box = new Box().fill();
        for (ExecutorService pool : List.of(Executors.newFixedThreadPool(2), Executors.newCachedThreadPool(),
                Executors.newScheduledThreadPool(1), new ForkJoinPool(2))) {
            pool.submit(box::fill).get().fill();
            pool.execute(box::fill);
            pool.shutdown();
            if (!pool.awaitTermination(1, TimeUnit.MINUTES)) throw new AssertionError();
        }
        CompletableFuture.supplyAsync(box::fill).thenApplyAsync(Box::fill).join().fill();
        if (IntStream.range(0, 20).parallel().boxed().collect(Collectors.toList()).size() != 20) throw new AssertionError();

        Thread user = start(() -> System.out.println(Lazy.BOX.value));
        System.out.println(Lazy.BOX.value);
        user.join();
    }
}
