// Preloading seeds no generator, and runs no initialiser of the program: each schedule draws its own numbers.
// options: --explore=30
// status: 0
// says: printed 30 different things
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;

public class FreshSeeds {
    static int initialised;

    interface Task {
        int ORDER = ++initialised;
        void run();
        default void runTwice() { }
    }

    public static void main(String[] args) {
        if (initialised != 0) throw new AssertionError();
        Task task = () -> System.out.println(String.format("%x", ThreadLocalRandom.current().nextLong()));
        task.run();
        UUID.randomUUID();
    }
}
