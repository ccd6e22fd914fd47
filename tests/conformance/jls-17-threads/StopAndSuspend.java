// Thread.stop, suspend and resume, which work until JDK 17.
// until: 17
public class StopAndSuspend {
    static final Object lock = new Object();
    static volatile long count;

    static Thread victim(Check.Action action) {
        return Check.start("victim", () -> {
            try {
                action.run();
            } catch (ThreadDeath e) {
                Check.print("stopped; holds the lock:", Thread.holdsLock(lock));
            }
        });
    }

    static void stop(Thread thread) throws InterruptedException {
        thread.stop();
        thread.join();
        Check.print("free:", Check.isFree(lock));
    }

    public static void main(String[] args) throws Exception {
        Thread spinner = victim(() -> { synchronized (lock) { for (;;) count++; } });
        Check.await(() -> count > 0);
        spinner.suspend();
        long frozen = count;
        System.gc();
        Check.print("suspended:", count == frozen, spinner.getState());
        spinner.resume();
        Check.await(() -> count > frozen);
        stop(spinner);

        Thread waiter = victim(() -> { synchronized (lock) { for (;;) lock.wait(); } });
        Check.await(waiter, Thread.State.WAITING);
        stop(waiter);

        Thread sleeper = victim(() -> Thread.sleep(Long.MAX_VALUE));
        Check.await(sleeper, Thread.State.TIMED_WAITING);
        stop(sleeper);
        victim(() -> Thread.currentThread().stop()).join();
    }
}
