// JLS 15.18.1: every type of operand, both string encodings, the recipe's own tag characters, and unruly toString methods.
// compilers: javac8 javac11 javac17 ecj
public class Concatenation {
    static Object saying(java.util.function.Supplier<String> text) {
        return new Object() { public String toString() { return text.get(); } };
    }

    /** Shows the characters, and that the string is in its compact form: equals compares the bytes. */
    static void print(String s) {
        StringBuilder escaped = new StringBuilder();
        for (char c : s.toCharArray()) escaped.append(c >= ' ' && c < 127 ? String.valueOf(c) : "\\".concat(Integer.toHexString(c)));
        Check.print(escaped, s.equals(new String(s.toCharArray())), s.hashCode());
    }

    public static void main(String[] args) {
        for (long n : new long[] {0, -1, 9, 10, -128, 99999, 1000000000, Integer.MIN_VALUE, 999999999999999999L, Long.MAX_VALUE, Long.MIN_VALUE}) {
            print((byte) n + " " + (short) n + " " + (int) n + " " + n + " " + (float) n + " " + (double) n + " " + (n < 0));
            print("\u20ac" + n + (int) n + (n > 0));
        }
        for (char c : new char[] {0, 1, 2, 'a', 0x7f, 0xff, 0x100, 0xd800, 0xffff}) {
            print("" + c);
            print("<" + c + c + "\u00e9>");
        }
        for (double d : new double[] {-0d, 0.1, 1e7, 1e-3, 1e-4, Double.MIN_VALUE, Double.NaN, -1d / 0}) print(d + "|" + (float) d);

        String empty = "", none = null, latin = "caf\u00e9", wide = "\u4e16\u754c";
        String[] strings = {empty, none, latin, wide};
        for (String a : strings) {
            print("" + a);
            for (String b : strings) { print(a + b); print(a + "\u0001" + b + "\u0002\0"); print("\u0001\u20ac" + a + b); }
        }
        Check.print("always a new string:", latin + empty != latin, empty + latin != latin, "" + latin != latin, empty + empty != empty);

        Object nothing = null;
        Integer noInteger = null;
        Character boxedChar = '\u20ac';
        Float boxedFloat = 1f;
        print(nothing + " " + noInteger + boxedChar + boxedFloat + Thread.State.NEW + String.class + new StringBuilder(wide) + null);
        char[] chars = {'a'};
        Check.print(("" + chars).startsWith("[C@"), 1 + 2 + empty + 1 + 2, 'a' + 1 + empty + 'a' + 1);

        Object returnsNull = saying(() -> null), collects = saying(() -> { System.gc(); return new String(wide); });
        print("" + returnsNull);
        print(returnsNull + latin + returnsNull);
        print(new String(latin) + collects + 1.5 + collects + new String(latin) + saying(() -> latin + collects));
        Object first = saying(() -> { Check.print("first"); return "1"; }), second = saying(() -> { Check.print("second"); return "2"; });
        print(first + "" + second + first);
        Check.show("toString throws", () -> first + "" + saying(() -> { throw new IllegalStateException("no text"); }) + second);

        Object target = "object";
        target += "!";
        none += none;
        strings[0] += 1L;
        print(target + none + strings[0]);
    }
}
