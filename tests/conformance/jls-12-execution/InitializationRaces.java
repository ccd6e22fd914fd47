// JLS 12.4.2 across threads: others wait for the initialiser, even at instructions that it has already run.
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;

public class InitializationRaces {
    static final Queue<String> seen = new ConcurrentLinkedQueue<>();
    static final List<Thread> rivals = new ArrayList<>();
    static final AtomicInteger started = new AtomicInteger();
    public static final AtomicInteger runs = new AtomicInteger();

    static class Slow {
        static int value;
        final int atBirth = value;
        static int get() { return value; }

        static {
            for (int i = 0; i < 100; i++) { read(); call(); make(); }
            startRivals();
            value = 42;
        }
    }

    static int read() { return Slow.value; }
    static int call() { return Slow.get(); }
    static int make() { return new Slow().atBirth; }

    /** A thread that waits for a class looks runnable, so the rivals just get ample chance to go wrong. */
    static void startRivals() {
        for (IntSupplier use : List.<IntSupplier>of(InitializationRaces::read, InitializationRaces::call, InitializationRaces::make)) {
            rivals.add(Check.start("rival", () -> {
                started.incrementAndGet();
                Thread.currentThread().interrupt();
                seen.add(use.getAsInt() + " " + Thread.interrupted());
            }));
        }
        Check.await(() -> started.get() == 3);
        System.gc();
        for (int i = 0; i < 200; i++) Thread.yield();
    }

    public static class Once { public static int value = runs.incrementAndGet(); }
    public static class Fails { public static int value = runs.incrementAndGet() / Integer.parseInt("0"); }

    static Map<String, Integer> race(String name) throws Exception {
        Map<String, Integer> outcomes = new ConcurrentSkipListMap<>();
        runs.set(0);
        for (int round = 0; round < 50; round++) {
            ClassLoader loader = new Check.Loader(name);
            CyclicBarrier go = new CyclicBarrier(4);
            Check.inThreads(4, () -> {
                go.await();
                String outcome;
                try {
                    outcome = Class.forName(name, true, loader).getField("value").getInt(null) > 0 ? "ready" : "too early";
                } catch (LinkageError e) {
                    outcome = e.getClass().getSimpleName();
                }
                outcomes.merge(outcome, 1, Integer::sum);
            });
        }
        return outcomes;
    }

    static class Unlocked { static boolean held = Thread.holdsLock(Unlocked.class); }
    static class Locked { static int value = 1; }

    public static void main(String[] args) throws Exception {
        read();
        Check.join(rivals.toArray(new Thread[0]));
        Check.print(seen);
        Check.print(race("InitializationRaces$Once"), runs.get());
        Check.print(race("InitializationRaces$Fails"), runs.get());
        synchronized (Locked.class) {
            Check.join(Check.start("user", () -> Check.print("the Class object's monitor plays no part:", Locked.value, Unlocked.held)));
        }
    }
}
