import java.lang.reflect.InvocationTargetException;

/** What the classes of scenarios share. Each of their public methods is a small program. */
class Scenarios {
    interface Body {
        void run() throws Exception;
    }

    static void run(Class<?> scenarios, String name) throws Throwable {
        try {
            scenarios.getMethod(name).invoke(null);
        } catch (InvocationTargetException e) {
            throw e.getCause();
        }
    }

    static Thread start(String name, Body body) {
        Thread thread = new Thread(() -> {
            try {
                body.run();
            } catch (RuntimeException e) {
                throw e;
            } catch (Exception e) {
                throw new IllegalStateException(e);
            }
        }, name);
        thread.start();
        return thread;
    }

    static void both(Body first, Body second) throws InterruptedException {
        Thread a = start("a", first), b = start("b", second);
        a.join();
        b.join();
    }

    static void twice(Body body) throws InterruptedException {
        both(body, body);
    }

    static void check(boolean holds) {
        if (!holds) throw new AssertionError();
    }

    static class Box {
        int value;

        Box(int value) {
            this.value = value;
        }
    }
}
