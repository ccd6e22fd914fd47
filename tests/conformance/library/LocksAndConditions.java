// ReentrantLock, Condition, and the read-write locks.
import static java.lang.Thread.State.*;
import static java.util.concurrent.TimeUnit.*;

import java.util.*;
import java.util.concurrent.locks.*;

public class LocksAndConditions {
    static long count;

    static void locked(Lock lock, Check.Action action) throws Throwable {
        lock.lock();
        try { action.run(); } finally { lock.unlock(); }
    }

    static void exercise(boolean fair) throws Throwable {
        ReentrantLock lock = new ReentrantLock(fair);
        Condition ready = lock.newCondition(), other = lock.newCondition();
        Check.attempt("unlock", lock::unlock);
        Check.attempt("await", ready::await);
        Check.attempt("signal", ready::signal);

        List<Thread> threads = new ArrayList<>();
        lock.lock();
        Check.join(Check.start("trier", () -> Check.print(lock.tryLock(), lock.tryLock(5, MILLISECONDS))));
        Thread impatient = Check.startUntil(WAITING, "impatient", () -> Check.attempt("lockInterruptibly", lock::lockInterruptibly));
        for (String name : List.of("a", "b", "c")) threads.add(Check.startUntil(WAITING, name, () -> locked(lock, () -> Check.print(name, "in turn", Thread.interrupted()))));
        impatient.interrupt();
        impatient.join();
        threads.get(1).interrupt();
        Check.print(lock.getQueueLength(), lock.getHoldCount());
        lock.unlock();
        Check.join(threads.toArray(Thread[]::new));

        Thread first = Check.startUntil(WAITING, "first", () -> locked(lock, () -> locked(lock, () -> { ready.await(); Check.print("first, holds:", lock.getHoldCount()); })));
        Thread second = Check.startUntil(TIMED_WAITING, "second", () -> locked(lock, () -> Check.print("second:", ready.await(1, HOURS))));
        Thread third = Check.startUntil(WAITING, "third", () -> locked(lock, () -> Check.attempt("third", other::await)));
        Thread stubborn = Check.startUntil(WAITING, "stubborn", () -> locked(lock, () -> { other.awaitUninterruptibly(); Check.print("stubborn:", Thread.interrupted()); }));
        locked(lock, () -> { ready.signal(); Check.print(lock.getWaitQueueLength(ready), lock.getWaitQueueLength(other)); ready.signalAll(); });
        Check.join(first, second);
        stubborn.interrupt();
        third.interrupt();
        third.join();
        locked(lock, other::signalAll);
        stubborn.join();
        locked(lock, () -> Check.print(ready.await(2, MILLISECONDS), ready.awaitNanos(1000) <= 0, ready.awaitUntil(new Date(0))));

        Check.inThreads(4, () -> { for (int i = 0; i < 2000; i++) locked(lock, () -> count++); });
        Check.print(count);
    }

    public static void main(String[] args) throws Throwable {
        exercise(false);
        exercise(true);

        ReentrantReadWriteLock both = new ReentrantReadWriteLock();
        both.writeLock().lock();
        both.readLock().lock();
        both.writeLock().unlock();
        Check.join(Check.start("reader", () -> locked(both.readLock(), () -> Check.print(both.getReadLockCount(), both.writeLock().tryLock()))));
        Thread writer = Check.startUntil(WAITING, "writer", () -> locked(both.writeLock(), () -> Check.print("writes:", both.isWriteLockedByCurrentThread())));
        Check.print("downgraded, with a writer queued:", both.hasQueuedThread(writer));
        both.readLock().unlock();
        writer.join();

        StampedLock stamped = new StampedLock();
        long stamp = stamped.tryOptimisticRead();
        Check.print(stamped.validate(stamp));
        Check.inThreads(4, () -> { for (int i = 0; i < 2000; i++) locked(stamped.asWriteLock(), () -> count++); });
        Check.print(stamped.validate(stamp), count);
    }
}
