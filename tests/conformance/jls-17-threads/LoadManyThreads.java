// 2,000 threads on one monitor: all blocked, then all waiting, then all woken.
// options: -Xmx64m
public class LoadManyThreads {
    static final int THREADS = 2000;
    static final Object lock = new Object();
    static int waiting, finished;
    static boolean open;

    public static void main(String[] args) throws Exception {
        Thread[] threads = new Thread[THREADS];
        synchronized (lock) {
            for (int i = 0; i < THREADS; i++) {
                threads[i] = Check.start("crowd", () -> {
                    synchronized (lock) {
                        waiting++;
                        while (!open) lock.wait();
                        finished++;
                    }
                });
            }
            for (Thread thread : threads) Check.await(thread, Thread.State.BLOCKED);
            System.gc();
        }
        for (Thread thread : threads) Check.await(thread, Thread.State.WAITING);
        synchronized (lock) {
            open = true;
            for (int i = 0; i < THREADS / 2; i++) lock.notify();
            lock.notifyAll();
        }
        Check.join(threads);
        Check.print(waiting, finished);

        for (int batch = 0; batch < 300; batch++) Check.inThreads(10, () -> { synchronized (lock) { finished++; } });
        Check.print("and short-lived ones:", finished);
    }
}
