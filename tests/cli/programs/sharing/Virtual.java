import java.util.concurrent.*;
import java.util.concurrent.locks.LockSupport;

/** Virtual threads, which order things as platform threads do. Only lostUpdate is wrong. */
public class Virtual extends Scenarios {
    static int count;
    static volatile boolean ready;

    public static void main(String[] args) throws Throwable {
        run(Virtual.class, args[0]);
    }

    public static void startAndJoin() throws Exception {
        count = 1;
        Thread thread = Thread.startVirtualThread(() -> {
            while (!ready) LockSupport.park();
            count++;
        });
        count++;
        ready = true;
        LockSupport.unpark(thread);
        thread.join();
        check(count == 3);
    }

    public static void interrupt() throws Exception {
        Thread sleeper = Thread.startVirtualThread(() -> {
            try { Thread.sleep(100_000); } catch (InterruptedException e) { check(count == 1); }
        });
        count = 1;
        sleeper.interrupt();
        sleeper.join();
    }

    public static void closeOfExecutor() {
        Object lock = new Object();
        Runnable task = () -> { synchronized (lock) { count++; } };
        try (ExecutorService executor = Executors.newVirtualThreadPerTaskExecutor()) {
            executor.submit(task);
            executor.submit(task);
            executor.execute(task);
        }
        check(count == 3);
    }

    public static void lostUpdate() {
        try (ExecutorService executor = Executors.newVirtualThreadPerTaskExecutor()) {
            executor.submit(() -> count++);
            executor.submit(() -> count++);
        }
        check(count == 2);
    }
}
