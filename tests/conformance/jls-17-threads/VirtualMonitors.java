// JEP 491: a virtual thread owns its monitors, and gives up its carrier in monitorenter and wait.
// With one carrier, any of these would hang if it did not.
// since: 25
// options: -esa
// args: 1
// args: 3
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.locks.LockSupport;

public class VirtualMonitors {
    static final Object lock = new Object();
    static int turn, count;

    static Thread start(Check.Action action) {
        return Thread.ofVirtual().start(Check.thread("virtual", action)::run);
    }

    static Thread startUntil(Thread.State state, Check.Action action) {
        Thread thread = start(action);
        Check.await(thread, state);
        return thread;
    }

    static void joinAll(List<Thread> threads) throws Exception {
        for (Thread thread : threads)
            thread.join();
    }

    static synchronized int nested(int depth, CountDownLatch release) throws Exception {
        synchronized (lock) {
            if (depth > 0)
                return nested(depth - 1, release) + 1;
            release.await();
            throw new IllegalStateException("unwinds every hold");
        }
    }

    static synchronized void enterMethod() {
        Check.print("entered", Thread.holdsLock(VirtualMonitors.class));
    }

    static void holdsGoAlong() throws Exception {
        CountDownLatch release = new CountDownLatch(1);
        Thread owner = startUntil(Thread.State.WAITING, () -> {
            try {
                nested(20, release);
            } catch (IllegalStateException expected) {
                count = Thread.holdsLock(lock) ? 1 : -1;
            }
        });
        start(() -> Check.print("a stranger on the same carrier", Thread.holdsLock(lock))).join();
        Thread blocked = startUntil(Thread.State.BLOCKED, VirtualMonitors::enterMethod);
        Check.print(blocked.getStackTrace()[0].getMethodName());
        blocked.interrupt();
        System.gc();
        Check.print(blocked.getState());
        release.countDown();
        joinAll(List.of(owner, blocked));
        Check.print(count);
    }

    static void takingTurns() throws Exception {
        List<Thread> threads = new ArrayList<>();
        for (int i = 59; i >= 0; i--) {
            int mine = i;
            Check.Action action = () -> {
                synchronized (lock) {
                    while (turn != mine)
                        lock.wait(mine % 3 == 0 ? 1 : 0);
                    turn++;
                    lock.notifyAll();
                }
            };
            threads.add(i % 10 == 0 ? Check.start("platform", action) : start(action));
        }
        joinAll(threads);
        Check.print(turn);
    }

    static void notifiedAndInterrupted() throws Exception {
        Thread waiter = startUntil(Thread.State.TIMED_WAITING, () -> {
            synchronized (lock) {
                Check.attempt("notified first", () -> lock.wait(1000000));
                Check.print(Thread.interrupted());
            }
        });
        Check.print(Arrays.stream(waiter.getStackTrace()).limit(2).map(StackTraceElement::getMethodName).toList());
        synchronized (lock) {
            lock.notify();
            Check.print(waiter.getState());
            waiter.interrupt();
        }
        waiter.join();
    }

    static class Pinned {
        static {
            synchronized (lock) {
                Check.print("a pinned thread has the lock");
            }
        }
        static void initialise() { }
    }

    /** The unmounted thread comes first, but the pinned one may have the only carrier. */
    static void pinnedBehindUnmounted() throws Exception {
        List<Thread> threads = new ArrayList<>();
        synchronized (lock) {
            threads.add(startUntil(Thread.State.BLOCKED, () -> { synchronized (lock) { count++; } }));
            threads.add(startUntil(Thread.State.BLOCKED, Pinned::initialise));
        }
        joinAll(threads);
    }

    static void contending() throws Exception {
        count = 0;
        List<Thread> threads = new ArrayList<>();
        for (int i = 0; i < 24; i++) {
            Check.Action action = () -> {
                for (int round = 0; round < 200; round++) {
                    synchronized (lock) {
                        int seen = count;
                        if (round % 50 == 0)
                            LockSupport.parkNanos(1000);
                        else if (round % 5 == 0 && Thread.currentThread().isVirtual())
                            Thread.yield();
                        count = seen + 1;
                    }
                }
            };
            threads.add(i % 8 == 0 ? Check.start("platform", action) : start(action));
        }
        joinAll(threads);
        Check.print(count);
    }

    public static void main(String[] args) throws Exception {
        System.setProperty("jdk.virtualThreadScheduler.parallelism", args[0]);
        System.setProperty("jdk.virtualThreadScheduler.maxPoolSize", args[0]);
        holdsGoAlong();
        takingTurns();
        notifiedAndInterrupted();
        pinnedBehindUnmounted();
        contending();
    }
}
