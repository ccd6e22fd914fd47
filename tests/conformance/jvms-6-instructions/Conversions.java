// Widening rounds to nearest; narrowing truncates integers, saturates floats, and turns NaN into zero.
public class Conversions {
    public static void main(String[] args) {
        for (int i : new int[] {0, -1, 127, 128, 255, 256, 32767, 32768, 65535, 65536, 16777217, Integer.MAX_VALUE, Integer.MIN_VALUE})
            Check.print(i, (byte) i, (int) (char) i, (short) i, (long) i, (float) i, (double) i, (int) (char) (byte) i);
        for (long l : new long[] {0, -1, 1L << 31, 1L << 32, (1L << 53) + 1, (1L << 60) + (1L << 36) + 1, Long.MAX_VALUE, Long.MIN_VALUE})
            Check.print(l, (int) l, (float) l, (double) l, (long) (int) l);
        for (double d : new double[] {0, -0d, 0.999, -0.999, -1.5, 2147483647, 2147483647.9, 2147483648d, -2147483648.9,
                -2147483649d, 9.223372036854775E18, 0x1p63, -0x1p63, 1e19, -1e19, 1e39, 1e-46, 1 + 0x1p-24, 1d / 0, -1d / 0, Double.NaN}) {
            float f = (float) d;
            Check.print(d, (int) d, (long) d, f, (int) f, (long) f, (double) f, (byte) d, (int) (char) f);
        }
    }
}
