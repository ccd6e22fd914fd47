// Inner, local and anonymous classes, private access within a nest, and the order of construction.
// compilers: javac8 javac11 javac17 ecj
public class NestedClasses {
    private long secret = 1;
    private NestedClasses() {}
    private String whisper() { return "whisper " + secret; }

    class Inner {
        private int own = 10;
        class Innermost { long sum() { return secret++ + own++; } }
    }

    static class Base {
        Base() { Check.print("Base sees", describe()); }
        String describe() { return "Base"; }
    }

    static class Copyable implements Cloneable {
        byte b = 1; long l = 2; int[] shared = {3};
        Copyable copy() throws CloneNotSupportedException { return (Copyable) clone(); }
    }

    static void describe(Class<?> c) {
        Check.print(c.getName(), "'" + c.getSimpleName() + "'", c.getCanonicalName(), c.getDeclaringClass(), c.getEnclosingClass(),
            c.getEnclosingMethod(), c.isMemberClass(), c.isLocalClass(), c.isAnonymousClass(), c.getModifiers());
    }

    public static void main(String[] args) throws Exception {
        NestedClasses outer = new NestedClasses();
        Inner.Innermost innermost = outer.new Inner().new Innermost();
        Check.print(innermost.sum(), innermost.sum());
        double captured = args.length + 0.5;
        class Local extends Base {
            int field = 5;
            { Check.print("initialiser sees", describe()); }
            String describe() { return captured + " " + field + " " + outer.whisper(); }
        }
        new Local();
        Object anonymous = new Object() {};
        for (Class<?> c : new Class<?>[] {NestedClasses.class, Base.class, Inner.Innermost.class, Local.class, anonymous.getClass(), Local[].class}) describe(c);
        Check.print(NestedClasses.class.getDeclaredClasses().length);
        Copyable original = new Copyable(), copy = original.copy();
        Check.print(copy != original, copy.b, copy.l, copy.shared == original.shared);
        Check.show("not Cloneable", () -> outer.clone());
    }
}
