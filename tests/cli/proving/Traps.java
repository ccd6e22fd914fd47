import java.io.*;
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.locks.*;

/** Each method prints "rare" in some schedules, which a search that left out too much would miss. */
class Traps {
    static volatile int flag, a, b;
    static int plain;
    static Escapee escaped;

    static class Escapee {
        final int value;

        Escapee() {
            escaped = this;
            value = 1;
        }
    }

    static void say(boolean isRare) {
        System.out.println(isRare ? "rare" : "usual");
    }

    static void finalField() throws Exception {
        Jobs.together(Escapee::new, () -> { Escapee seen = escaped; say(seen != null && seen.value == 0); });
    }

    static void operandInLocal() throws Exception {
        Jobs.together(() -> { int first = a; say(first + b == 1); }, () -> { a = 1; a = 0; flag = 1; });
    }

    static void isAlive() throws Exception {
        Thread thread = Jobs.start(() -> flag = 1);
        say(flag == 1 && thread.isAlive());
    }

    static void activeCount() throws Exception {
        int before = Thread.activeCount();
        Jobs.start(() -> { });
        say(Thread.activeCount() == before);
    }

    static void activeInGroup() throws Exception {
        ThreadGroup group = Thread.currentThread().getThreadGroup();
        int before = group.activeCount();
        Jobs.start(() -> { });
        say(group.activeCount() == before);
    }

    static void defaultLocale() throws Exception {
        Locale usual = Locale.getDefault();
        Jobs.start(() -> { Locale.setDefault(Locale.KOREA); Locale.setDefault(usual); });
        say(Locale.getDefault() == Locale.KOREA);
    }

    static void priority() throws Exception {
        Thread main = Thread.currentThread();
        Runnable lower = () -> main.setPriority(main.getPriority() - 1);
        Jobs.together(lower::run, lower::run);
        say(main.getPriority() == Thread.NORM_PRIORITY - 1);
    }

    static void lateRegistration() throws Exception {
        Phaser phaser = new Phaser(2);
        Jobs.together(phaser::arriveAndAwaitAdvance, phaser::arrive, () -> {
            int phase = phaser.register();
            say(phase == 0 && phaser.getArrivedParties() == 2);
            phaser.arriveAndDeregister();
        });
    }

    static void timedExchange() throws Exception {
        Exchanger<Integer> table = new Exchanger<>();
        Jobs.Job trader = () -> {
            try {
                table.exchange(1, 10, TimeUnit.MILLISECONDS);
            } catch (TimeoutException e) {
                flag = 1;
            }
        };
        Jobs.together(trader, trader);
        say(flag == 1);
    }

    static void arrivalBeforeAdvance() throws Exception {
        Phaser phaser = new Phaser(1);
        Jobs.together(phaser::arrive, () -> say(phaser.getUnarrivedParties() == 0));
    }

    /** Interrupts a thread that makes the call, and then does the rest. */
    static void interrupt(Callable<Boolean> call, Jobs.Job rest) throws Exception {
        Thread caller = Jobs.start(() -> {
            try {
                a = call.call() ? 1 : 0;
            } catch (InterruptedException e) {
                a = 0;
            }
        });
        caller.interrupt();
        rest.run();
        caller.join();
    }

    static void takeAfterInterrupt() throws Exception {
        BlockingQueue<Boolean> queue = new ArrayBlockingQueue<>(1);
        interrupt(queue::take, () -> queue.add(true));
        say(a == 1);
    }

    static void lockAfterInterrupt() throws Exception {
        ReentrantLock lock = new ReentrantLock();
        interrupt(() -> lock.tryLock(10, TimeUnit.MILLISECONDS), () -> b = lock.isLocked() ? 0 : 1);
        say(a + b == 2);
    }

    static void timeoutAfterInterrupt() throws Exception {
        Semaphore permits = new Semaphore(0);
        interrupt(() -> !permits.tryAcquire(10, TimeUnit.MILLISECONDS), () -> b = permits.getQueueLength());
        say(a + b == 2);
    }

    static void handOverWhileInterrupted() throws Exception {
        BlockingQueue<Boolean> queue = new SynchronousQueue<>();
        interrupt(() -> flag == 1 && queue.take(), () -> { flag = 1; queue.offer(true); });
        say(a == 1 || Runtime.version().feature() > 17); // Later queues check for an interrupt first.
    }

    static void interruptedJoin() throws Exception {
        Thread main = Thread.currentThread();
        Thread last = Jobs.start(() -> { flag = 1; });
        Jobs.start(() -> { if (flag == 1) main.interrupt(); });
        try {
            last.join();
            say(false);
        } catch (InterruptedException e) {
            say(true);
        }
    }

    static void timedJoin() throws Exception {
        Jobs.start(() -> flag = 1).join(100);
        say(flag == 0);
    }

