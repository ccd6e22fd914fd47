import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A correct program that leans on the class library: a pool, a stream and String.format. */
public class Pool {
    public static void main(String[] args) throws Exception {
        AtomicInteger total = new AtomicInteger();
        ExecutorService pool = Executors.newFixedThreadPool(2);
        List<Future<String>> results = IntStream.rangeClosed(1, 3)
            .mapToObj(n -> pool.submit(() -> String.format("job %d made it %d", n, total.addAndGet(n))))
            .collect(Collectors.toList());
        for (Future<String> result : results) System.out.println(result.get());
        pool.shutdown();
        if (total.get() != 6) throw new AssertionError(total);
    }
}
