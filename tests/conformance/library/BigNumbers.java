// BigInteger's inner loops, with operands that carry all the way and sizes on both sides of each algorithm's threshold.
import static java.math.BigInteger.*;

import java.math.*;
import java.util.*;

public class BigNumbers {
    static long digest(BigInteger... values) {
        long digest = 0;
        for (BigInteger value : values)
            for (byte b : value.toByteArray()) digest = digest * 1_000_003 + b;
        return digest;
    }

    public static void main(String[] args) {
        Random random = new Random(17);
        List<BigInteger> samples = new ArrayList<>(List.of(ZERO, ONE.negate()));
        for (int bits : new int[] {31, 32, 33, 64, 96, 672, 2600, 8000})
            samples.addAll(List.of(ONE.shiftLeft(bits).subtract(ONE), ONE.shiftLeft(bits).negate(), new BigInteger(bits, random)));
        for (BigInteger a : samples) {
            long digest = digest(a.multiply(a), a.pow(3), a.shiftLeft(1), a.shiftLeft(63), a.shiftRight(1), a.shiftRight(33), a.shiftRight(64));
            for (BigInteger b : samples) {
                digest = 31 * digest + digest(a.add(b), a.subtract(b), a.multiply(b), a.xor(b));
                if (b.signum() != 0) digest = 31 * digest + digest(a.divideAndRemainder(b));
            }
            Check.print(a.bitLength(), digest, a.toString().hashCode(), new BigInteger(a.toString()).equals(a), a.doubleValue());
        }
        for (int bits : new int[] {32, 64, 96, 521, 1024}) {
            BigInteger base = new BigInteger(bits + 7, random), exponent = new BigInteger(100, random), odd = new BigInteger(bits, random).setBit(0);
            Check.print(bits, digest(base.modPow(exponent, odd), base.modPow(exponent, odd.shiftLeft(5)), base.modPow(exponent, ONE.shiftLeft(bits).subtract(ONE)), base.gcd(odd), base.sqrt()));
        }
        Check.show("divide", () -> ONE.divide(ZERO));
        Check.show("modPow", () -> TWO.modPow(ONE.negate(), TEN));
        Check.print(BigDecimal.valueOf(2).sqrt(new MathContext(50)), new BigDecimal(0.1), BigDecimal.ONE.divide(BigDecimal.valueOf(7), MathContext.DECIMAL128));
    }
}
