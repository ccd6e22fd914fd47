// Method handles of every kind, exact and adapted calls, and the combinators.
import static java.lang.invoke.MethodHandles.*;
import static java.lang.invoke.MethodType.*;

import java.lang.invoke.*;
import java.util.*;

public class MethodHandleCalls {
    interface Face { default String who() { return "Face"; } static int fixed() { return 1; } private String own() { return "own"; } }
    static class Base implements Face { public String name() { return "Base"; } }
    static class Derived extends Base { public String name() { return "Derived"; } static Lookup lookup() { return MethodHandles.lookup(); } }

    static final Lookup LOOKUP = lookup();
    static volatile double shared = 1.5;
    final long fixed;
    byte small;

    MethodHandleCalls(long fixed) { this.fixed = fixed; }
    private synchronized boolean locked() { return Thread.holdsLock(this); }
    static String all(boolean z, byte b, char c, short s, int i, long l, float f, double d, Object o) { return "" + z + b + c + s + i + l + f + d + o; }
    static long add(long a, long b) { return a + b; }
    static long step(long sum, int i) { return sum + i; }
    static long recover(ArithmeticException e, long a, long b) { return -a; }
    static long cleanUp(Throwable t, long result) { Check.print("  cleaning up after", t); return result; }

    static MethodHandle own(String name) throws Exception {
        return LOOKUP.unreflect(Arrays.stream(MethodHandleCalls.class.getDeclaredMethods()).filter(m -> m.getName().equals(name)).findAny().get());
    }

    public static void main(String[] args) throws Throwable {
        MethodType text = methodType(String.class);
        Derived derived = new Derived();
        MethodHandle virtual = LOOKUP.findVirtual(Base.class, "name", text), face = LOOKUP.findVirtual(Face.class, "who", text), add = own("add");
        Check.print((String) virtual.invokeExact((Base) derived), virtual.invoke(new Base()), face.invoke(derived),
            Derived.lookup().findSpecial(Base.class, "name", text, Derived.class).invoke(derived), LOOKUP.findVirtual(Base.class, "who", text).invoke(derived),
            LOOKUP.findStatic(Face.class, "fixed", methodType(int.class)).invoke(), LOOKUP.findVirtual(Face.class, "own", text).invoke(derived),
            LOOKUP.findVirtual(List.class, "toString", text).invoke(List.of(1)), publicLookup().findVirtual(int[].class, "clone", methodType(Object.class)).invoke(new int[1]));
        Check.print((String) own("all").invokeExact(true, (byte) -1, 'c', (short) 2, 3, 4L << 32, 5f, 6d, (Object) null));
        MethodHandleCalls made = (MethodHandleCalls) LOOKUP.findConstructor(MethodHandleCalls.class, methodType(void.class, long.class)).invokeExact(9L);
        LOOKUP.findSetter(MethodHandleCalls.class, "small", byte.class).invoke(made, (byte) -3);
        LOOKUP.findStaticSetter(MethodHandleCalls.class, "shared", double.class).invoke(2);
        Check.print(LOOKUP.findGetter(MethodHandleCalls.class, "fixed", long.class).invoke(made), made.small, shared, own("locked").invoke(made));

        Check.show("inexact", () -> (int) add.invokeExact(1, 2));
        Check.show("adapted", () -> add.invoke((Object) 1, 'a'));
        Check.show("no conversion", () -> add.invoke(1.0, 2));
        Check.kind("wrong box", () -> add.invoke((Object) 1.0, 2));
        Check.kind("null receiver", () -> virtual.invoke(null));
        Check.kind("null interface receiver", () -> face.invoke(null));
        Check.kind("null handle", () -> ((MethodHandle) null).invoke());
        Check.show("missing method", () -> LOOKUP.findVirtual(Base.class, "missing", text));
        Check.kind("missing field", () -> LOOKUP.findGetter(Base.class, "missing", int.class));
        Check.kind("not static", () -> LOOKUP.findStatic(Base.class, "name", text));
        Check.kind("private", () -> LOOKUP.findGetter(String.class, "hash", int.class));
        Check.kind("final", () -> LOOKUP.findSetter(MethodHandleCalls.class, "fixed", long.class));
        Check.kind("abstract class", () -> LOOKUP.findConstructor(Number.class, methodType(void.class)).invoke());
        Check.kind("invokeExact by reflection", () -> MethodHandle.class.getMethod("invokeExact", Object[].class).invoke(add, (Object) new Object[0]));
        Check.show("caller-sensitive", () -> LOOKUP.findStatic(Class.class, "forName", methodType(Class.class, String.class)).invoke("Check"));
        Check.print(LOOKUP.revealDirect(virtual), LOOKUP.revealDirect(face), reflectAs(java.lang.reflect.Method.class, add));

        MethodHandle divide = LOOKUP.findStatic(Math.class, "floorDiv", add.type());
        MethodHandle asList = LOOKUP.findStatic(Arrays.class, "asList", methodType(List.class, Object[].class));
        Check.print(insertArguments(add, 0, 40L).invoke(2), permuteArguments(divide, add.type(), 1, 0).invoke(2, 10), dropArguments(add, 1, String.class).invoke(1, "", 2),
            filterReturnValue(add, insertArguments(divide, 1, 2L)).invoke(3, 5), foldArguments(add, identity(long.class)).invoke(21),
            add.asSpreader(long[].class, 2).invoke(new long[] {1, 2}), asList.invoke(1, "b", 3.0), add.invokeWithArguments(5, 6), virtual.bindTo(derived).invoke(),
            exactInvoker(add.type()).invoke(add, 1, 1), explicitCastArguments(add, methodType(byte.class, double.class, boolean.class)).invoke(254.9, true));
        Check.print(catchException(divide, ArithmeticException.class, own("recover")).invoke(7, 0), tryFinally(divide, own("cleanUp")).invoke(6, 3),
            countedLoop(constant(int.class, 300), constant(long.class, 0L), own("step")).invoke(), arrayElementGetter(char[].class).invoke(new char[] {'x'}, 0),
            arrayConstructor(String[].class).invoke(1), MethodHandleProxies.asInterfaceInstance(java.util.function.LongBinaryOperator.class, add).applyAsLong(2, 3));

        SwitchPoint point = new SwitchPoint();
        MethodHandle guarded = point.guardWithTest(add, divide);
        long sum = 0;
        for (int i = 0; i < 1000; i++) { // Past the threshold at which the library specialises a handle.
            if (i == 600) SwitchPoint.invalidateAll(new SwitchPoint[] {point});
            sum += (long) guarded.invokeExact((long) i, 3L);
        }
        Check.print(sum);
    }
}
