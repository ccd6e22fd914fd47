// Java 17's preview of patterns in switch, which links through SwitchBootstraps.
// until: 17
// javac: --enable-preview --release 17
// options: --enable-preview
public class PatternSwitchPreview {
    enum Size { SMALL, LARGE }

    static String describe(Object o) {
        return switch (o) {
            case null -> "null";
            case Integer i && i > 9 -> "large int";
            case Integer i -> "int " + i;
            case int[] array -> "array of " + array.length;
            case Size size -> switch (size) { case SMALL -> "small"; case Size other -> "not small"; };
            default -> "other";
        };
    }

    public static void main(String[] args) {
        for (Object o : new Object[] {null, 1, 10, new int[2], Size.SMALL, Size.LARGE, "s"}) Check.print(describe(o));
    }
}
