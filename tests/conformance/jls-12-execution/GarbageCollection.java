// The collector keeps what is reachable, from every kind of root and thread, through far more garbage than the heap holds.
// options: -Xmx48m
import java.util.*;
import java.util.concurrent.atomic.*;

public class GarbageCollection {
    static final class Node {
        final Node left, right;
        final long value;
        Node(Node left, long value, Node right) { this.left = left; this.value = value; this.right = right; }
        long sum() { return value + (left == null ? 0 : left.sum()) + (right == null ? 0 : right.sum()); }
    }

    static volatile Object sink;
    static volatile boolean stop;

    static Node tree(int depth) { return depth == 0 ? null : new Node(tree(depth - 1), depth, tree(depth - 1)); }

    static int churn() {
        System.gc();
        for (int i = 0; i < 20_000; i++) sink = new Node(null, -1, null);
        return 0;
    }

    static long onlyOnTheOperandStack(Node first, int ignored, Node second) { return first.sum() + second.sum(); }

    public static void main(String[] args) throws Exception {
        Check.print(onlyOnTheOperandStack(tree(8), churn(), tree(4)));
        try {
            try { throw new Error(tree(5).sum() + " in flight"); } finally { churn(); }
        } catch (Error e) {
            Check.print(e);
        }
        synchronized (new Object()) { churn(); }

        Node chain = null;
        for (int i = 0; i < 300_000; i++) chain = new Node(chain, i, null);
        churn();
        long length = 0;
        for (; chain != null; chain = chain.left) length += chain.value;
        Check.print("a long chain:", length);

        int dirty = 0;
        for (int round = 0; round < 40; round++) {
            for (int size = 1; size < 1 << 21; size += size / 2 + 1) {
                byte[] block = new byte[size];
                dirty += block[0] + block[size / 2] + block[size - 1];
                Arrays.fill(block, 0, Math.min(size, 2000), (byte) 1);
                block[size / 2] = block[size - 1] = 1;
            }
        }
        Check.print("reused memory is zero:", dirty);

        Thread spinner = Check.start("spinner", () -> { Node mine = tree(6); while (!stop) {} Check.print("spinner:", mine.sum()); });
        Thread sleeper = Check.startUntil(Thread.State.TIMED_WAITING, "sleeper", () -> {
            Node mine = tree(7);
            try { Thread.sleep(Long.MAX_VALUE); } catch (InterruptedException e) { Check.print("sleeper:", mine.sum()); }
        });
        AtomicReferenceArray<Node> exchange = new AtomicReferenceArray<>(16);
        AtomicInteger damaged = new AtomicInteger();
        long expected = tree(10).sum();
        Check.inThreads(4, () -> {
            for (int i = 0; i < 600; i++) {
                Node old = exchange.getAndSet(i % 16, tree(10));
                if (old != null && old.sum() != expected) damaged.incrementAndGet();
            }
        });
        stop = true;
        spinner.join();
        sleeper.interrupt();
        sleeper.join();
        Check.print("damaged:", damaged);
    }
}
