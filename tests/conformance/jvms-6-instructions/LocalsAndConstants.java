// Each form of constant, and each type through each of the short and long forms of load and store.
public class LocalsAndConstants {
    static int ints(int a, int b, int c, int d, int e) { a += b * c; b = c - d; c = d ^ e; d = e * a; e = a - b; return a + 3 * b + 5 * c + 7 * d + 11 * e; }
    static float floats(float a, float b, float c, float d, float e) { a = b * c + a; b = c - d; c = d / e; d = e * a; e = a - b; return a + 3 * b + 5 * c + 7 * d + 11 * e; }
    static long evenLongs(long a, long b, long c) { a = a * b; b = b - c; c = c ^ a; return a + 3 * b + 5 * c; }
    static long oddLongs(int pad, long a, long b) { a = a * b + pad; b = b - a; return a + 3 * b; }
    static double evenDoubles(double a, double b, double c) { a = a * b; b = b - c; c = c / a; return a + 3 * b + 5 * c; }
    static double oddDoubles(int pad, double a, double b) { a = a * b + pad; b = b - a; return a + 3 * b; }

    static Object references(Object a, Object b, Object c, Object d, Object e) {
        Object first = a;
        a = b; b = c; c = d; d = e; e = first;
        return new Object[] {a, b, c, d, e};
    }

    public static void main(String[] args) {
        Check.print(null, -1, 0, 1, 2, 3, 4, 5, 6, -128, 127, -129, 128, -32768, 32767, -32769, 32768);
        Check.print(0L, 1L, 2L, Long.MIN_VALUE, 0f, 1f, 2f, -0f, 3f, 0d, 1d, -0d, 2d);
        Check.print("text", "nul\0inside".length(), "\u00e9\u20ac\ud83d\ude00".codePointAt(2), (int) "\ud800".charAt(0));
        Check.print(String.class, int[][].class, LocalsAndConstants[].class, "same" == "same", "java" == "java".intern());
        Check.print(ints(1, 2, 3, 4, 5), floats(1, 2, 3, 4, 5), references("a", "b", "c", null, "e"));
        Check.print(evenLongs(1L << 33, 5, -7), oddLongs(1, 1L << 33, 5), evenDoubles(1.5, 2.5, 4), oddDoubles(1, 1.5, 2.5));
    }
}
