// JLS 12.4.2: a failed initialiser is reported once, and its class stays unusable, at sites that it ran itself too.
public class InitializationFailure {
    static int fail(RuntimeException e) { throw e; }

    static class Throws { static int value = fail(new IllegalStateException("in clinit")); static void call() {} }
    static class Heir extends Throws { static int own; }
    static class ThrowsError { static int value; static { if (value == 0) throw new AssertionError("not wrapped"); } }
    interface Face { int VALUE = fail(new ArithmeticException()); default void m() {} }
    static class Implementer implements Face {}

    static class Warmed {
        static int value;
        static int call() { return value; }
        int instanceMethod() { return 1; }
        static {
            escaped = new Warmed();
            for (int i = 0; i < 100; i++) { read(); write(); InitializationFailure.call(); make(); }
            fail(new IllegalStateException());
        }
    }

    static Warmed escaped;
    static int read() { return Warmed.value; }
    static void write() { Warmed.value = 1; }
    static int call() { return Warmed.call(); }
    static Object make() { return new Warmed(); }

    static void noClass(String label, Check.Action action) throws Throwable {
        try {
            action.run();
            Check.print(label, "worked");
        } catch (NoClassDefFoundError e) {
            Check.print(label, e);
        }
    }

    public static void main(String[] args) throws Throwable {
        Check.attempt("first use", () -> Throws.value++);
        Check.attempt("second use, with its cause", () -> Throws.value++);
        noClass("call", () -> Throws.call());
        noClass("new", () -> new Throws());
        noClass("forName", () -> Class.forName("InitializationFailure$Throws"));
        noClass("subclass", () -> Heir.own++);
        noClass("subclass again", () -> Heir.own++);
        Check.attempt("an Error", () -> ThrowsError.value++);
        Check.attempt("superinterface", () -> new Implementer());
        noClass("its implementer again", () -> new Implementer());
        Check.attempt("warmed", () -> read());
        noClass("getstatic", () -> read());
        noClass("putstatic", () -> write());
        noClass("invokestatic", () -> call());
        noClass("new", () -> make());
        Check.print("an escaped instance works:", escaped.instanceMethod());
    }
}
