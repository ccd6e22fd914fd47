// Switches on strings and enums, switch expressions, patterns for instanceof, and assert.
// compilers: javac17 ecj
// options: -ea -da:Quiet
public class Switches {
    enum Colour { RED, GREEN { @Override public String toString() { return "green"; } }, BLUE }

    static int text(String s) {
        switch (s) {
            case "Aa": return 1;
            case "BB": return 2; // The same hash.
            case "": case "\u20ac": return 3;
            default: return 4;
        }
    }

    static long colour(Colour c, long base) {
        return base + switch (c) {
            case RED -> 1;
            case GREEN -> {
                int count = 0;
                while (count < 2) count++;
                yield count;
            }
            case BLUE -> 3;
        };
    }

    public static void main(String[] args) {
        for (String s : new String[] {"Aa", "BB", "C#", "", "\u20ac"}) Check.print(text(s));
        Check.kind("null", () -> text(null));
        for (Colour c : Colour.values()) Check.print(c, colour(c, 1L << 40), c.getDeclaringClass(), c.getClass().isEnum());
        for (Object o : new Object[] {"long enough", "s", 5, null})
            Check.print(o instanceof String s && s.length() > 1 ? s : o instanceof Integer i ? i + 1 : "other");
        Check.attempt("assert", () -> { assert args.length > 0 : "no arguments"; });
        Check.print(Quiet.run(), String.class.desiredAssertionStatus());
    }
}

class Quiet { static boolean run() { assert false; return Quiet.class.desiredAssertionStatus(); } }
