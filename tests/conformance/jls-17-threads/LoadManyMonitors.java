// Many objects are each waited on or contended, and dropped; their monitors must be given back.
// The argument is how many. Two threads walk a growing chain, and meet on each link.
// options: -Xmx32m
// args: 100000
import java.util.concurrent.atomic.AtomicInteger;

public class LoadManyMonitors {
    static final class Counter { int count; }
    static final class Link { Link next; boolean met; }

    public static void main(String[] args) throws Exception {
        int objects = Integer.parseInt(args[0]);
        Link[] starts = {new Link(), null};
        starts[1] = starts[0];
        AtomicInteger walkers = new AtomicInteger(), waits = new AtomicInteger();
        Check.inThreads(2, () -> {
            int side = walkers.getAndIncrement();
            Link link = starts[side];
            starts[side] = null;
            for (int i = 0; i < objects; i++, link = link.next) {
                synchronized (link) {
                    if (link.next == null) {
                        link.next = new Link();
                        waits.incrementAndGet();
                        while (!link.met) link.wait();
                    } else {
                        link.met = true;
                        link.notify();
                    }
                }
            }
        });
        Check.print("waited on:", waits);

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
