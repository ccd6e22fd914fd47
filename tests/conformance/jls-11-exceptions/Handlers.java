// JLS 11.3 and 14.20: the nearest matching handler, finally in every way out, and try with resources.
// compilers: javac8 javac11 javac17 ecj
public class Handlers {
    static class Resource implements AutoCloseable {
        final String name;
        Resource(String name) { this.name = name; }
        public void close() { throw new IllegalStateException("closing " + name); }
    }

    static String select(Throwable t) throws Throwable {
        try {
            try {
                throw t;
            } catch (ArithmeticException | ArrayStoreException e) {
                return "multi-catch";
            } catch (IllegalArgumentException e) {
                throw new UnsupportedOperationException("not for the sibling");
            } catch (RuntimeException e) {
                return "runtime";
            }
        } catch (Exception e) {
            return "outer " + e;
        }
    }

    @SuppressWarnings("finally")
    static int finallyWins(int how) {
        int value = 1;
        for (;;) {
            try {
                if (how > 1) throw new Error();
                return value;
            } finally {
                value = 2;
                if (how == 1 || how == 2) return value;
                if (how == 3) break;
            }
        }
        return 3;
    }

    /** A handler sees exactly the effects that came before the fault. */
    static void precise(int[] array, int divisor) {
        int a = 0, i = 0;
        long b = 0;
        try {
            a = 1;
            b = array[i++];
            a = a + 10 / divisor;
            array[++i] = a = 7;
            b = 8;
        } catch (RuntimeException e) {
            Check.print(e.getClass(), a, b, i, array);
        }
    }

    public static void main(String[] args) {
        for (Throwable t : new Throwable[] {new ArrayStoreException(), new NumberFormatException(), new IllegalStateException(), new java.io.IOException(), new Error()})
            Check.show("select", () -> select(t));
        Check.print(finallyWins(0), finallyWins(1), finallyWins(2), finallyWins(3));
        precise(null, 0);
        precise(new int[] {5}, 0);
        precise(new int[] {5}, 2);
        try (Resource a = new Resource("a"); Resource none = null; Resource b = new Resource("b")) {
            throw new ArithmeticException("body");
        } catch (RuntimeException e) {
            Check.print(e, e.getSuppressed());
        }
    }
}
