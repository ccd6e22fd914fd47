// An uncaught exception releases the thread's locks and goes to the nearest handler. From main, it gives status 1.
// stderr: compare
// status: 1
public class UncaughtExceptions {
    static final Object lock = new Object();

    static void die(ThreadGroup group, Thread.UncaughtExceptionHandler handler) throws InterruptedException {
        Thread thread = new Thread(group, () -> {
            synchronized (lock) {
                throw new IllegalStateException("outer", new ArithmeticException("inner"));
            }
        }, "doomed");
        thread.setUncaughtExceptionHandler(handler);
        thread.start();
        thread.join();
    }

    public static void main(String[] args) throws Exception {
        die(null, null);
        die(null, (t, e) -> Check.print("own handler:", t.getName(), t.isAlive(), e, Thread.holdsLock(lock)));
        die(null, (t, e) -> { throw new UnsupportedOperationException("in the handler"); });
        die(new ThreadGroup("group") {
            public void uncaughtException(Thread t, Throwable e) { Check.print("group:", e); }
        }, null);
        Thread.setDefaultUncaughtExceptionHandler((t, e) -> Check.print("default handler:", e));
        die(null, null);
        Thread.setDefaultUncaughtExceptionHandler(null);

        Thread main = Thread.currentThread();
        Check.start("survivor", () -> { main.join(); Check.print("outlives main:", main.getState()); });
        throw new Exception("from main");
    }
}
