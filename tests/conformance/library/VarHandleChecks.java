// What a VarHandle site must still check once it is warm: the handle, the receiver, bounds, casts and the array's class.
import static java.lang.invoke.MethodHandles.*;

import java.lang.invoke.*;

public class VarHandleChecks {
    static class Heir extends VarHandleChecks {}
    static class Lazy { static int value = 7; static { Check.print("Lazy initialised"); } }

    int first = 1, second = 2;
    long wide = 3;
    final int fixed = Integer.parseInt("4");
    Number number = 5;

    static int getInt(VarHandle handle, VarHandleChecks receiver) { return (int) handle.get(receiver); }
    static int getFromObject(VarHandle handle, Object receiver) { return (int) handle.getVolatile(receiver); }
    static boolean swapInt(VarHandle handle, VarHandleChecks receiver) { return handle.compareAndSet(receiver, 1, 1); }
    static Object exchange(VarHandle handle, VarHandleChecks receiver, Object value) { return handle.getAndSet(receiver, value); }
    static Integer narrowResult(VarHandle handle, VarHandleChecks receiver) { return (Integer) handle.getAcquire(receiver); }
    static void store(VarHandle handle, Object[] array, int index, Object value) { handle.setRelease(array, index, value); }
    static boolean swapElement(VarHandle handle, Object[] array, int index, Object value) { return handle.compareAndSet(array, index, null, value); }
    static long element(VarHandle handle, Object array, int index) { return (long) handle.getVolatile(array, index); }

    static VarHandle field(String name, Class<?> type) throws Exception { return lookup().findVarHandle(VarHandleChecks.class, name, type); }

    public static void main(String[] args) throws Exception {
        VarHandle first = field("first", int.class), number = field("number", Number.class);
        VarHandle objects = arrayElementVarHandle(Object[].class), numbers = arrayElementVarHandle(Number[].class), longs = arrayElementVarHandle(long[].class);
        VarHandleChecks subject = new VarHandleChecks();
        for (int i = 0; i < 200; i++) {
            getInt(first, subject); getFromObject(first, subject); swapInt(first, subject); exchange(number, subject, 5); narrowResult(number, subject);
            store(objects, new Object[1], 0, "s"); swapElement(objects, new Object[1], 0, "s"); element(longs, new long[1], 0);
        }
        for (VarHandle other : new VarHandle[] {field("second", int.class), field("fixed", int.class), field("wide", long.class), number, longs,
                first.withInvokeExactBehavior(), first}) {
            Check.show("another handle", () -> getInt(other, subject));
            Check.show("  from Object", () -> getFromObject(other, subject));
            Check.kind("  compareAndSet", () -> Check.print(swapInt(other, subject)));
        }
        Check.kind("null handle", () -> getInt(null, subject));
        Check.kind("null receiver", () -> getInt(first, null));
        Check.kind("null receiver of compareAndSet", () -> swapInt(first, null));
        Check.show("subclass", () -> getFromObject(first, new Heir()));
        Check.show("wrong receiver", () -> getFromObject(first, "s"));
        Check.show("wrong value", () -> exchange(number, subject, "s"));
        Check.show("another number", () -> exchange(number, subject, 1.5));
        Check.show("wrong result", () -> narrowResult(number, subject));
        Check.show("boxed operands", () -> exchange(first, subject, (short) 9));
        Check.show("widened result", () -> (double) first.get(subject));
        Check.show("widened operand", () -> (long) field("wide", long.class).getAndAdd(subject, 1));
        Check.show("narrowed result", () -> (byte) first.get(subject));
        Check.show("too few operands", () -> first.get());
        Check.kind("add to a reference", () -> number.getAndAdd(subject, 1));

        for (int index : new int[] {-1, 1, Integer.MIN_VALUE}) {
            Check.attempt("store at " + index, () -> store(objects, new Object[1], index, "s"));
            Check.show("load at " + index, () -> element(longs, new long[1], index));
        }
        Check.kind("null array", () -> store(objects, null, 0, "s"));
        Check.attempt("covariant store", () -> store(objects, new String[1], 0, "s"));
        Check.attempt("covariant store of a stranger", () -> store(objects, new String[1], 0, 1));
        Check.show("covariant swap of a stranger", () -> swapElement(objects, new String[1], 0, 1));
        Check.attempt("wrong array", () -> store(numbers, new Object[1], 0, 1));
        Check.attempt("wrong element", () -> store(numbers, new Number[1], 0, "s"));
        Check.show("wrong primitive array", () -> element(longs, new int[2], 0));

        VarHandle view = byteArrayViewVarHandle(int[].class, java.nio.ByteOrder.BIG_ENDIAN);
        byte[] bytes = {1, 2, 3, 4, 5, 6, 7, 8};
        for (int index : new int[] {0, 1, 5}) {
            Check.show("view at " + index, () -> (int) view.get(bytes, index));
            Check.show("  atomically", () -> (int) view.getVolatile(bytes, index));
        }
        Check.print((int) lookup().findStaticVarHandle(Lazy.class, "value", int.class).get());
    }
}
