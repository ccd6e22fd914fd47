// If the timeout wins, the reply is handled twice.
// options: --explore --slow-threads=10s
// status: 3
// says: handled twice
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;

public class LongTimeoutBug {
    public static void main(String[] args) throws Exception {
        AtomicInteger handled = new AtomicInteger();
        CountDownLatch reply = new CountDownLatch(1);
        Thread worker = new Thread(() -> { handled.incrementAndGet(); reply.countDown(); });
        worker.start();
        if (!reply.await(5, TimeUnit.SECONDS)) handled.incrementAndGet();
        worker.join();
        if (handled.get() != 1) throw new AssertionError("handled twice");
    }
}
