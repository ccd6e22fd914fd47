// Many objects are each waited on or contended, and dropped; their monitors must be given back.
// The argument is how many. A wait that starts interrupted costs no time.
// options: -Xmx32m
// args: 200000
import java.util.concurrent.atomic.AtomicInteger;

public class LoadManyMonitors {
    static final class Counter { int count; }

    public static void main(String[] args) throws Exception {
        int objects = Integer.parseInt(args[0]), interrupted = 0;
        for (int i = 0; i < objects; i++) {
            Object lock = new Object();
            synchronized (lock) {
                Thread.currentThread().interrupt();
                try {
                    lock.wait();
                } catch (InterruptedException e) {
                    interrupted++;
                }
            }
        }
        Check.print("waited on:", interrupted);

        Counter[] kept = new Counter[objects / 20];
        java.util.Arrays.setAll(kept, i -> new Counter());
        AtomicInteger sides = new AtomicInteger();
        Check.inThreads(2, () -> {
            boolean collects = sides.getAndIncrement() == 0;
            for (int i = 0; i < kept.length; i++) {
                synchronized (kept[i]) {
                    if (++kept[i].count == 1) {
                        while (kept[i].count < 2) kept[i].wait();
                    } else {
                        kept[i].notify();
                    }
                }
                if (collects && i % (kept.length / 10) == 0) System.gc();
            }
        });
        Check.print("met at:", java.util.Arrays.stream(kept).filter(c -> c.count == 2).count());
    }
}
