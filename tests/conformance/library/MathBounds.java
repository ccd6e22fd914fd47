// Math's inexact functions keep their bounds and special cases, on seeded arguments of every size and on the hardest angles.
import java.math.*;
import java.util.*;
import java.util.function.DoubleUnaryOperator;

public class MathBounds {
    static final double[] EDGES = {0d, -0d, 0.5, -0.5, 1, -1, 2, -2, 3, -3, 1e300, -1e300, 0x1p53, 0x1p53 - 1, 709.78, -745.1,
        Double.MIN_VALUE, Double.MIN_NORMAL, Double.MAX_VALUE, 1d / 0, -1d / 0, Double.NaN, Double.longBitsToDouble(0x7ff0000000000001L)};

    /** Each is within one ulp of the true value, so they are within two of each other. */
    static boolean agree(double fast, double strict) {
        return Double.isNaN(strict) || Double.isInfinite(strict) || strict == 0 ? Double.compare(fast, strict) == 0 : Math.abs(fast - strict) <= 2 * Math.ulp(strict);
    }

    static void compare(String name, List<Double> arguments, DoubleUnaryOperator fast, DoubleUnaryOperator strict) {
        Check.print(name, arguments.stream().filter(x -> !agree(fast.applyAsDouble(x), strict.applyAsDouble(x))).map(Double::toHexString).toList());
    }

    /** atan(1 / n), times 2 to the power of bits. */
    static BigInteger arctangent(int n, int bits) {
        BigInteger sum = BigInteger.ZERO, power = BigInteger.ONE.shiftLeft(bits).divide(BigInteger.valueOf(n));
        for (int k = 1; power.signum() != 0; k += 2, power = power.divide(BigInteger.valueOf(-n * n)))
            sum = sum.add(power.divide(BigInteger.valueOf(k)));
        return sum;
    }

    /** For each exponent, the double that a continued fraction shows to be close to a multiple of pi/2. */
    static List<Double> hardAngles() {
        int bits = 1300;
        BigInteger halfPi = arctangent(5, bits).shiftLeft(3).subtract(arctangent(239, bits).shiftLeft(1));
        List<Double> angles = new ArrayList<>();
        for (int exponent = -52; exponent <= 970; exponent++) {
            BigInteger a = halfPi, b = BigInteger.ONE.shiftLeft(bits + exponent).mod(halfPi);
            long before = 0, best = 1;
            while (b.signum() != 0) {
                BigInteger[] step = a.divideAndRemainder(b);
                if (step[0].bitLength() > 53 || step[0].doubleValue() * best + before >= 0x1p53) break;
                long next = step[0].longValue() * best + before;
                before = best;
                best = next;
                a = b;
                b = step[1];
            }
            angles.add(Math.scalb((double) best, exponent));
        }
        return angles;
    }

    public static void main(String[] args) {
        Random random = new Random(5);
        List<Double> all = hardAngles();
        for (int i = 0; i < 2000; i++) all.addAll(List.of(Double.longBitsToDouble(random.nextLong()), random.nextGaussian() * 100, i * Math.PI / 2));
        for (double edge : EDGES) all.add(edge);
        compare("sin", all, Math::sin, StrictMath::sin);
        compare("cos", all, Math::cos, StrictMath::cos);
        compare("tan", all, Math::tan, StrictMath::tan);
        compare("exp", all, Math::exp, StrictMath::exp);
        compare("log", all, Math::log, StrictMath::log);
        compare("log10", all, Math::log10, StrictMath::log10);
        List<Double> some = all.subList(all.size() - 300, all.size());
        for (double edge : EDGES) {
            compare("to the power " + edge, some, x -> Math.pow(x, edge), x -> StrictMath.pow(x, edge));
            compare("power of " + edge, some, y -> Math.pow(edge, y), y -> StrictMath.pow(edge, y));
        }
        Check.print("squares", random.doubles(20_000, 0, 1000).filter(x -> Math.pow(x, 2) != x * x).count());
        Check.print("roots", random.doubles(20_000, 0, 1000).filter(x -> Math.pow(x, 0.5) != Math.sqrt(x)).count());
        int inexact = 0;
        for (long base = 2; base < 100; base++)
            for (long power = 1, n = 0; power < 1L << 53; power *= base, n++)
                if (Math.pow(base, n) != power || base == 10 && Math.log10(power) != n) inexact++;
        Check.print("whole powers", inexact);
    }
}
