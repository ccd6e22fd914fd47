// The textbook patterns, run long enough that a lost wake-up would hang them.
import java.util.ArrayDeque;
import java.util.concurrent.atomic.AtomicLong;

public class GuardedBlocks {
    private final ArrayDeque<Integer> items = new ArrayDeque<>();
    private int turn, arrived, generation;

    synchronized void put(int item) throws InterruptedException {
        while (items.size() == 2) wait();
        items.add(item);
        notifyAll();
    }

    synchronized int take() throws InterruptedException {
        while (items.isEmpty()) wait();
        notifyAll();
        return items.remove();
    }

    synchronized void play(int side, long timeout) throws InterruptedException {
        for (int i = 0; i < 3000; i++) {
            while (turn % 2 != side) wait(timeout);
            turn++;
            notify();
        }
    }

    synchronized void barrier(int parties) throws InterruptedException {
        int mine = generation;
        if (++arrived == parties) {
            arrived = 0;
            generation++;
            notifyAll();
        }
        while (generation == mine) wait();
    }

    public static void main(String[] args) throws Exception {
        GuardedBlocks shared = new GuardedBlocks();
        AtomicLong sum = new AtomicLong();
        Thread producers = Check.start("producers", () -> Check.inThreads(3, () -> { for (int i = 0; i < 2000; i++) shared.put(i); }));
        Check.inThreads(4, () -> { for (int i = 0; i < 1500; i++) sum.addAndGet(shared.take()); });
        producers.join();
        Check.print("buffer:", sum, shared.items);

        for (long timeout : new long[] {0, 1}) Check.join(Check.start("ping", () -> shared.play(0, timeout)), Check.start("pong", () -> shared.play(1, 0)));
        Check.print("turns:", shared.turn);

        Check.inThreads(12, () -> { for (int i = 0; i < 200; i++) shared.barrier(12); });
        Check.print("generations:", shared.generation);
    }
}
