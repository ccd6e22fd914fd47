// Core reflection: members, calls with their conversions and exceptions, fields, arrays, and primitive classes.
import java.lang.reflect.*;
import java.util.*;

public class Reflection {
    public static class Sample implements Comparable<Sample> {
        public static final String CONSTANT = "constant";
        public boolean z; public byte b = -1; public char c = 'c'; public short s; public int i; public volatile long l; public float f; public double d;
        protected transient Number number;
        private final int fixed = Integer.parseInt("1");
        public Sample() {}
        private Sample(long l, String... rest) throws java.io.IOException { this.l = l; if (rest == null) throw new java.io.IOException("no rest"); }
        public int compareTo(Sample other) { return 0; }
        public static double widen(short s, int i, long l, float f, double d) { return s + i + l + f + d; }
        public synchronized boolean locked() { return Thread.holdsLock(this); }
        public static char letter() { return '\uffff'; }
        public static byte small() { return -1; }
        public void nothing() {}
        native void unbound(int[] a);
    }

    static class Heir extends Sample { public int compareTo(Sample other) { return 1; } }

    static List<String> sorted(Object[] members) { return Arrays.stream(members).map(Object::toString).sorted().toList(); }

    static Method method(String name) {
        return Arrays.stream(Sample.class.getDeclaredMethods()).filter(m -> m.getName().equals(name) && !m.isBridge()).findAny().get();
    }

    public static void main(String[] args) throws Exception {
        Check.print((Object) Sample.class.getDeclaredFields());
        Check.print(sorted(Sample.class.getDeclaredMethods()), sorted(Sample.class.getDeclaredConstructors()), Heir.class.getMethods().length, Heir.class.getFields().length);
        for (Class<?> c : List.of(void.class, int.class, int[].class, Sample[][].class, Heir[].class, Map.Entry.class, Object.class, Deprecated.class, Thread.State.class))
            Check.print(c, c.getName(), c.getModifiers(), c.getSuperclass(), c.getInterfaces(), c.getComponentType(), c.isPrimitive(), c.isArray(), c.isInterface(),
                Object.class.isAssignableFrom(c), c.isAssignableFrom(c), c.isInstance(null), c.isInstance(new int[0]), c.getDeclaredConstructors().length, c.descriptorString());
        Check.kind("isAssignableFrom(null)", () -> Object.class.isAssignableFrom(null));
        Check.show("cast", () -> String.class.cast(1));

        Sample sample = new Sample();
        Method widen = method("widen"), compare = Comparable.class.getMethod("compareTo", Object.class);
        Check.show("widening", () -> widen.invoke("ignored", (byte) 1, 'a', 3, 4L, 5f));
        Check.show("narrowing", () -> widen.invoke(null, 1, 2, 3, 4, 5));
        Check.show("char to short", () -> widen.invoke(null, 'a', 2, 3, 4, 5));
        Check.kind("null for a primitive", () -> widen.invoke(null, null, 2, 3, 4, 5));
        Check.show("too few", () -> widen.invoke(null));
        Check.show("wrong class", () -> method("compareTo").invoke(sample, "s"));
        Check.show("wrong receiver", () -> compare.invoke(new Object(), sample));
        Check.kind("null receiver", () -> compare.invoke(null, sample));
        Check.show("thrown inside", () -> compare.invoke(sample, "s"));
        Check.show("unbound native", () -> method("unbound").invoke(sample, new int[0]));
        Check.print(compare.invoke(new Heir(), sample), method("compareTo").invoke(new Heir(), sample), method("locked").invoke(sample),
            (int) (char) method("letter").invoke(null), method("small").invoke(null), method("nothing").invoke(sample, (Object[]) null));
        Constructor<Sample> hidden = Sample.class.getDeclaredConstructor(long.class, String[].class);
        double sum = 0;
        for (int i = 0; i < 40; i++) // The library generates an accessor after 15 calls.
            sum += (double) widen.invoke(null, (short) i, i, i, i, i) + hidden.newInstance(i, args).l + (int) compare.invoke(new Heir(), sample);
        Check.print(sum);
        Check.show("constructor throws", () -> hidden.newInstance(1, null));
        Check.show("abstract", () -> Number.class.getConstructor().newInstance());
        Check.kind("inaccessible", () -> Math.class.getDeclaredConstructor().newInstance());
        Check.kind("not open", () -> String.class.getDeclaredField("value").setAccessible(true));
        Check.show("missing", () -> Sample.class.getMethod("missing", int.class));

        for (Field field : Sample.class.getFields()) {
            Check.show(field.getName(), () -> field.get(sample));
            Check.show("  as long", () -> field.getLong(sample));
            Check.show("  set to a byte", () -> { field.set(sample, (byte) 65); return field.get(sample); });
        }
        Field fixed = Sample.class.getDeclaredField("fixed");
        Check.attempt("final", () -> fixed.set(sample, 2));
        fixed.setAccessible(true);
        fixed.set(sample, 2);
        Check.print(fixed.get(sample));

        for (Object array : new Object[] {new boolean[1], new byte[1], new char[] {'a'}, new int[1], new long[1], new double[1], new Number[1], "no array"}) {
            Check.show("Array.set", () -> { Array.set(array, 0, 7); return array; });
            Check.show("  setShort", () -> { Array.setShort(array, 0, (short) 8); return array; });
            Check.show("  getLong", () -> Array.getLong(array, 0));
            Check.kind("  out of bounds", () -> Array.get(array, 1));
            Check.kind("  set null", () -> Array.set(array, 0, null));
            Check.show("  length", () -> Array.getLength(array));
        }
        Check.show("dimensions", () -> Array.newInstance(int[].class, 2, 1));
        Check.show("negative", () -> Array.newInstance(int.class, 1, -1));
        Check.kind("void", () -> Array.newInstance(void.class, 1));
        Check.kind("no dimensions", () -> Array.newInstance(int.class));
    }
}
