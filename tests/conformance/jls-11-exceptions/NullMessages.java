// Helpful NullPointerException messages: the action that failed and where the null came from, with and without names.
// compilers: javac javac-bare ecj
import java.util.*;

public class NullMessages {
    static NullMessages root;
    static int[][] grid = new int[200][];
    static final int CONSTANT = 150;
    NullMessages next;
    int number;
    long[] longs;
    Object[] objects = new Object[3];

    static NullMessages find(String name, int[] path, StringBuilder log) { return null; }
    NullMessages self() { return this; }
    void take(Object o, long l, List<String>[] lists) {}
    int index() { return 1; }

    void parameters(long wide, String first, int[] second, int which) {
        if (which == 0) first.length();
        if (which == 1) second[0]++;
        if (which == 2) next.number++;
        first = null;
        first.length();
    }

    static void arrays(int which) {
        boolean[] z = null; byte[] b = null; char[] c = null; short[] s = null; int[] i = null;
        long[] l = null; float[] f = null; double[] d = null; Object[] o = null;
        switch (which) {
            case 0 -> Check.print(z[0]); case 1 -> Check.print(b[0]); case 2 -> Check.print(c[0]); case 3 -> Check.print(s[0]);
            case 4 -> Check.print(i[0]); case 5 -> Check.print(l[0]); case 6 -> Check.print(f[0]); case 7 -> Check.print(d[0]);
            case 8 -> Check.print(o[0]); case 9 -> z[0] = true; case 10 -> b[0] = 1; case 11 -> c[0] = 1; case 12 -> s[0] = 1;
            case 13 -> i[0] = 1; case 14 -> l[0] = 1; case 15 -> f[0] = 1; case 16 -> d[0] = 1; case 17 -> o[0] = null;
            default -> Check.print(o.length);
        }
    }

    int getNumber() { return number; }
    static int numberOf(NullMessages m) { return m.number; }
    class Inner {}

    public static void main(String[] args) {
        NullMessages m = new NullMessages(), loop = new NullMessages();
        for (int which = 0; which < 19; which++) {
            int chosen = which;
            Check.attempt("array " + which, () -> arrays(chosen));
            if (which < 4) Check.attempt("parameter " + which, () -> m.parameters(0, null, null, chosen));
        }
        loop.next = loop;
        Check.show("static", () -> root.number);
        Check.show("assign", () -> m.next.number = 1);
        Check.show("field of a field", () -> m.longs.length);
        Check.show("long chain", () -> loop.next.next.next.next.next.next.next.longs[0]);
        Check.show("result", () -> find("", null, null).self());
        Check.show("field of a result", () -> m.self().next.next);
        Check.attempt("signature", () -> root.take(null, 0, null));
        Check.show("constant indexes", () -> grid[0][0] + grid[CONSTANT][0]);
        Check.show("sipush index", () -> grid[CONSTANT][0]);
        Check.show("field as index", () -> m.objects[m.number].hashCode());
        Check.show("call as index", () -> m.objects[m.index()].toString());
        Check.show("sum as index", () -> m.objects[m.number + 1].getClass());
        Check.show("element as index", () -> { int[] at = {2}; return m.objects[at[0]].equals(m); });
        Check.show("cast", () -> ((String) m.objects[0]).length());
        Check.show("either", () -> (args.length == 0 ? root : m).number);
        Check.show("literal", () -> ((NullMessages) null).number);
        Check.show("new array", () -> (new String[1])[0].length());
        Check.show("unboxing", () -> { Map<String, Integer> map = new HashMap<>(); return map.get("key") + 1; });
        Check.show("interface", () -> { List<String> list = null; return list.subList(0, 1); });
        Check.attempt("for each", () -> { for (long l : m.longs) Check.print(l); });
        Check.attempt("switch", () -> { Thread.State state = null; switch (state) { default: } });
        Check.attempt("throw", () -> { Error error = null; throw error; });
        Check.attempt("synchronized", () -> { synchronized (m.next) { Check.print("inside"); } });
        Check.show("receiver of a getter", () -> m.next.getNumber());
        Check.show("inside a getter", () -> numberOf(null));
        Check.show("outer instance", () -> root.new Inner());
        Check.show("inside the library", () -> "text".contains(null));
        Check.show("made by the program", () -> new NullPointerException().getMessage());
        Check.show("thrown by a native", () -> java.lang.reflect.Array.getLength(null));
        Check.show("in a hidden frame", () -> { java.util.function.ToIntFunction<String> length = String::length; return length.applyAsInt(null); });
        try {
            root.self();
        } catch (NullPointerException e) {
            Check.print("after fillInStackTrace:", e.fillInStackTrace().getMessage());
        }
    }
}
