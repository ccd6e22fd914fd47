// Threads that only read are not spinning, so the clock does not hurry past the guard.
// options: --explore=8
// status: 0
import java.util.concurrent.*;

public class GuardOutlastsWork {
    static int[] data = new int[50_000];

    public static void main(String[] args) throws Exception {
        ExecutorService pool = Executors.newFixedThreadPool(2);
        for (int i = 0; i < 2; i++) pool.submit(() -> { long sum = 0; for (int n : data) sum += n; return sum; });
        pool.shutdown();
        if (!pool.awaitTermination(10, TimeUnit.SECONDS)) throw new AssertionError("too slow");
    }
}
