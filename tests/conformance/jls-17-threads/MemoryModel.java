// JLS 17.4 to 17.7: volatile accesses are sequentially consistent, and neighbours and volatile longs do not tear.
import java.util.concurrent.atomic.*;

public class MemoryModel {
    static final int ROUNDS = 200_000;

    static class Flags {
        volatile int x, y;
        int sawX, sawY;
    }

    static volatile long wide;
    static volatile Flags published;
    static volatile boolean done;

    /** Each side writes one flag and reads the other. They cannot both miss. */
    static void storeBuffering() throws Exception {
        Flags[] rounds = new Flags[ROUNDS];
        java.util.Arrays.setAll(rounds, i -> new Flags());
        AtomicInteger arrivals = new AtomicInteger(), sides = new AtomicInteger();
        Check.inThreads(2, () -> {
            boolean left = sides.getAndIncrement() == 0;
            for (int i = 0; i < ROUNDS; i++) {
                if (i % 1000 == 0) {
                    arrivals.incrementAndGet();
                    while (arrivals.get() < 2 * (i / 1000 + 1)) Thread.yield();
                }
                Flags f = rounds[i];
                if (left) { f.x = 1; f.sawY = f.y; } else { f.y = 1; f.sawX = f.x; }
            }
        });
        Check.print("both missed:", java.util.Arrays.stream(rounds).filter(f -> f.sawX + f.sawY == 0).count());
    }

    static void publication() throws Exception {
        Thread writer = Check.start("writer", () -> {
            for (int i = 1; i <= ROUNDS; i++) {
                Flags f = new Flags();
                f.sawX = i;
                f.sawY = -i;
                published = f;
                wide = i % 2 == 0 ? -1 : 0;
            }
            done = true;
        });
        int unfinished = 0, torn = 0;
        while (!done) {
            Flags f = published;
            if (f != null && (f.sawX == 0 || f.sawX != -f.sawY)) unfinished++;
            long seen = wide;
            if (seen != 0 && seen != -1) torn++;
        }
        writer.join();
        Check.print("unfinished:", unfinished, "torn:", torn);
    }

    static void wordTearing() throws Exception {
        byte[] bytes = new byte[4];
        AtomicInteger next = new AtomicInteger();
        Check.inThreads(4, () -> {
            int mine = next.getAndIncrement();
            for (int i = 0; i < ROUNDS; i++) bytes[mine]++;
        });
        Check.print(bytes);
    }

    public static void main(String[] args) throws Exception {
        storeBuffering();
        publication();
        wordTearing();
    }
}
