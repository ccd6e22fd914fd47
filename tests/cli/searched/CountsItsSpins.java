// A count that the loop never looks at is no progress.
// options: --explore
// status: 3
// says: "main" polls
public class CountsItsSpins {
    static volatile int finished;

    public static void main(String[] args) {
        for (int i = 0; i < 2; i++) new Thread(() -> finished++).start();
        long spins = 0;
        int tries = 0;
        while (finished != 2) {
            spins++;
            tries++;
        }
        System.out.println(spins + tries);
    }
}
