// JLS 12.4: what triggers a class's initialisation, what does not, and in which order.
// compilers: javac ecj
import java.lang.invoke.*;

public class InitializationOrder {
    static int note(String what) {
        Check.print("  init", what);
        return 1;
    }

    interface Bare { int X = note("Bare"); }
    interface WithDefault { int Y = note("WithDefault"); default void m() {} }
    interface Extension extends WithDefault { int Z = note("Extension"); }
    interface WithStatic extends Bare { int W = note("WithStatic"); static void m() {} }
    static class Parent { static int inherited = note("Parent"); static void inheritedMethod() {} }
    static class Child extends Parent implements Bare, Extension { static final String CONSTANT = "c"; static { note("Child"); } }
    static class Written { static int field = note("Written"); }
    static class Called { static { note("Called"); } static void nothing() {} }
    static class Named { static { note("Named"); } }
    static class Reflected { static int field = note("Reflected"); }
    static class Handled { static { note("Handled"); } static void nothing() {} }
    static class Referenced { static { note("Referenced"); } static void nothing() {} }
    static class Made { static { note("Made"); } Made(int argument) {} }
    static class Ping { static int value = Pong.value + 1; }
    static class Pong { static int value = Ping.value + 10; }
    static class Early { static final Early FIRST = new Early(); static int late = 5; static final int CONSTANT = 6; final int[] saw = {late, CONSTANT}; }
    static class Top { static int seen = Bottom.value; }
    static class Bottom extends Top { static int value = 9; }

    static { note("the main class"); }

    public static void main(String[] args) {
        Check.show("constant", () -> Child.CONSTANT);
        Check.show("literal, array, instanceof", () -> Child.class.getSimpleName() + new Child[1].length + ((Object) args instanceof Child));
        Check.show("reflection", () -> Child.class.getDeclaredFields().length);
        Check.show("inherited field", () -> Child.inherited);
        Check.attempt("inherited method", () -> Child.inheritedMethod());
        Check.attempt("new", () -> new Child());
        Check.show("interface field", () -> Child.Z);
        Check.attempt("interface's static method", () -> WithStatic.m());
        Check.show("putstatic", () -> Written.field = note("the value") + 1);
        Check.show("kept", () -> Written.field);
        Check.attempt("empty method", () -> Called.nothing());
        Check.attempt("new comes before its arguments", () -> new Made(note("argument")));
        Check.attempt("forName, lazily", () -> Class.forName("InitializationOrder$Named", false, Named.class.getClassLoader()));
        Check.attempt("forName of its array", () -> Class.forName("[LInitializationOrder$Named;"));
        Check.attempt("forName", () -> Class.forName("InitializationOrder$Named"));
        Check.show("Field.get", () -> Reflected.class.getDeclaredField("field").get(null));
        Check.attempt("method handle", () -> {
            MethodHandle handle = MethodHandles.lookup().findStatic(Handled.class, "nothing", MethodType.methodType(void.class));
            Check.print("  found");
            handle.invokeExact();
        });
        Runnable reference = Referenced::nothing;
        Check.print("method reference made");
        reference.run();
        Check.print("cycles:", Ping.value, Pong.value, Early.FIRST.saw, Bottom.value, Top.seen);
    }
}
