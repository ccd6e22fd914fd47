// JLS 15.13 and 15.27: captures, every kind of method reference, and the class that stands behind a lambda.
// compilers: javac8 javac11 javac17 ecj
import java.io.*;
import java.lang.reflect.*;
import java.util.*;
import java.util.function.*;

public class Lambdas extends base.Base {
    interface Marker {}
    interface General { Object make(String s); }
    interface Specific { String make(String s); }
    interface Bridged extends General, Specific {}
    interface Greeter {
        String name();
        default Supplier<String> greeting() { return () -> "hello, " + name(); }
        static Greeter of(String name) { return () -> name; }
    }

    static class Heir extends Lambdas { @Override public String who() { return "Heir"; } }
    class Inner { final String text; private Inner(String s) { text = s + who(); } }

    @Override public String who() { return "Lambdas"; }
    private String hidden() { return "private"; }
    synchronized boolean locked() { return Thread.holdsLock(this); }
    static int count(Object... items) { return items.length; }
    static Runnable constant() { return () -> {}; }
    static IntSupplier capturing(int n) { return () -> n; }

    void references() {
        List<Supplier<Object>> all = Arrays.asList(this::who, super::who, this::hidden, this::guarded, base.Base::guardedStatic, this::locked,
            () -> this.getClass(), Lambdas::count, ArrayList::new, Greeter.of("you").greeting()::get);
        for (Supplier<Object> supplier : all) Check.print(supplier.get());
        Function<String, Inner> inner = Inner::new;
        Check.print(inner.apply("inner of ").text);
    }

    /** For methods of Class that are newer than release 8. */
    static Object ask(Class<?> type, String method) throws Exception { return Class.class.getMethod(method).invoke(type); }

    static Object roundTrip(Object o) throws Exception {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        new ObjectOutputStream(bytes).writeObject(o);
        return new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    }

    public static void main(String[] args) throws Exception {
        boolean z = args.length == 0; byte b = (byte) -count(1); char c = "\uffff".charAt(0); short s = Short.valueOf("-2");
        int i = count(1, 2); long l = Long.parseLong("-9000000000"); float f = i / 4f; double d = l / 7d; String text = "x".concat("y");
        BiFunction<Long, String, Object> captures = (first, second) -> new Object[] {z, b, l, (int) c, s, d, i, f, text, first, second};
        System.gc();
        Check.print(captures.apply(1L, "two"));
        new Heir().references();

        Function<Lambdas, String> unbound = Lambdas::who;
        Function<List<?>, Object> throughInterface = List::size, objectMethod = List::toString;
        IntFunction<long[][]> array = long[][]::new;
        UnaryOperator<int[]> clone = int[]::clone;
        BiFunction<String, String, Integer> varargs = Lambdas::count;
        Function<String, Greeter> staticInInterface = Greeter::of;
        Check.print(unbound.apply(new Lambdas()), unbound.apply(new Heir()), throughInterface.apply(Arrays.asList(1)), objectMethod.apply(new Vector<>()),
            array.apply(1), clone.apply(new int[2]), varargs.apply("a", "b"), staticInInterface.apply("n").name());
        Check.kind("null receiver", () -> unbound.apply(null));
        Check.kind("null when bound", () -> { String none = null; Supplier<String> bound = none::trim; });
        IntFunction<IntFunction<IntSupplier>> curried = x -> y -> () -> x * 10 + y;
        Check.print(curried.apply(1).apply(2).getAsInt());

        Bridged bridged = String::toUpperCase;
        Runnable marked = (Runnable & Marker) () -> {};
        Supplier<String> serializable = (Supplier<String> & Serializable) () -> text + l;
        Check.print(((General) bridged).make("a"), ((Specific) bridged).make("b"), marked instanceof Marker, marked instanceof Serializable,
            ((Supplier<?>) roundTrip(serializable)).get());
        Check.kind("an ordinary lambda is not serializable", () -> roundTrip(constant()));

        Check.print("identity:", constant() == constant(), capturing(1) == capturing(1), capturing(1).getClass() == capturing(2).getClass());
        Class<?> type = capturing(1).getClass();
        Check.print(type.getName().replaceAll("\\d+/", "N/").replaceAll("0x\\p{XDigit}+$", "ADDRESS"), type.isSynthetic(), ask(type, "isHidden"), type.isAnonymousClass(),
            Modifier.toString(type.getModifiers()), type.getSuperclass(), type.getInterfaces(), ask(type, "getNestHost"), type.getCanonicalName(),
            type.getClassLoader() == Lambdas.class.getClassLoader(), type.getProtectionDomain() == Lambdas.class.getProtectionDomain());
        Check.print(type.getDeclaredFields().length, type.getDeclaredMethods().length, IntSupplier.class.getMethod("getAsInt").invoke(capturing(7)));
    }
}
//--- base/Base.java
package base;
public class Base {
    public String who() { return "Base"; }
    protected String guarded() { return "protected"; }
    protected static String guardedStatic() { return "protected static"; }
}
