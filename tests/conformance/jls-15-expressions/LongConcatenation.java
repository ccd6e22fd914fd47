// More operands than the 200 slots that one call site takes. ecj 3.35 does not split them, and fails on java too.
// compilers: javac8 javac
public class LongConcatenation {
    public static void main(String[] args) {
        long l = 1L << 33; double d = 0.5;
        Check.print("" + l + d + l + d + l + d + l + d + l + d + l + d + l + d + l + d + l + d + l + d + l + d + l + d + l + d + l + d + l + d
            + l + d + l + d + l + d + l + d + l + d + l + d + l + d + l + d + l + d + l + d + l + d + l + d + l + d + l + d + l + d
            + l + d + l + d + l + d + l + d + l + d + l + d + l + d + l + d + l + d + l + d + l + d + l + d + l + d + l + d + l + d
            + l + d + l + d + l + d + l + d + l + d + l + d + l + d + l + d + l + d + l + d + "\u4e16");
    }
}
