// System.arraycopy, and the Arrays routines that a VM replaces with its own, at their edges.
import java.lang.reflect.Array;
import java.util.*;

public class ArrayOperations {
    static Object numbered(Class<?> type, int length) {
        Object array = Array.newInstance(type, length);
        for (int i = 0; i < length; i++) {
            if (type == boolean.class) Array.set(array, i, i % 3 == 0);
            else if (type == char.class) Array.set(array, i, (char) ('a' + i));
            else Array.set(array, i, (byte) (i * 37));
        }
        return array;
    }

    static void copy(Object from, int start, Object to, int at, int length) {
        Check.attempt("copy " + start + " " + at + " " + length, () -> System.arraycopy(from, start, to, at, length));
        Check.print(" ", to);
    }

    static Object call(String name, Class<?> type, Object a, Object b) throws Exception {
        Class<?> array = type.arrayType();
        return Arrays.class.getMethod(name, array, array).invoke(null, a, b);
    }

    public static void main(String[] args) throws Exception {
        int max = Integer.MAX_VALUE;
        for (Class<?> type : List.of(boolean.class, byte.class, char.class, short.class, int.class, long.class, float.class, double.class, Object.class)) {
            for (int[] range : new int[][] {{0, 1, 4}, {1, 0, 4}, {5, 5, 0}, {6, 0, 0}, {-1, 0, 1}, {0, -1, 1}, {0, 0, -1}, {2, 0, 4}, {0, 2, 4}, {1, 1, max}, {max, max, max}}) {
                Object array = numbered(type, 5);
                copy(array, range[0], array, range[1], range[2]);
            }
            StringBuilder mismatches = new StringBuilder();
            for (int length : new int[] {0, 1, 7, 8, 9, 19}) {
                Object a = numbered(type, length);
                mismatches.append(call("equals", type, a, numbered(type, length))).append(call("mismatch", type, a, numbered(type, 9)));
                mismatches.append(Arrays.class.getMethod("hashCode", type.arrayType()).invoke(null, a));
                for (int at = 0; at < length; at++) {
                    Object b = numbered(type, length);
                    Array.set(b, at, Array.get(numbered(type, 30), at + 4));
                    mismatches.append(' ').append(call("mismatch", type, a, b)).append(call("equals", type, a, b).equals(true) ? "=" : "");
                    if (type != Object.class) mismatches.append(':').append(call("compare", type, a, b));
                }
            }
            Check.print(type, mismatches, call("equals", type, null, null), call("equals", type, numbered(type, 0), null));
        }
        copy(null, 0, new int[1], 0, 0);
        copy(new int[1], -1, null, 0, 0);
        copy("string", 0, new int[1], 0, 0);
        copy(new int[1], 0, "string", 0, 0);
        copy(new Object[1], 0, "string", 0, 0);
        copy(new int[1], -1, new long[1], 0, 0);
        copy(new byte[1], 0, new boolean[1], 0, 1);
        copy(new int[1], 0, new Object[1], 0, 1);
        copy(new Object[1], 0, new int[1], 0, 1);
        copy(new Object[] {"a", null, 3, "d"}, 0, new String[] {"w", "x", "y", "z"}, 0, 4);
        copy(new Integer[] {null, 1}, 0, new String[] {"w", "x"}, 0, 2);
        copy(new int[][] {{1}}, 0, new Cloneable[1], 0, 1);
        copy(new int[][] {{1}}, 0, new long[1][], 0, 1);

        float otherNaN = Float.intBitsToFloat(0x7fc00001);
        Check.print(Arrays.equals(new float[] {1, Float.NaN, 2}, new float[] {1, otherNaN, 2}), Arrays.mismatch(new double[] {1, 0d}, new double[] {1, -0d}),
            Arrays.compareUnsigned(new byte[] {-1}, new byte[] {1}), Arrays.mismatch(new byte[20], 1, 18, new byte[20], 3, 19), Arrays.hashCode((int[]) null));
        for (int[] range : new int[][] {{1, 3}, {4, 4}, {3, 1}, {-1, 2}, {2, 5}, {5, 6}}) {
            Check.show("fill bytes", () -> { byte[] a = new byte[4]; Arrays.fill(a, range[0], range[1], (byte) -2); return a; });
            Check.show("fill chars", () -> { char[] a = "....".toCharArray(); Arrays.fill(a, range[0], range[1], 'x'); return a; });
            Check.show("fill ints", () -> { int[] a = new int[4]; Arrays.fill(a, range[0], range[1], 0x01020304); return a; });
            Check.show("fill longs", () -> { long[] a = new long[4]; Arrays.fill(a, range[0], range[1], 1L << 40); return a; });
            Check.show("fill doubles", () -> { double[] a = new double[4]; Arrays.fill(a, range[0], range[1], -0d); return a; });
            Check.show("fill strangers", () -> { Object[] a = new String[4]; Arrays.fill(a, range[0], range[1], 1); return a; });
            Check.show("copyOfRange", () -> Arrays.copyOfRange(new int[] {1, 2, 3, 4}, range[0], range[1]));
            Check.show("copyOfRange of objects", () -> Arrays.copyOfRange(new String[] {"a", "b", "c", "d"}, range[0], range[1]));
        }
        Check.attempt("fill null", () -> Arrays.fill((int[]) null, 0));
        Check.attempt("fill with a stranger", () -> Arrays.fill(new String[1], 1));
        Check.show("copyOf", () -> Arrays.copyOf(new long[] {1}, -1));
        Check.show("copyOf keeps the class", () -> Arrays.copyOf((Object[]) new String[1], 2).getClass());
        Check.show("copyOf to another class", () -> Arrays.copyOf(new Object[] {1}, 2, String[].class));
        Check.show("checkIndex", () -> Objects.checkIndex(-1, 0) + Objects.checkIndex(1L, 1L));
        int[] shuffled = new Random(1).ints(5000).toArray();
        Arrays.sort(shuffled);
        Check.print(Arrays.hashCode(shuffled), Arrays.binarySearch(shuffled, shuffled[77]));
    }
}
