// JVMS 2.5.2: every kind of endless recursion ends in a StackOverflowError, with all its locks released.
import java.lang.invoke.*;
import java.lang.reflect.*;
import java.security.*;
import java.util.function.IntUnaryOperator;

public class StackExhaustion {
    static final Object lock = new Object();
    static int depth, unwound;
    static MethodHandle handle;
    static IntUnaryOperator lambda = n -> StackExhaustion.lambda.applyAsInt(n + 1) + 1;

    static void plain() { depth++; plain(); }
    static void noLocals() { noLocals(); }
    synchronized void method() { method(); }
    static synchronized void staticMethod() { staticMethod(); }
    static void block() { synchronized (lock) { block(); } }
    static void freshLocks() { synchronized (new Object()) { freshLocks(); } }
    static void counted() { depth++; try { counted(); } finally { unwound++; } }
    static void reflective() throws Exception { StackExhaustion.class.getDeclaredMethod("reflective").invoke(null); }
    static void handled() throws Throwable { handle.invokeExact(); }
    static void natives() { new Throwable(); System.identityHashCode(new int[1].clone()); natives(); }
    @SuppressWarnings("removal")
    static Object privileged() { return AccessController.doPrivileged((PrivilegedAction<Object>) StackExhaustion::privileged); }
    @Override public String toString() { return "again " + this; }

    static class Initializer { static { plain(); } }

    static class Loader extends ClassLoader {
        public Class<?> loadClass(String name) throws ClassNotFoundException { return Class.forName(name, false, new Loader()); }
    }

    static void overflow(String label, Check.Action action) {
        try {
            action.run();
        } catch (Throwable t) {
            while (t.getCause() != null) t = t.getCause();
            Check.print(label, t);
        }
    }

    static void all() throws Exception {
        StackExhaustion subject = new StackExhaustion();
        overflow("no locals", StackExhaustion::noLocals);
        overflow("synchronized method", subject::method);
        overflow("static synchronized method", StackExhaustion::staticMethod);
        overflow("synchronized block", StackExhaustion::block);
        overflow("a new lock in each frame", StackExhaustion::freshLocks);
        Check.print("free:", Check.isFree(subject), Check.isFree(StackExhaustion.class), Check.isFree(lock));
        depth = unwound = 0;
        overflow("finally", StackExhaustion::counted);
        Check.print("every finally ran:", depth == unwound);
        overflow("lambda", () -> lambda.applyAsInt(0));
        overflow("reflection", StackExhaustion::reflective);
        overflow("method handle", StackExhaustion::handled);
        overflow("natives", StackExhaustion::natives);
        overflow("doPrivileged", StackExhaustion::privileged);
        overflow("concatenation", subject::toString);
        overflow("loaders", () -> new Loader().loadClass("Endless"));
    }

    public static void main(String[] args) throws Exception {
        handle = MethodHandles.lookup().findStatic(StackExhaustion.class, "handled", MethodType.methodType(void.class));
        try {
            plain();
        } catch (StackOverflowError e) {
            Check.print(e.getMessage(), e.getStackTrace().length, e.getStackTrace()[1], "at least 8,000 frames:", depth >= 8000);
        }
        overflow("initialiser", () -> new Initializer());
        all();
        Thread small = new Thread(null, () -> Check.attempt("on a small stack", StackExhaustion::all), "small", 256 << 10);
        small.start();
        small.join();
    }
}
