import java.util.*;
import java.util.concurrent.*;
import java.util.stream.*;

/** A correct program that uses much of the library: a pool, streams and String.format. */
public class Pool {
    static String line(int n) {
        return String.format("%d: %d", n, IntStream.rangeClosed(1, 10).map(x -> x * n).sum());
    }

    public static void main(String[] args) throws Exception {
        ExecutorService pool = Executors.newFixedThreadPool(2);
        List<Future<String>> results = new ArrayList<>();
        for (int n : List.of(1, 2, 3)) results.add(pool.submit(() -> line(n)));
        List<String> lines = new ArrayList<>();
        for (Future<String> result : results) lines.add(result.get());
        pool.shutdown();
        System.out.println(lines.stream().sorted().collect(Collectors.joining(", ")));
    }
}
