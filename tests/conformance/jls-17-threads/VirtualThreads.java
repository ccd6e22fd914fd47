// Virtual threads park, sleep, yield, block, wait and end as they do on java, on any number of carriers.
// since: 21
// options: -esa
// args: 1
// args: 4
import java.lang.management.ManagementFactory;
import java.lang.ref.WeakReference;
import java.net.*;
import java.time.Duration;
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.*;

public class VirtualThreads {
    static Thread start(Check.Action action) {
        return Thread.ofVirtual().start(Check.thread("virtual", action)::run);
    }

    static Thread startUntil(Thread.State state, Check.Action action) {
        Thread thread = start(action);
        Check.await(thread, state);
        return thread;
    }

    static List<String> methods(StackTraceElement[] trace) {
        return Arrays.stream(trace).map(StackTraceElement::getMethodName).toList();
    }

    /** Every kind of value is live in every frame across the yield, and so is an object that only it holds. */
    static String deep(int depth, long number, double fraction) {
        StringBuilder own = new StringBuilder().append(depth);
        if (depth == 0) {
            Thread.yield();
            System.gc();
            LockSupport.parkNanos(1000);
            return "";
        }
        String inner = deep(depth - 1, number * 3, fraction / 2);
        return Integer.toHexString((inner + own + number + fraction).hashCode());
    }

    static void identity() throws Exception {
        ThreadLocal<String> local = new ThreadLocal<>();
        Thread thread = start(() -> {
            Thread self = Thread.currentThread();
            local.set("mine");
            Thread.sleep(1);
            Check.print(self == Thread.currentThread(), self.isVirtual(), self.isDaemon(), self.getState(), local.get());
            Check.print(methods(new Throwable().getStackTrace()));
            Check.print(StackWalker.getInstance().<Object>walk(frames -> frames.map(f -> f.getMethodName()).toList()));
            Check.print(deep(500, 7, 1e100));
        });
        thread.join();
        Check.print(thread.getState(), thread.isAlive(), thread.getStackTrace().length, local.get());
        Check.attempt("again", thread::start);
    }

    static void parking() throws Exception {
        CountDownLatch release = new CountDownLatch(1);
        Thread parked = startUntil(Thread.State.WAITING, release::await);
        Check.print(methods(parked.getStackTrace()), LockSupport.getBlocker(parked).getClass().getName());
        Check.print(Thread.getAllStackTraces().containsKey(parked),
                    ManagementFactory.getThreadMXBean().getThreadInfo(parked.threadId()));
        Check.print(parked.join(Duration.ofMillis(1)));
        release.countDown();
        parked.join();

        Thread sleeper = startUntil(Thread.State.TIMED_WAITING, () -> Check.attempt("sleep", () -> Thread.sleep(1000000)));
        sleeper.interrupt();
        sleeper.join();
    }

    static volatile boolean isSpinning, mayStop;

    static void spin() {
        for (isSpinning = true; !mayStop;) { }
    }

    static void mountedStack() throws Exception {
        Thread spinner = start(VirtualThreads::spin);
        while (!isSpinning)
            Thread.yield();
        Check.print(spinner.getState(), methods(spinner.getStackTrace()));
        for (var info : ManagementFactory.getThreadMXBean().dumpAllThreads(false, false))
            if (info.getLockOwnerId() == spinner.threadId())
                Check.print("its carrier", info.getThreadState(), info.getLockInfo().getClassName());
        mayStop = true;
        spinner.join();
    }

    static void monitors() throws Exception {
        Object lock = new Object();
        Thread blocked;
        synchronized (lock) {
            blocked = startUntil(Thread.State.BLOCKED, () -> {
                synchronized (lock) {
                    Thread.sleep(1);
                    Check.print("holds", Thread.holdsLock(lock));
                }
            });
        }
        blocked.join();
        for (String how : List.of("notify", "interrupt")) {
            Thread waiter = startUntil(Thread.State.WAITING, () -> {
                synchronized (lock) {
                    synchronized (lock) {
                        Check.attempt(how, lock::wait);
                    }
                    Check.print(Thread.holdsLock(lock), Thread.interrupted());
                }
            });
            synchronized (lock) {
                if (how.equals("notify"))
                    lock.notify();
                else
                    waiter.interrupt();
                Check.await(waiter, Thread.State.BLOCKED);
            }
            waiter.join();
        }
        start(() -> {
            synchronized (lock) {
                Check.attempt("timeout", () -> lock.wait(1));
            }
            Check.attempt("not the owner", lock::wait);
        }).join();
    }

    static class Initialised {
        static {
            LockSupport.parkNanos(1000); // pinned by the initialiser
            Thread.yield();
        }
        static final String name = Thread.currentThread().isVirtual() ? "virtual" : "platform";
    }

    static void failing() throws Exception {
        start(() -> Check.print(Initialised.name)).join();
        start(() -> Check.kind("recursion", () -> deep(Integer.MAX_VALUE, 0, 0))).join();
        Thread thread = Thread.ofVirtual().uncaughtExceptionHandler((t, e) -> Check.print("uncaught", e)).start(() -> {
            Thread.yield();
            throw new IllegalStateException("after a yield");
        });
        thread.join();
        WeakReference<Thread> ended = new WeakReference<>(thread);
        for (thread = null; ended.get() != null; Thread.yield())
            System.gc();
    }

    static void many() throws Exception {
        AtomicInteger sum = new AtomicInteger();
        BlockingQueue<Integer> queue = new ArrayBlockingQueue<>(2);
        try (ExecutorService executor = Executors.newVirtualThreadPerTaskExecutor()) {
            for (int i = 0; i < 300; i++) {
                int number = i;
                executor.submit(() -> sum.addAndGet(queue.take()));
                executor.submit(() -> { queue.put(number); return null; });
            }
        }
        Check.print(sum);
    }

    static void sockets() throws Exception {
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Thread echo = startUntil(Thread.State.WAITING, () -> {
                try (Socket socket = server.accept()) {
                    socket.getOutputStream().write(socket.getInputStream().read() + 1);
                }
            });
            start(() -> {
                try (Socket socket = new Socket(server.getInetAddress(), server.getLocalPort())) {
                    socket.getOutputStream().write(41);
                    Check.print(socket.getInputStream().read());
                }
            }).join();
            echo.join();
        }
    }

    public static void main(String[] args) throws Exception {
        System.setProperty("jdk.virtualThreadScheduler.parallelism", args[0]);
        identity();
        parking();
        mountedStack();
        monitors();
        failing();
        many();
        sockets();
    }
}
