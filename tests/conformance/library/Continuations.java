// The library's continuations, as talks on virtual threads show them: generators, nesting, and what pins.
// since: 21
// javac: --add-exports java.base/jdk.internal.vm=ALL-UNNAMED
// options: -esa --add-exports java.base/jdk.internal.vm=ALL-UNNAMED
import java.util.Arrays;
import jdk.internal.vm.Continuation;
import jdk.internal.vm.ContinuationScope;

public class Continuations {
    static final ContinuationScope OUTER = new ContinuationScope("outer"), INNER = new ContinuationScope("inner");
    static long yielded;

    static void countDown(int from) {
        long square = (long) from * from;
        if (from > 0)
            countDown(from - 1);
        yielded = square;
        Continuation.yield(OUTER);
    }

    static Object methods(Continuation continuation) {
        return Arrays.stream(continuation.getStackTrace()).map(StackTraceElement::getMethodName).toList();
    }

    static void generator() throws Exception {
        Continuation squares = new Continuation(OUTER, () -> countDown(3));
        squares.run();
        Check.print(methods(squares));
        while (!squares.isDone()) {
            Check.print(yielded);
            System.gc();
            Check.start("another host", squares::run).join();
        }
        Check.attempt("after the end", squares::run);
    }

    static void nesting() {
        Continuation inner = new Continuation(INNER, () -> {
            Continuation.yield(OUTER);
            Check.print("inner again");
            Continuation.yield(INNER);
            throw new IllegalStateException("through both");
        });
        Continuation outer = new Continuation(OUTER, () -> {
            inner.run();
            Check.print("outer again");
            inner.run();
        });
        outer.run();
        Check.print(methods(outer));
        Check.attempt("resumed", outer::run);
        Check.print(inner.isDone(), outer.isDone());
    }

    static class Initialiser {
        static {
            Check.attempt("initialiser", () -> Continuation.yield(OUTER));
        }
    }

    static void pinning() {
        new Continuation(OUTER, () -> {
            Continuation.pin();
            Check.attempt("critical section", () -> Continuation.yield(OUTER));
            Continuation.unpin();
            Check.kind("unpin", Continuation::unpin);
            new Initialiser();
        }).run();
        Check.attempt("outside", () -> Continuation.yield(OUTER));
    }

    public static void main(String[] args) throws Exception {
        generator();
        nesting();
        pinning();
        Thread.startVirtualThread(Continuations::nesting).join();
    }
}
