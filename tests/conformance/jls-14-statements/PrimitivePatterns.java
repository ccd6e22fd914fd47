// Java 25's preview of primitive types in patterns, and its unnamed variables and module imports.
// since: 25
// until: 25
// javac: --enable-preview --release 25
// options: --enable-preview
import module java.base;

public class PrimitivePatterns {
    record Pair(long first, Object second) {}

    static String narrowest(double value) {
        return switch (value) {
            case 0.5 -> "a half";
            case byte _ -> "byte";
            case int i when i < 0 -> "negative int";
            case int _ -> "int";
            case float _ -> "float";
            case double _ -> "double";
        };
    }

    public static void main(String[] args) {
        for (double value : new double[] {0.5, 7, -300, 1 << 30, 0.25, 0.1, -0.0, Double.NaN}) Check.print(narrowest(value));
        for (Object o : List.of(new Pair(1, 'c'), new Pair(1L << 40, 2), 3, 4L, true)) {
            Check.print(switch (o) {
                case Pair(int small, _) -> "small " + small;
                case Pair(_, int second) -> "second " + second;
                case int _, long _ -> "a whole number";
                default -> "other";
            });
        }
        Check.print(switch (1L << 40) { case 1L -> "one"; case 1L << 40 -> "large"; default -> "other"; },
                    switch (args.length == 0) { case true -> "yes"; case false -> "no"; });
    }
}
