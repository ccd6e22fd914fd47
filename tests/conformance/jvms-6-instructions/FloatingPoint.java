// IEEE 754 arithmetic and comparison: signed zeros, subnormals, infinities and NaN.
// compilers: javac ecj
public class FloatingPoint {
    static final float[] FLOATS = {0f, -0f, 1f, 2f, -5.5f, 0.1f, Float.MIN_VALUE, Float.MAX_VALUE, 1f / 0, -1f / 0, Float.NaN};
    static final double[] DOUBLES = {0d, -0d, 1d, 3d, -5.5, 0.1, Double.MIN_VALUE, Double.MAX_VALUE, 1d / 0, -1d / 0, Double.NaN};

    static float product(float a, float b) { return a * b; }
    static double product(double a, double b) { return a * b; }

    public static void main(String[] args) {
        for (float a : FLOATS) {
            Check.print(-a, a + 0f, a * 1f, 0f - a, a * 0f, a / 2f, a == a, a < 0f, a >= 0f);
            for (float b : FLOATS) {
                Check.print(a, b, ":", a + b, a - b, product(a, b), a / b, a % b);
                Check.print(a < b, a <= b, a == b, a != b, a >= b, a > b, !(a < b), !(a <= b), !(a >= b), !(a > b));
            }
        }
        for (double a : DOUBLES) {
            Check.print(-a, a + 0d, a * 1d, 0d - a, a * 0d, a / 3d, a == a, a < 0d, a >= 0d);
            for (double b : DOUBLES) {
                Check.print(a, b, ":", a + b, a - b, product(a, b), a / b, a % b);
                Check.print(a < b, a <= b, a == b, a != b, a >= b, a > b, !(a < b), !(a <= b), !(a >= b), !(a > b));
            }
        }
        double tenth = DOUBLES[5], ten = 10;
        float tenthF = FLOATS[5], tenF = 10;
        Check.print("each step rounds:", tenth * ten - 1, tenthF * tenF - 1, DOUBLES[7] * ten / ten);
    }
}
