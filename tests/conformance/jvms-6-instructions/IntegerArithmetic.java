// Every int and long operation on every pair of edge values, and with a constant on either side.
// compilers: javac ecj
public class IntegerArithmetic {
    static final int[] INTS = {0, 1, -1, 2, -7, 31, 32, 33, 65, 0x12345678, Integer.MAX_VALUE, Integer.MIN_VALUE};
    static final long[] LONGS = {0, 1, -1, -7, 63, 64, 1L << 31, 1L << 32, 0x123456789abcdefL, Long.MAX_VALUE, Long.MIN_VALUE};

    static void pair(int a, int b) {
        Check.print(a, b, ":", a + b, a - b, a * b, a & b, a | b, a ^ b, a << b, a >> b, a >>> b);
        try { Check.print(a / b); } catch (ArithmeticException e) { Check.print(e); }
        try { Check.print(a % b); } catch (ArithmeticException e) { Check.print(e); }
    }

    static void pair(long a, long b) {
        Check.print(a, b, ":", a + b, a - b, a * b, a & b, a | b, a ^ b, a << b, a >> b, a >>> b, a < b, a == b, a > b);
        try { Check.print(a / b); } catch (ArithmeticException e) { Check.print(e); }
        try { Check.print(a % b); } catch (ArithmeticException e) { Check.print(e); }
    }

    static void withConstants(int a) {
        Check.print(-a, ~a, a + 1, a - 128, a + 32767, a - 32768, a + 100000, a - Integer.MIN_VALUE, 5 - a, a * -1, a * 31, 4 * a);
        Check.print(a / 1, a / -1, a / 2, a / -8, a / 10, a / Integer.MIN_VALUE, a % 1, a % -1, a % 2, a % 16, a % -3);
        Check.print(a << 0, a << 32, a << -1, a >> 33, a >>> 32, a >>> -1, 1 << a, -1 >>> a, a & 0xff, a & -256, a | -2, a ^ 0x8000);
        try { Check.print(a / 0); } catch (ArithmeticException e) { Check.print(e); }
        try { Check.print(7 % a); } catch (ArithmeticException e) { Check.print(e); }
        a += 127; Check.print(a);
        a -= 128; Check.print(a);
        a += 32767; Check.print(a);
        a -= 32768; Check.print(a);
    }

    static void withConstants(long a) {
        Check.print(-a, ~a, a + 1, a - 1, a + 0xffffffffL, a - Integer.MIN_VALUE, 5 - a, a * -1, a * 31, a * (1L << 40));
        Check.print(a / -1, a / 2, a / 10, a / Long.MIN_VALUE, a % -1, a % 16, a % 1000000007L);
        Check.print(a << 32, a << 64, a << -1, a >> 65, a >>> 32, a >>> 64, 1L << a, a & 0xffffffffL, a & -1, a | -2, a ^ 0x80000000L);
        Check.print(a < 0, a <= 1, a == -1, a != 1L << 32, a > Integer.MAX_VALUE, a >= Long.MIN_VALUE, 0 < a);
        try { Check.print(a % 0); } catch (ArithmeticException e) { Check.print(e); }
    }

    public static void main(String[] args) {
        for (int a : INTS) {
            withConstants(a);
            for (int b : INTS) pair(a, b);
        }
        for (long a : LONGS) {
            withConstants(a);
            for (long b : LONGS) pair(a, b);
        }
    }
}
