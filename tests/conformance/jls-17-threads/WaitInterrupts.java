// JLS 17.2.3 and 17.2.4: interrupts against waiting and blocking, and their races with notify.
import static java.lang.Thread.State.*;

import java.util.concurrent.atomic.AtomicInteger;

public class WaitInterrupts {
    static Thread waiter(Object lock) {
        return Check.startUntil(WAITING, "waiter", () -> {
            synchronized (lock) {
                synchronized (lock) { Check.attempt("wait", lock::wait); }
                Check.print("holding:", Thread.holdsLock(lock), "interrupted:", Thread.interrupted());
            }
        });
    }

    static Thread counter(Object lock, Thread.State state, long timeout, AtomicInteger returned) {
        return Check.startUntil(state, "waiter", () -> {
            synchronized (lock) {
                try {
                    lock.wait(timeout);
                    returned.incrementAndGet();
                } catch (InterruptedException e) {
                    return;
                }
            }
        });
    }

    public static void main(String[] args) throws Exception {
        Object lock = new Object();
        Thread thread = waiter(lock);
        synchronized (lock) {
            thread.interrupt();
            Check.await(thread, BLOCKED);
            Check.print("needs the lock before it throws; flag:", thread.isInterrupted());
        }
        thread.join();

        thread = waiter(lock);
        synchronized (lock) {
            lock.notify();
            thread.interrupt();
            Check.print("notified, then interrupted");
        }
        thread.join();

        synchronized (lock) {
            thread = Check.startUntil(BLOCKED, "blocked", () -> { synchronized (lock) { Check.print("entered; flag:", Thread.interrupted()); } });
            thread.interrupt();
            Check.print("an interrupt does not end blocking");
        }
        thread.join();

        // Whichever way each race goes, somebody returns normally; a lost notification hangs here.
        int delivered = 0;
        for (int round = 0; round < 200; round++) {
            AtomicInteger returned = new AtomicInteger();
            Thread first = counter(lock, WAITING, 0, returned), second = counter(lock, WAITING, 0, returned);
            Thread victim = round % 2 == 0 ? first : second;
            if (round % 3 == 0) victim.interrupt();
            synchronized (lock) {
                if (round % 3 == 1) victim.interrupt();
                if (round % 12 == 1) Check.await(victim, BLOCKED);
                lock.notify();
                if (round % 3 == 2) victim.interrupt();
            }
            Check.await(() -> returned.get() > 0);
            first.interrupt();
            second.interrupt();
            Check.join(first, second);
            delivered += returned.get();
        }
        Check.print("notifications delivered:", delivered);

        // A waiter whose time has run out has left the wait set, so notify takes the other.
        boolean[] done = {false};
        Thread timed = Check.startUntil(TIMED_WAITING, "timed", () -> { synchronized (lock) { while (!done[0]) lock.wait(20); } });
        AtomicInteger returned = new AtomicInteger();
        Thread patient = counter(lock, WAITING, 0, returned);
        synchronized (lock) {
            done[0] = true;
            Check.await(timed, BLOCKED);
            lock.notify();
        }
        Check.join(timed, patient);
        Check.print("not lost to a timeout:", returned);
    }
}
