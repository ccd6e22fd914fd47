import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.function.BooleanSupplier;

/** What the conformance cases share. It uses no lambda itself, so a case tests invokedynamic only if it wants to. */
public final class Check {
    public interface Action {
        void run() throws Throwable;
    }

    public interface Value {
        Object get() throws Throwable;
    }

    private Check() {}

    /** Prints the values on one line, with arrays expanded. */
    public static void print(Object... values) {
        StringBuilder line = new StringBuilder();
        for (Object value : values) {
            String text = Arrays.deepToString(new Object[] {value});
            line.append(line.length() > 0 ? " " : "").append(text, 1, text.length() - 1);
        }
        System.out.println(line);
    }

    /** Prints the value, or what is thrown instead, with messages and causes. */
    public static void show(String label, Value value) {
        try {
            print(label + ":", value.get());
        } catch (Throwable thrown) {
            print(label + ":", describe(thrown, true));
        }
    }

    /** Prints "ok", or what is thrown, with messages and causes. */
    public static void attempt(String label, Action action) {
        print(label + ":", outcome(action, true));
    }

    /** As attempt, for exceptions whose messages hold addresses or are the VM's own choice. */
    public static void kind(String label, Action action) {
        print(label + ":", outcome(action, false));
    }

    private static String outcome(Action action, boolean messages) {
        try {
            action.run();
            return "ok";
        } catch (Throwable thrown) {
            return describe(thrown, messages);
        }
    }

    private static String describe(Throwable thrown, boolean messages) {
        String text = messages ? thrown.toString().replaceAll("0x\\p{XDigit}+|@\\p{XDigit}{4,}", "#")
                               : thrown.getClass().getName();
        return thrown.getCause() == null ? text : text + " <- " + describe(thrown.getCause(), messages);
    }

    /** A thread whose failure shows on standard output, where it is compared. */
    public static Thread thread(String name, Action action) {
        return new Thread(name) {
            @Override
            public void run() {
                try {
                    action.run();
                } catch (Throwable thrown) {
                    print(name, "died:", thrown);
                }
            }
        };
    }

    public static Thread start(String name, Action action) {
        Thread thread = thread(name, action);
        thread.start();
        return thread;
    }

    /** Starts a thread and returns once it is in the given state. */
    public static Thread startUntil(Thread.State state, String name, Action action) {
        Thread thread = start(name, action);
        await(thread, state);
        return thread;
    }

    public static Thread daemon(String name, Action action) {
        Thread thread = thread(name, action);
        thread.setDaemon(true);
        thread.start();
        return thread;
    }

    /** Runs the action on so many threads at once, and joins them. */
    public static void inThreads(int count, Action action) throws InterruptedException {
        Thread[] threads = new Thread[count];
        for (int i = 0; i < count; i++) threads[i] = start("worker-" + i, action);
        join(threads);
    }

    public static void join(Thread... threads) throws InterruptedException {
        for (Thread thread : threads) thread.join();
    }

    public static void await(Thread thread, Thread.State state) {
        while (thread.getState() != state) Thread.yield();
    }

    public static void await(BooleanSupplier condition) {
        while (!condition.getAsBoolean()) Thread.yield();
    }

    /** Whether another thread can take the lock. If none can, the case hangs and so fails. */
    public static boolean isFree(Object lock) throws InterruptedException {
        Thread taker = new Thread() {
            @Override
            public void run() {
                synchronized (lock) {
                    lock.notifyAll();
                }
            }
        };
        taker.start();
        taker.join();
        return !Thread.holdsLock(lock);
    }

    /** The class file of a class on the class path, read without loading it. */
    public static byte[] bytesOf(String className) {
        try (InputStream in = ClassLoader.getSystemResourceAsStream(className.replace('.', '/') + ".class")) {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            byte[] buffer = new byte[4096];
            for (int count; (count = in.read(buffer)) > 0; ) bytes.write(buffer, 0, count);
            return bytes.toByteArray();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Defines its own copies of the named classes, and leaves the rest to the application's loader. */
    public static class Loader extends ClassLoader {
        private final String[] own;

        public Loader(String... own) {
            this.own = own;
        }

        public Class<?> define(String name, byte[] bytes) {
            return defineClass(name, bytes, 0, bytes.length);
        }

        @Override
        protected synchronized Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            if (!Arrays.asList(own).contains(name)) return super.loadClass(name, resolve);
            Class<?> loaded = findLoadedClass(name);
            return loaded != null ? loaded : define(name, bytesOf(name));
        }
    }
}
