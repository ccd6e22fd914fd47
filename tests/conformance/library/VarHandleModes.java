// Every access mode on every type of field and array element.
import static java.lang.invoke.MethodHandles.*;

import java.lang.invoke.*;
import java.nio.*;
import java.util.*;

public class VarHandleModes {
    boolean z; byte b; char c; short s; int i; long l; float f; double d; String o;
    static boolean sz; static byte sb; static char sc; static short ss; static int si; static long sl; static float sf; static double sd; static String so;

    static final VarHandle I = field("i"), L = field("l"), O = field("o"), Z = field("z"), B = field("b"), D = field("d"), SI = field("si");
    static final VarHandle INTS = arrayElementVarHandle(int[].class), STRINGS = arrayElementVarHandle(String[].class);

    static VarHandle field(String name) {
        try {
            return lookup().unreflectVarHandle(VarHandleModes.class.getDeclaredField(name));
        } catch (ReflectiveOperationException e) {
            throw new AssertionError(e);
        }
    }

    /** Through method handles, so that one loop covers all 31 modes. A weak compare is only given a value that must fail. */
    static void everyMode(VarHandle handle, Object first, Object second, Object... where) throws Throwable {
        List<Object> results = new ArrayList<>();
        for (VarHandle.AccessMode mode : VarHandle.AccessMode.values()) {
            if (!handle.isAccessModeSupported(mode)) {
                results.add("-");
                continue;
            }
            List<Object> arguments = new ArrayList<>(List.of(where));
            arguments.add(first);
            handle.toMethodHandle(VarHandle.AccessMode.SET).invokeWithArguments(arguments);
            int operands = handle.accessModeType(mode).parameterCount() - where.length;
            if (operands < 2 || mode.name().startsWith("WEAK")) arguments.remove(where.length);
            while (arguments.size() < where.length + operands) arguments.add(second);
            results.add(handle.toMethodHandle(mode).invokeWithArguments(arguments) + "/" + handle.toMethodHandle(VarHandle.AccessMode.GET).invokeWithArguments(where));
        }
        Check.print(handle.varType(), results);
    }

    void directSites() {
        I.set(this, 1); Check.print((int) I.get(this));
        I.setVolatile(this, 2); Check.print((int) I.getVolatile(this));
        I.setRelease(this, 3); Check.print((int) I.getAcquire(this));
        I.setOpaque(this, 4); Check.print((int) I.getOpaque(this));
        Check.print(I.compareAndSet(this, 0, 5), I.compareAndSet(this, 4, 5), (int) I.compareAndExchange(this, 0, 6), (int) I.compareAndExchange(this, 5, 6),
            (int) I.compareAndExchangeAcquire(this, 6, 7), (int) I.compareAndExchangeRelease(this, 7, 8), (int) I.getAndSet(this, -9), (int) I.getAndSetAcquire(this, 10),
            (int) I.getAndSetRelease(this, 11), (int) I.getAndAdd(this, Integer.MAX_VALUE), (int) I.getAndAddAcquire(this, -1), (int) I.getAndAddRelease(this, 2),
            (int) I.getAndBitwiseOr(this, 0xf0), (int) I.getAndBitwiseAnd(this, 0x3c), (int) I.getAndBitwiseXor(this, -1), i);
        while (!I.weakCompareAndSet(this, i, 1)) {}
        while (!I.weakCompareAndSetPlain(this, 1, 2)) {}
        while (!I.weakCompareAndSetAcquire(this, 2, 3)) {}
        while (!I.weakCompareAndSetRelease(this, 3, 4)) {}
        L.setRelease(this, 1L << 40);
        Check.print(i, L.compareAndSet(this, 0L, 1L), L.compareAndSet(this, 1L << 40, -1L), (long) L.getAndAdd(this, 1L << 33),
            (long) L.compareAndExchange(this, 0L, 1L), (long) L.getAndBitwiseOr(this, Long.MIN_VALUE), (long) L.getAndSet(this, 3L), l);
        O.set(this, "a");
        Check.print(O.compareAndSet(this, new String("a"), "b"), O.compareAndSet(this, "a", null), (String) O.compareAndExchange(this, null, "c"), (String) O.getAndSet(this, "d"), o);
        B.set(this, (byte) 127);
        Check.print(Z.compareAndSet(this, z, true), (boolean) Z.getAndBitwiseXor(this, true), z, (byte) B.getAndAdd(this, (byte) 1), (byte) B.get(this), B.compareAndSet(this, (byte) -128, (byte) -1), b);
        D.set(this, Double.NaN);
        Check.print("doubles compare by bits:", D.compareAndSet(this, Double.NaN, 0d), D.compareAndSet(this, -0d, 1d), (double) D.getAndAdd(this, 0.5), d);
        int[] ints = new int[2];
        String[] strings = new String[2];
        INTS.setVolatile(ints, 1, 5);
        STRINGS.setRelease(strings, 1, "x");
        SI.setVolatile(3);
        Check.print((int) INTS.getAndAdd(ints, 1, 2), INTS.compareAndSet(ints, 0, 0, -1), ints, (String) STRINGS.getAndSet(strings, 1, "y"), strings, (int) SI.getAndAdd(1), si);
    }

    public static void main(String[] args) throws Throwable {
        VarHandleModes subject = new VarHandleModes();
        subject.directSites();
        subject.directSites();
        Object[][] samples = {{"z", true, false}, {"b", (byte) -128, (byte) -3}, {"c", 'a', 'K'}, {"s", (short) -32768, (short) -3}, {"i", -6, 3},
            {"l", 6L << 32, -3L}, {"f", 1.5f, -0.25f}, {"d", 1.5, -0.25}, {"o", "first", "second"}};
        for (Object[] sample : samples) {
            VarHandle field = field((String) sample[0]);
            Object array = java.lang.reflect.Array.newInstance(field.varType(), 4);
            everyMode(field, sample[1], sample[2], subject);
            everyMode(field("s" + sample[0]), sample[1], sample[2]);
            everyMode(arrayElementVarHandle(array.getClass()), sample[1], sample[2], array, 1);
        }
        everyMode(byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN), 255, 1, new byte[8], 4);
        everyMode(byteBufferViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN), 255L, 1L, ByteBuffer.allocateDirect(16), 8);

        subject.i = 0;
        subject.l = 0;
        subject.b = 0;
        Check.inThreads(4, () -> {
            for (int n = 0; n < 20_001; n++) {
                I.getAndAdd(subject, 1);
                B.getAndAdd(subject, (byte) 1);
                long seen;
                do seen = (long) L.getVolatile(subject); while (!L.weakCompareAndSet(subject, seen, seen + (1L << 31)));
                VarHandle.fullFence();
            }
        });
        Check.print(subject.i, subject.b, subject.l);
    }
}
