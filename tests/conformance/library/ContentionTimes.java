// ThreadMXBean times how long a thread is blocked and how long it waits, while that is turned on.
import java.lang.management.*;

public class ContentionTimes {
    static final ThreadMXBean BEAN = ManagementFactory.getThreadMXBean();

    static ThreadInfo info(Thread thread) {
        return BEAN.getThreadInfo(thread.getId());
    }

    public static void main(String[] args) throws Exception {
        Thread main = Thread.currentThread();
        Check.print(BEAN.isThreadContentionMonitoringSupported(), BEAN.isThreadContentionMonitoringEnabled(),
                    info(main).getBlockedTime(), info(main).getWaitedTime());
        BEAN.setThreadContentionMonitoringEnabled(true);
        Object lock = new Object(), signal = new Object();
        Thread other;
        synchronized (lock) {
            other = Check.startUntil(Thread.State.BLOCKED, "other", () -> {
                synchronized (lock) { }
                synchronized (signal) { signal.wait(); }
            });
            Check.await(() -> info(other).getBlockedTime() >= 20);
            Check.print("while blocked", info(other).getWaitedTime());
        }
        Check.await(() -> info(other).getWaitedTime() >= 1);
        long blocked = info(other).getBlockedTime();
        Check.await(() -> info(other).getWaitedTime() >= 20);
        Check.print("while waiting", blocked >= 20, info(other).getBlockedTime() == blocked);
        synchronized (signal) { signal.notify(); }
        other.join();

        synchronized (lock) { lock.wait(30); }
        Check.print("after a wait", info(main).getWaitedTime() >= 29);
        BEAN.setThreadContentionMonitoringEnabled(false);
        Check.print("off", info(main).getWaitedTime());
        BEAN.setThreadContentionMonitoringEnabled(true);
        Check.print("on again", info(main).getWaitedTime());
    }
}
