// ThreadMXBean: who holds and wants what, the counts of blocking and waiting, and both deadlock queries.
import static java.lang.Thread.State.*;

import java.lang.management.*;
import java.util.*;
import java.util.concurrent.locks.*;

public class ThreadManagement {
    static final ThreadMXBean BEAN = ManagementFactory.getThreadMXBean();
    static class Outer {}
    static class Inner { synchronized void hold(Check.Action action) throws Throwable { action.run(); } }

    static void describe(Thread thread) {
        ThreadInfo info = BEAN.getThreadInfo(new long[] {thread.getId()}, true, true)[0];
        Check.print(info.getThreadName(), info.getThreadState(), info.getLockInfo() == null ? null : info.getLockInfo().getClassName(), info.getLockOwnerName(),
            info.isDaemon(), info.getPriority(), info.isSuspended(), info.getStackTrace()[0]);
        for (MonitorInfo held : info.getLockedMonitors()) Check.print("  monitor", held.getClassName(), held.getLockedStackFrame());
        for (LockInfo held : info.getLockedSynchronizers()) Check.print("  synchronizer", held.getClassName());
    }

    static Object names(long[] ids) {
        return ids == null ? null : Arrays.stream(BEAN.getThreadInfo(ids)).map(ThreadInfo::getThreadName).sorted().toList();
    }

    static void deadlocks() { Check.print("deadlocked:", names(BEAN.findMonitorDeadlockedThreads()), names(BEAN.findDeadlockedThreads())); }

    static volatile int arrived;

    static synchronized void arrive() { arrived++; }

    /** Spins, so that a thread is blocked or waiting only where the case wants it to be. */
    static void meet(int count) {
        arrive();
        while (arrived < count) Thread.yield();
    }

    public static void main(String[] args) throws Exception {
        Check.print(BEAN.isObjectMonitorUsageSupported(), BEAN.isSynchronizerUsageSupported());
        Outer outer = new Outer();
        Inner inner = new Inner();
        ReentrantLock lock = new ReentrantLock();
        Object signal = new int[0];
        Thread holder = Check.startUntil(WAITING, "holder", () -> {
            lock.lock();
            synchronized (outer) { inner.hold(() -> { synchronized (outer) { synchronized (signal) { signal.wait(); } } }); }
            lock.unlock();
        });
        Thread blocked = Check.startUntil(BLOCKED, "blocked", () -> inner.hold(() -> {}));
        Thread parked = Check.startUntil(WAITING, "parked", () -> { lock.lock(); lock.unlock(); });
        for (Thread t : List.of(holder, blocked, parked)) describe(t);
        ThreadInfo brief = BEAN.getThreadInfo(blocked.getId());
        Check.print(brief.getStackTrace().length, BEAN.getThreadInfo(blocked.getId(), 2).getStackTrace().length, brief.getLockOwnerId() == holder.getId(),
            brief.getLockInfo().getIdentityHashCode() == inner.hashCode(), brief.getBlockedCount() > 0, BEAN.getThreadInfo(holder.getId()).getWaitedCount() > 0);
        Check.print(Arrays.stream(BEAN.dumpAllThreads(false, false)).anyMatch(i -> i.getThreadId() == parked.getId()),
            BEAN.getAllThreadIds().length == BEAN.getThreadCount(), BEAN.getThreadCount() - BEAN.getDaemonThreadCount(), BEAN.getPeakThreadCount() >= 4, BEAN.getTotalStartedThreadCount() >= 4);
        deadlocks();
        synchronized (signal) {
            signal.notify();
            describe(holder);
        }
        Check.join(holder, blocked, parked);
        Check.print("dead:", BEAN.getThreadInfo(holder.getId()));
        Check.kind("id 0", () -> BEAN.getThreadInfo(0));

        Thread c = Check.daemon("c", () -> { lock.lock(); meet(2); synchronized (signal) { Check.print("unreachable"); } });
        Thread d = Check.daemon("d", () -> { synchronized (signal) { meet(2); lock.lock(); } });
        Check.await(d, WAITING);
        Check.await(() -> BEAN.findDeadlockedThreads() != null);
        deadlocks();
        Thread a = Check.daemon("a", () -> { synchronized (outer) { meet(4); synchronized (inner) { Check.print("unreachable"); } } });
        Thread b = Check.daemon("b", () -> { synchronized (inner) { meet(4); synchronized (outer) { Check.print("unreachable"); } } });
        Check.await(() -> BEAN.findMonitorDeadlockedThreads() != null);
        deadlocks();
        for (Thread t : List.of(a, b, c, d)) describe(t);
    }
}
