// JLS 17.2.1 and 17.2.2: wait gives up every hold of one lock, and the notifier keeps it.
import static java.lang.Thread.State.*;

import java.util.*;
import java.util.concurrent.locks.LockSupport;

public class WaitNotify {
    static void wakesOne(Thread.State state, long millis, int nanos) throws Exception {
        Object lock = new Object();
        Thread waiter = Check.startUntil(state, "waiter", () -> {
            synchronized (lock) {
                lock.wait(millis, nanos);
                Check.print("woken, holding:", Thread.holdsLock(lock));
            }
        });
        synchronized (lock) {
            lock.notify();
            Check.print("notified:", waiter.getState());
            Thread.yield();
            Check.print("the notifier goes on:", Thread.holdsLock(lock));
        }
        waiter.join();
    }

    static void givesUpEveryHoldOfOneLock() throws Exception {
        Object outer = new Object(), lock = new Object();
        Thread waiter = Check.startUntil(WAITING, "waiter", () -> {
            synchronized (outer) {
                synchronized (lock) {
                    synchronized (lock) {
                        synchronized (lock) { lock.wait(); }
                        Check.print("two holds left:", Thread.holdsLock(lock));
                    }
                    Check.print("one hold left:", Thread.holdsLock(lock));
                }
                Check.print("none left:", Thread.holdsLock(lock));
            }
        });
        Thread rival = Check.startUntil(BLOCKED, "rival", () -> { synchronized (outer) { Check.print("outer is free at last"); } });
        synchronized (lock) { lock.notify(); }
        Check.join(waiter, rival);
    }

    static void notifyTakesOneAndNotifyAllTheRest() throws Exception {
        Object lock = new Object();
        Thread[] waiters = new Thread[5];
        Arrays.setAll(waiters, i -> Check.startUntil(WAITING, "waiter", () -> { synchronized (lock) { lock.wait(); } }));
        synchronized (lock) {
            for (int step = 0; step < 4; step++) {
                if (step < 2) lock.notify(); else lock.notifyAll();
                Check.print(Arrays.stream(waiters).map(Thread::getState).sorted().toList());
            }
        }
        Check.join(waiters);
    }

    static void onlyANotificationWakes() throws Exception {
        Object lock = new Object(), other = new Object();
        boolean[] notified = {false};
        Thread waiter = Check.startUntil(WAITING, "waiter", () -> {
            synchronized (lock) {
                lock.wait();
                Check.print("woken by notify:", notified[0]);
            }
            LockSupport.park();
            Check.print("the permit outlived the wait");
        });
        LockSupport.unpark(waiter);
        synchronized (other) { other.notifyAll(); }
        System.gc();
        synchronized (lock) {
            notified[0] = true;
            lock.notify();
        }
        waiter.join();
    }

    static void aTimeoutStillNeedsTheLock() throws Exception {
        Object lock = new Object();
        boolean[] done = {false};
        Thread waiter = Check.startUntil(TIMED_WAITING, "waiter", () -> { synchronized (lock) { while (!done[0]) lock.wait(5); } });
        synchronized (lock) {
            Check.await(waiter, BLOCKED);
            done[0] = true;
            Check.print("timed out, and waits for the lock");
        }
        waiter.join();
    }

    public static void main(String[] args) throws Exception {
        wakesOne(WAITING, 0, 0);
        wakesOne(TIMED_WAITING, 3_600_000, 0);
        wakesOne(TIMED_WAITING, Long.MAX_VALUE / 1000, 5);
        wakesOne(TIMED_WAITING, Long.MAX_VALUE, 999_999);
        givesUpEveryHoldOfOneLock();
        notifyTakesOneAndNotifyAllTheRest();
        onlyANotificationWakes();
        aTimeoutStillNeedsTheLock();
    }
}
