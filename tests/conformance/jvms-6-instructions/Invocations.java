// The five invoke instructions, with sites that see one class and then many.
// compilers: javac8 javac11 javac17 ecj
import java.util.function.IntSupplier;

public class Invocations {
    interface Named {
        String name();
        default String greeting() { return "I am ".concat(name()); }
        static String fixed() { return "static in an interface"; }
    }

    abstract static class Shape implements Named {
        int sides() { return 0; }
        private String secret() { return "Shape's secret"; }
    }

    static class Circle extends Shape { public String name() { return "circle"; } String secret() { return "not an override"; } }
    static class Square extends Shape { public String name() { return "square"; } int sides() { return 4; } }
    static class Cube extends Square { int sides() { return super.sides() + 2; } public String greeting() { return super.greeting().concat("d"); } }
    static class HasName { public String name() { return "inherited from a stranger"; } }
    static final class Adopted extends HasName implements Named {}

    static double mixed(byte b, long l, char c, double d, short s, float f, boolean z, Object o, int i, long last) {
        Check.print(b, l, c, d, s, f, z, o, i, last);
        return d + last;
    }

    static synchronized long locked(long n) { return n == 0 ? 1 : n * locked(n - 1); }

    static void fail(RuntimeException e) {
        synchronized (Invocations.class) {
            throw e;
        }
    }

    public static void main(String[] args) {
        for (Shape shape : new Shape[] {new Square(), new Square(), new Cube(), new Circle(), new Square(), null}) {
            try { Check.print(shape.sides(), shape.name(), shape.greeting()); } catch (NullPointerException e) { Check.print(e); }
            try { Check.print(shape.secret()); } catch (NullPointerException e) { Check.print(e.getClass()); }
        }
        for (Named named : new Named[] {new Adopted(), new Adopted(), new Cube(), new Circle(), () -> "lambda", null}) {
            try { Check.print(named.name(), named.greeting(), named.equals(named)); } catch (NullPointerException e) { Check.print(e); }
        }
        Check.print(Named.fixed(), mixed((byte) -1, 1L << 40, 'c', 0.5, (short) -2, 1.5f, true, "o", 7, -9), locked(20));
        IntSupplier count = () -> args.length;
        Check.print(count.getAsInt());
        try { fail(new IllegalStateException("thrown")); } catch (IllegalStateException e) { Check.print(e); }
        try { fail(null); } catch (NullPointerException e) { Check.print(e); }
        synchronized (args) {
            Check.print(Thread.holdsLock(args), Thread.holdsLock(Invocations.class));
        }
    }
}
