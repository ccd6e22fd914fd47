// Thread pools, scheduling, fork/join, CompletableFuture and parallel streams.
import static java.util.concurrent.TimeUnit.*;

import java.util.*;
import java.util.concurrent.*;
import java.util.stream.*;

public class ExecutorsAndFutures {
    static class Fibonacci extends RecursiveTask<Integer> {
        final int n;
        Fibonacci(int n) { this.n = n; }
        protected Integer compute() {
            if (n < 2) return n;
            ForkJoinTask<Integer> left = new Fibonacci(n - 1).fork();
            return new Fibonacci(n - 2).compute() + left.join();
        }
    }

    public static void main(String[] args) throws Exception {
        for (ExecutorService pool : List.of(Executors.newFixedThreadPool(3), Executors.newCachedThreadPool(), Executors.newSingleThreadExecutor())) {
            long sum = 0;
            for (Future<Long> future : pool.invokeAll(LongStream.range(0, 100).<Callable<Long>>mapToObj(n -> () -> n * n).toList())) sum += future.get();
            Check.show("failure after " + sum, () -> pool.submit(() -> 1 / args.length).get());
            CountDownLatch started = new CountDownLatch(1);
            Future<?> endless = pool.submit(() -> { started.countDown(); Thread.sleep(Long.MAX_VALUE); return null; });
            started.await();
            Check.kind("timed get", () -> endless.get(1, MILLISECONDS));
            endless.cancel(true);
            pool.shutdown();
            Check.print(pool.awaitTermination(1, HOURS), endless.isCancelled());
            Check.kind("after shutdown", () -> pool.execute(() -> {}));
        }

        ScheduledExecutorService timer = Executors.newScheduledThreadPool(1);
        CountDownLatch ticks = new CountDownLatch(5);
        timer.schedule(() -> Check.print("too early"), 1, HOURS);
        timer.scheduleAtFixedRate(ticks::countDown, 0, 1, MILLISECONDS);
        ticks.await();
        Check.print(timer.schedule(() -> "scheduled", 2, MILLISECONDS).get());
        timer.shutdownNow();

        Check.print(new ForkJoinPool(4).invoke(new Fibonacci(20)), IntStream.range(0, 50_000).parallel().asLongStream().map(n -> n * n).sum(),
            new TreeMap<>(IntStream.range(0, 1000).boxed().parallel().collect(Collectors.groupingByConcurrent(n -> n % 3, Collectors.counting()))));
        CompletableFuture<Integer> source = new CompletableFuture<>();
        CompletableFuture<String> chain = source.thenApplyAsync(n -> n + 1).thenCombine(CompletableFuture.supplyAsync(() -> "x"), (n, s) -> s + n)
            .thenCompose(s -> CompletableFuture.supplyAsync(s::toUpperCase));
        CompletableFuture<Integer> failing = source.thenApplyAsync(n -> n / args.length);
        source.completeAsync(() -> 41);
        Check.print(chain.get(), failing.exceptionally(e -> -1).join());
        Check.show("failed", failing::join);
        Check.kind("orTimeout", () -> new CompletableFuture<>().orTimeout(1, MILLISECONDS).get());
        try (SubmissionPublisher<Integer> publisher = new SubmissionPublisher<>()) {
            CompletableFuture<Void> done = publisher.consume(n -> Check.print("published", n));
            publisher.submit(1);
            publisher.submit(2);
            publisher.close();
            done.join();
        }
    }
}
