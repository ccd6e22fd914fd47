// sun.misc.Unsafe, which many libraries use: offsets, raw memory, atomics and instances without a constructor.
import java.lang.reflect.Field;
import java.nio.*;
import sun.misc.Unsafe;

public class UnsafeAccess {
    static long counter = 5;
    byte b = 1; int i = 2; double d = 3; Object o = "four";

    public static void main(String[] args) throws Exception {
        Field theUnsafe = Unsafe.class.getDeclaredField("theUnsafe"), counterField = UnsafeAccess.class.getDeclaredField("counter");
        theUnsafe.setAccessible(true);
        Unsafe unsafe = (Unsafe) theUnsafe.get(null);
        long b = unsafe.objectFieldOffset(UnsafeAccess.class.getDeclaredField("b")), i = unsafe.objectFieldOffset(UnsafeAccess.class.getDeclaredField("i"));
        long d = unsafe.objectFieldOffset(UnsafeAccess.class.getDeclaredField("d")), o = unsafe.objectFieldOffset(UnsafeAccess.class.getDeclaredField("o"));
        UnsafeAccess made = new UnsafeAccess(), blank = (UnsafeAccess) unsafe.allocateInstance(UnsafeAccess.class);
        unsafe.putByteVolatile(made, b, (byte) -1);
        unsafe.putDouble(blank, d, unsafe.getDouble(made, d));
        Check.print(unsafe.getByte(made, b), unsafe.compareAndSwapInt(made, i, 2, 20), unsafe.getAndAddInt(made, i, 1), unsafe.getAndSetObject(made, o, null), made.i, made.o, blank.i, blank.d);
        Check.print(unsafe.getAndAddLong(unsafe.staticFieldBase(counterField), unsafe.staticFieldOffset(counterField), 1L << 40), counter);
        for (Class<?> c : new Class<?>[] {Number.class, Runnable.class, int[].class, int.class, Class.class}) Check.kind("allocate " + c, () -> unsafe.allocateInstance(c));

        String[] strings = new String[3];
        unsafe.putOrderedObject(strings, Unsafe.ARRAY_OBJECT_BASE_OFFSET + 2L * Unsafe.ARRAY_OBJECT_INDEX_SCALE, "last");
        Check.print(strings, Unsafe.ARRAY_CHAR_INDEX_SCALE, Unsafe.ARRAY_LONG_INDEX_SCALE, unsafe.addressSize(), unsafe.pageSize());
        long address = unsafe.allocateMemory(16);
        unsafe.setMemory(address, 16, (byte) 7);
        address = unsafe.reallocateMemory(address, 1 << 20);
        unsafe.putInt(address + 1, -2);
        byte[] bytes = new byte[8];
        unsafe.copyMemory(null, address, bytes, Unsafe.ARRAY_BYTE_BASE_OFFSET, 8);
        Check.print(bytes, unsafe.getLong(bytes, (long) Unsafe.ARRAY_BYTE_BASE_OFFSET) == unsafe.getLong(address), (int) unsafe.getChar(address + 2));
        unsafe.freeMemory(address);
        Check.kind("too much", () -> unsafe.allocateMemory(Long.MAX_VALUE / 2));
        Check.attempt("throwException", () -> unsafe.throwException(new java.io.IOException("checked")));

        for (ByteBuffer buffer : new ByteBuffer[] {ByteBuffer.allocate(64), ByteBuffer.allocateDirect(64)}) {
            for (ByteOrder order : new ByteOrder[] {ByteOrder.BIG_ENDIAN, ByteOrder.LITTLE_ENDIAN}) {
                buffer.clear().order(order).put((byte) 1).putLong(0x0102030405060708L).putShort((short) -2).putFloat(1.5f);
                buffer.asIntBuffer().put(new int[] {1, 2, 3, 4, 5, 6, 7, 8});
                long[] longs = new long[5];
                buffer.position(3).asLongBuffer().get(longs);
                Check.print(longs, buffer.getDouble(1), buffer.getInt(2), buffer.clear().hashCode());
            }
        }
    }
}
