import java.lang.ref.Cleaner;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.locks.LockSupport;

/** Threads that must get a turn while others never rest. `Loaded NAME` runs one workload; without NAME it lists them. */
public class Loaded {
    static final String NAMES = "wait-notify park queue gc-loop";
    static final int TURNS = 60_000;
    static volatile long turns, noise;

    interface Player {
        void play(int id, Thread other) throws InterruptedException;
    }

    /** Two players take turns, beside one computing thread for each processor. */
    static void amongSpinners(Player player) throws InterruptedException {
        for (int i = 0; i < Runtime.getRuntime().availableProcessors(); i++) {
            Thread spinner = new Thread(() -> { for (;;) noise++; });
            spinner.setDaemon(true);
            spinner.start();
        }
        Thread main = Thread.currentThread();
        Thread second = new Thread(() -> {
            try {
                player.play(1, main);
            } catch (InterruptedException e) {
                throw new AssertionError(e);
            }
        });
        second.start();
        player.play(0, second);
        second.join();
    }

    static synchronized void byNotify(int id, Thread other) throws InterruptedException {
        for (int i = 0; i < TURNS; i++) {
            while (turns % 2 != id) Loaded.class.wait();
            turns++;
            Loaded.class.notify();
        }
    }

    static void byPark(int id, Thread other) {
        for (int i = 0; i < TURNS; i++) {
            while (turns % 2 != id) LockSupport.park();
            turns++;
            LockSupport.unpark(other);
        }
    }

    /** The usual idiom of tests: collect until a Cleaner has run. */
    static void collectUntilCleaned(int rounds) {
        Cleaner cleaner = Cleaner.create();
        for (int round = 0; round < rounds; round++) {
            cleaner.register(new Object(), () -> turns++);
            while (turns == round) System.gc();
        }
    }

    static long run(String name) throws InterruptedException {
        switch (name) {
            case "wait-notify" -> amongSpinners(Loaded::byNotify);
            case "park" -> amongSpinners(Loaded::byPark);
            case "queue" -> {
                SynchronousQueue<Integer> queue = new SynchronousQueue<>();
                amongSpinners((id, other) -> {
                    for (int i = 0; i < TURNS / 4; i++) {
                        if (id == 0) queue.put(i);
                        else turns += queue.take();
                    }
                });
            }
            case "gc-loop" -> collectUntilCleaned(50);
            default -> throw new IllegalArgumentException(name);
        }
        return turns;
    }

    public static void main(String[] args) throws InterruptedException {
        System.out.println(args.length == 0 ? NAMES : String.valueOf(run(args[0])));
    }
}
