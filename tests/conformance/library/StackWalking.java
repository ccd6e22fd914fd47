// StackWalker, and the stacks of other threads.
import static java.lang.StackWalker.Option.*;

import java.lang.invoke.*;
import java.util.*;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

public class StackWalking {
    static final StackWalker WALKER = StackWalker.getInstance(RETAIN_CLASS_REFERENCE);
    static volatile boolean spinning, stop;

    static class Callee { public static Class<?> caller() { return WALKER.getCallerClass(); } }

    public static void frames(long unused) {
        WALKER.forEach(f -> Check.print(f, f.getDeclaringClass(), f.getMethodName(), f.getDescriptor(), f.getMethodType(), f.getByteCodeIndex(), f.isNativeMethod()));
        Check.print(StackWalker.getInstance(SHOW_REFLECT_FRAMES).<Object>walk(s -> s.map(f -> f.getMethodName()).toList()));
        Check.print("hidden frames:", StackWalker.getInstance(SHOW_HIDDEN_FRAMES).<Object>walk(s -> s.anyMatch(f -> f.getClassName().contains("$$Lambda"))));
    }

    static Object deep(int depth) {
        if (depth > 0) return deep(depth - 1);
        return WALKER.walk(s -> s.peek(f -> { if (f.getMethodName().equals("main")) System.gc(); }).count()) + " " + WALKER.walk(s -> s.skip(300).findFirst());
    }

    /** Whether another thread's stack shows hidden frames differs between releases. */
    static Object visible(StackTraceElement[] stack) { return Arrays.stream(stack).filter(f -> !f.getClassName().contains("/")).toList(); }

    static void spin() { spinning = true; while (!stop) {} }

    public static void main(String[] args) throws Throwable {
        Check.attempt("walk", () -> StackWalking.class.getMethod("frames", long.class).invoke(null, 0));
        Check.print(deep(2000));
        Check.print(Callee.caller(), Callee.class.getMethod("caller").invoke(null),
            MethodHandles.lookup().findStatic(Callee.class, "caller", MethodType.methodType(Class.class)).invoke());
        Check.kind("without the option", () -> StackWalker.getInstance().getCallerClass());
        Stream<StackWalker.StackFrame> escaped = WALKER.walk(s -> s);
        Check.kind("after the walk", escaped::count);
        Check.print("nested:", WALKER.<Object>walk(outer -> outer.map(f -> WALKER.walk(Stream::count) > 1).toList()));

        Object lock = new Object();
        List<Thread> threads = new ArrayList<>();
        threads.add(Check.startUntil(Thread.State.WAITING, "waits", () -> { synchronized (lock) { while (!stop) lock.wait(); } }));
        threads.add(Check.startUntil(Thread.State.WAITING, "parks", () -> { while (!stop) LockSupport.park(); }));
        threads.add(Check.start("spins", StackWalking::spin));
        Check.await(() -> spinning);
        synchronized (lock) {
            threads.add(Check.startUntil(Thread.State.BLOCKED, "blocks", () -> { synchronized (lock) { lock.notify(); } }));
            Map<Thread, StackTraceElement[]> all = Thread.getAllStackTraces();
            for (Thread t : threads) Check.print(t.getName(), visible(all.get(t)), visible(t.getStackTrace()));
            Check.print(all.get(Thread.currentThread()), all.keySet().stream().map(Thread::getName).toList().containsAll(List.of("Finalizer", "Reference Handler")));
            stop = true;
        }
        for (Thread t : threads) {
            LockSupport.unpark(t);
            t.join();
        }
    }
}