    static void tryLock() throws Exception {
        Lock lock = new ReentrantLock();
        Jobs.together(() -> { lock.lock(); flag = 1; lock.unlock(); }, () -> say(flag == 1 && !lock.tryLock()));
    }

    static void queueLength() throws Exception {
        ReentrantLock lock = new ReentrantLock();
        lock.lock();
        Jobs.start(() -> { lock.lock(); lock.unlock(); });
        say(lock.getQueueLength() == 1);
        lock.unlock();
    }

    static void lateUnlockedRead() throws Exception {
        Object lock = new Object();
        Jobs.together(() -> { synchronized (lock) { plain++; plain++; } },
                      () -> { for (int i = 0; i < 5; i++) a++; say(plain == 1); });
    }

    static void interruptedSleep() throws Exception {
        Thread sleeper = Jobs.start(() -> {
            flag = 1;
            try {
                Thread.sleep(10);
                say(false);
            } catch (InterruptedException e) {
                say(a == 1);
            }
        });
        a = flag;
        sleeper.interrupt();
    }

    static void longSleepAmongShort() throws Exception {
        Jobs.start(() -> { for (int i = 0; i < 6; i++) { Thread.sleep(1000); a++; } });
        Thread.sleep(3500);
        say(a == 3);
    }

    static void longSleepBesideSpinner() throws Exception {
        Jobs.start(() -> { while (flag == 0) continue; });
        Thread.sleep(10_000);
        flag = 1;
        say(true);
    }

    static void spurious() throws Exception {
        Object lock = new Object();
        Jobs.together(() -> { synchronized (lock) { if (plain == 0) lock.wait(); say(plain == 0); } },
                      () -> { synchronized (lock) { plain = 1; lock.notify(); } });
    }

    static void property() throws Exception {
        Jobs.together(() -> { System.setProperty("p", "1"); a = 1; System.setProperty("p", "2"); },
                      () -> say(a == 1 && System.getProperty("p").equals("1")));
    }

    static void smallDraws() {
        Random random = new Random();
        say(random.nextInt(9) == 4 && ThreadLocalRandom.current().nextInt(3, 12) == 7 && random.nextBoolean());
    }

    static void iterator() throws Exception {
        List<Integer> list = Collections.synchronizedList(new ArrayList<>(List.of(1, 2)));
        Jobs.together(() -> { list.add(3); list.remove(2); }, () -> {
            try {
                Iterator<Integer> each = list.iterator();
                int size = list.size();
                a = 1;
                if (size == 2 && list.size() == 2) each.next();
                say(false);
            } catch (ConcurrentModificationException e) {
                say(true);
            }
        });
    }

    static void exit() {
        Jobs.start(() -> { if (flag == 1) say(true); });
        flag = 1;
        System.exit(0);
    }

    static void daemon() {
        Thread daemon = new Thread(() -> { if (flag == 1) say(true); });
        daemon.setDaemon(true);
        daemon.start();
        flag = 1;
    }

    static void writer() throws Exception {
        PrintWriter first = new PrintWriter(System.out), second = new PrintWriter(System.out);
        Jobs.together(() -> { first.append("r").flush(); first.append("r").flush(); },
                      () -> { second.append("a").flush(); second.append("e\n").flush(); });
    }

    static void laterTaskFirst() throws Exception {
        ExecutorService pool = Executors.newFixedThreadPool(2);
        Future<?> first = pool.submit(() -> { }), second = pool.submit(() -> { });
        second.get();
        say(!first.isDone());
        pool.shutdown();
    }

    static void threadName() throws Exception {
        Thread main = Thread.currentThread();
        Jobs.together(() -> main.setName("first"), () -> main.setName("second"));
        say(main.getName().equals("first"));
    }

    static void toStringInPrint() throws Exception {
        Object reader = new Object() {
            @Override
            public String toString() {
                return b == 1 ? "rare" : "usual";
            }
        };
        Jobs.together(() -> { a = 1; System.out.printf("%s%n", reader); },
                      () -> { int seen = a; System.out.print(""); b = seen; });
    }

    static void wideRead() throws Exception {
        int[] changed = new int[16], zeros = new int[16];
        Jobs.together(() -> { changed[3] = 1; changed[3] = 0; }, () -> say(!Arrays.equals(changed, zeros)));
    }

    static void reflectedRead() throws Exception {
        int[] changed = new int[16];
        Jobs.together(() -> { changed[3] = 1; changed[3] = 0; },
                      () -> say(java.lang.reflect.Array.getInt(changed, 3) == 1));
    }

    static void input() throws Exception {
        Jobs.together(() -> a = System.in.read(), () -> b = System.in.read());
        say(a == 'y' && b == 'x');
    }

    public static void main(String[] args) throws Exception {
        Traps.class.getDeclaredMethod(args[0]).invoke(null);
    }
}
