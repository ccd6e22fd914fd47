// JVMS 2.5.3: OutOfMemoryError can be caught, releases locks, and leaves a heap that works.
// options: -Xmx32m
import java.util.*;

public class HeapExhaustion {
    static Object[] hoard;

    static synchronized void fill(int size) {
        while (true) hoard = new Object[] {hoard, new byte[size]};
    }

    static String exhaust(int size) {
        try {
            fill(size);
            return "unreachable";
        } catch (OutOfMemoryError e) {
            hoard = null;
            return e.toString();
        }
    }

    public static void main(String[] args) throws Exception {
        long max = Runtime.getRuntime().maxMemory();
        Check.print("maxMemory follows -Xmx:", max > 24 << 20 && max <= 32 << 20);
        Check.attempt("one large array", () -> Check.print(new byte[64 << 20].length));
        Check.attempt("a size that overflows 32 bits", () -> Check.print(new long[1 << 29].length));
        Check.attempt("the longest array", () -> Check.print(new int[Integer.MAX_VALUE].length));
        Check.attempt("many dimensions", () -> Check.print(new int[1000][1000][1000].length));
        Check.attempt("through reflection", () -> java.lang.reflect.Array.newInstance(String.class, 1 << 28));
        Check.attempt("a string", () -> { for (String s = "x"; ; ) s = s + s; });
        Check.attempt("clones", () -> { List<Object> all = new ArrayList<>(); for (int[] a = new int[1 << 18]; ; ) all.add(a.clone()); });
        for (int size : new int[] {0, 100, 5000, 1 << 20, 40})
            Check.print(size, exhaust(size), Thread.holdsLock(HeapExhaustion.class), new byte[8 << 20].length);
        Check.join(Check.start("another thread", () -> Check.print(exhaust(1000))));
        Check.kind("direct memory", () -> java.nio.ByteBuffer.allocateDirect(64 << 20));
        for (int i = 0; i < 100; i++) java.nio.ByteBuffer.allocateDirect(1 << 20);
        Check.print("direct buffers are given back");
    }
}
