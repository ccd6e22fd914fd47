// Math, StrictMath and the bit operations. Where Math may be an ulp off, only its special cases and its bound are compared.
import java.util.function.DoubleUnaryOperator;

public class MathFunctions {
    static final double[] DOUBLES = {0d, -0d, 0.5, -0.5, 0.49999999999999994, 1, -1, 2.5, -2.5, 3.5, 1e-300, 0x1p52 + 1, 1e300, Double.MIN_VALUE, 1d / 0, -1d / 0, Double.NaN};
    static final long[] LONGS = {0, 1, -1, 7, -7, 0x80, 0x12345678, Integer.MAX_VALUE, Integer.MIN_VALUE, 0x123456789abcdefL, Long.MAX_VALUE, Long.MIN_VALUE};

    static void bounded(String name, DoubleUnaryOperator fast, DoubleUnaryOperator strict) {
        StringBuilder line = new StringBuilder(name);
        for (double d : DOUBLES) {
            double exact = strict.applyAsDouble(d), actual = fast.applyAsDouble(d);
            boolean special = exact == 0 || !Double.isFinite(exact);
            line.append(' ').append(exact).append(special ? Double.compare(exact, actual) == 0 ? "" : "!" : Math.abs(exact - actual) <= 2 * Math.ulp(exact) ? "" : "!");
        }
        Check.print(line);
    }

    static void exact(Check.Value value) {
        try {
            System.out.print(value.get() + " ");
        } catch (Throwable t) {
            System.out.print(t.getMessage() + " ");
        }
    }

    public static void main(String[] args) {
        for (double a : DOUBLES) {
            float f = (float) a;
            Check.print(Math.abs(a), Math.abs(f), Math.sqrt(a), StrictMath.sqrt(a), Math.floor(a), Math.ceil(a), Math.rint(a), Math.round(a), Math.round(f),
                Math.signum(a), Math.signum(f), Math.fma(a, 0.1, -a / 10), Math.fma(f, 0.1f, -f / 10), Double.doubleToLongBits(a / a), Float.floatToIntBits(f / f),
                Double.isNaN(a), Double.isInfinite(a), Math.pow(a, 0), Math.pow(a, 1), Math.pow(a, 1d / 0), Math.pow(1, a), Math.pow(-1d / 0, a), Math.pow(-0d, a));
            for (double b : new double[] {0d, -0d, 1, Double.NaN})
                Check.print(Math.min(a, b), Math.max(a, b), Math.min(f, (float) b), Math.max(f, (float) b), Math.copySign(a, b), Double.compare(a, b),
                    StrictMath.atan2(a, b), StrictMath.hypot(a, b), StrictMath.IEEEremainder(a, b), StrictMath.pow(b + 2, a));
        }
        bounded("sin", Math::sin, StrictMath::sin);
        bounded("cos", Math::cos, StrictMath::cos);
        bounded("tan", Math::tan, StrictMath::tan);
        bounded("exp", Math::exp, StrictMath::exp);
        bounded("log", Math::log, StrictMath::log);
        bounded("log10", Math::log10, StrictMath::log10);
        bounded("asin", Math::asin, StrictMath::asin);
        bounded("cbrt", Math::cbrt, StrictMath::cbrt);
        bounded("tanh", Math::tanh, StrictMath::tanh);
        bounded("pow", d -> Math.pow(d, 0.5), d -> StrictMath.pow(d, 0.5));
        Check.print(Math.pow(10, 15), Math.pow(-3, 5), Math.log10(1e22), Long.toHexString(Double.doubleToRawLongBits(Double.longBitsToDouble(0x7ff8000000000123L))),
            Integer.toHexString(Float.floatToRawIntBits(Float.intBitsToFloat(0xffc00123))));

        for (long a : LONGS) {
            int i = (int) a;
            Check.print(Math.abs(a), Math.abs(i), Long.bitCount(a), Integer.bitCount(i), Long.numberOfLeadingZeros(a), Integer.numberOfLeadingZeros(i),
                Long.numberOfTrailingZeros(a), Integer.numberOfTrailingZeros(i), Long.reverseBytes(a), Integer.reverseBytes(i), Short.reverseBytes((short) i),
                (int) Character.reverseBytes((char) i), Long.reverse(a), Integer.highestOneBit(i), Long.toString(a), Integer.toString(i), Long.toUnsignedString(a, 7));
            for (long b : LONGS) {
                int j = (int) b;
                exact(() -> Math.addExact(a, b)); exact(() -> Math.addExact(i, j)); exact(() -> Math.subtractExact(a, b)); exact(() -> Math.subtractExact(i, j));
                exact(() -> Math.multiplyExact(a, b)); exact(() -> Math.multiplyExact(i, j)); exact(() -> Math.floorDiv(a, b)); exact(() -> Math.floorMod(i, j));
                exact(() -> Long.divideUnsigned(a, b)); exact(() -> Integer.remainderUnsigned(i, j));
                Check.print(Math.min(a, b), Math.max(a, b), Math.min(i, j), Math.max(i, j), Math.multiplyHigh(a, b), Long.rotateLeft(a, j), Integer.rotateRight(i, j));
            }
        }
    }
}
