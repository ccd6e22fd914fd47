// Traces name the right frames and lines, through accessors, constructors, initialisers, lambdas and reflection.
// compilers: javac javac-bare ecj
import java.lang.invoke.*;
import java.util.*;

public class StackTraces {
    static class Custom extends RuntimeException {
        Custom() { this("no frames of the constructors"); }
        Custom(String message) { super(message); }
    }

    static class MakesAnother extends RuntimeException {
        final Throwable other = new Error("made in another's constructor");
    }

    static class Silent extends RuntimeException {
        Silent() { super("unwritable", null, false, false); }
    }

    static class Constructor { Constructor() { fail(); } }
    static class Initializer { static { fail(); } }
    interface Default { default void run() { fail(); } }

    int[] values = {};
    StackTraces next;

    static void fail() { throw new Custom(); }
    int first() { return values[0]; }
    int[] nextValues() { return next.values; }
    static int quotient(int a, int b) { return a / b; }
    static Throwable deep(int depth) { return depth == 0 ? new Throwable() : deep(depth - 1); }

    static int lines(int[] a, int[] b, StackTraces c, int divisor) {
        return Objects.hashCode(a)
            * a.length
            + Math.abs(
                b[0])
            + c
                .first()
            + Math.abs(1
                / divisor);
    }

    static void trace(Check.Action action) {
        try {
            action.run();
        } catch (Throwable t) {
            t.printStackTrace(System.out);
        }
    }

    public static void main(String[] args) {
        trace(() -> new Constructor());
        trace(() -> new Initializer());
        trace(new Default() {}::run);
        trace(() -> { throw new MakesAnother().other; });
        trace(() -> { throw new Silent(); });
        trace(() -> new StackTraces().first());
        trace(() -> new StackTraces().nextValues());
        trace(() -> { for (int i = 1000; ; i--) quotient(1, i); });
        StackTraces full = new StackTraces();
        full.values = new int[1];
        trace(() -> lines(null, null, null, 0));
        trace(() -> lines(full.values, null, null, 0));
        trace(() -> lines(full.values, full.values, null, 0));
        trace(() -> lines(full.values, full.values, full, 0));
        trace(() -> StackTraces.class.getDeclaredMethod("fail").invoke(null));
        trace(() -> MethodHandles.lookup().findStatic(StackTraces.class, "fail", MethodType.methodType(void.class)).invoke());
        trace(() -> List.of(1).forEach(i -> fail()));
        trace(() -> Integer.parseInt("x"));
        trace(() -> "text".charAt(4));
        trace(() -> System.arraycopy(full.values, 0, full.values, 1, 1));
        trace(() -> Class.forName("Missing"));
        Throwable early = deep(2);
        System.gc();
        trace(() -> { throw early; });
        trace(() -> { throw early.fillInStackTrace(); });
        Check.print(deep(2000).getStackTrace().length, Thread.currentThread().getStackTrace());
        StackTraceElement own = deep(0).getStackTrace()[0];
        Check.print(own.getClassLoaderName(), own.getModuleName(), own.getFileName(), own.getLineNumber(), own.isNativeMethod());
    }
}
