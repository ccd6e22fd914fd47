// The foreign linker calls the C library, and C calls back: on the caller's thread, a virtual one, and one of its own.
// since: 21
// javac: --enable-preview --release {release}
// options: --enable-preview --enable-native-access=ALL-UNNAMED
import static java.lang.foreign.ValueLayout.*;

import java.lang.foreign.*;
import java.lang.invoke.*;
import java.nio.charset.StandardCharsets;

public class ForeignCalls {
    static final Linker LINKER = Linker.nativeLinker();
    static final Arena ARENA = Arena.ofShared();

    static MethodHandle function(String name, FunctionDescriptor type, Linker.Option... options) {
        return LINKER.downcallHandle(LINKER.defaultLookup().find(name).orElseThrow(), type, options);
    }

    static MemorySegment callback(String name, FunctionDescriptor type) throws Exception {
        MethodHandle handle = MethodHandles.lookup().findStatic(ForeignCalls.class, name, type.toMethodType());
        return LINKER.upcallStub(handle, type, ARENA);
    }

    static MemorySegment text(String string) {
        return ARENA.allocate(64, 8).copyFrom(MemorySegment.ofArray(string.getBytes(StandardCharsets.UTF_8)));
    }

    static int compare(MemorySegment a, MemorySegment b) {
        System.gc();
        Thread.yield(); // a virtual thread is pinned here
        return Integer.compare(a.get(JAVA_INT, 0), b.get(JAVA_INT, 0));
    }

    static void sort() throws Throwable {
        AddressLayout element = ADDRESS.withTargetLayout(JAVA_INT);
        MemorySegment numbers = ARENA.allocate(16, 4).copyFrom(MemorySegment.ofArray(new int[] {3, -1, 4, 2}));
        function("qsort", FunctionDescriptor.ofVoid(ADDRESS, JAVA_LONG, JAVA_LONG, ADDRESS))
            .invoke(numbers, 4L, 4L, callback("compare", FunctionDescriptor.of(JAVA_INT, element, element)));
        Check.print(numbers.toArray(JAVA_INT));
    }

    static MemorySegment onThreadOfC(MemorySegment argument) {
        Check.print("from C", argument.address(), Thread.currentThread().isDaemon());
        return MemorySegment.ofAddress(43);
    }

    static void threadOfC() throws Throwable {
        MemorySegment thread = ARENA.allocate(8, 8), result = ARENA.allocate(8, 8);
        function("pthread_create", FunctionDescriptor.of(JAVA_INT, ADDRESS, ADDRESS, ADDRESS, ADDRESS)).invoke(
            thread, MemorySegment.NULL, callback("onThreadOfC", FunctionDescriptor.of(ADDRESS, ADDRESS)),
            MemorySegment.ofAddress(42));
        function("pthread_join", FunctionDescriptor.of(JAVA_INT, JAVA_LONG, ADDRESS)).invoke(thread.get(JAVA_LONG, 0), result);
        Check.print(result.get(JAVA_LONG, 0));
    }

    /** Only 25 lets C use an array in place, and only 25 has the method that asks for it. */
    static void arrays() throws Throwable {
        Linker.Option critical = (Linker.Option) Linker.Option.class.getMethod("critical", boolean.class).invoke(null, true);
        byte[] bytes = new byte[6];
        function("memset", FunctionDescriptor.ofVoid(ADDRESS, JAVA_INT, JAVA_LONG), critical)
            .invoke(MemorySegment.ofArray(bytes).asSlice(2), 7, 3L);
        Check.print(bytes);
    }

    public static void main(String[] args) throws Throwable {
        Check.print(function("strlen", FunctionDescriptor.of(JAVA_LONG, ADDRESS)).invoke(text("monitor")));
        Check.print(function("ldexpf", FunctionDescriptor.of(JAVA_FLOAT, JAVA_FLOAT, JAVA_INT)).invoke(1.5f, 3));

        MemorySegment quotient = (MemorySegment) function("ldiv", FunctionDescriptor.of(
            MemoryLayout.structLayout(JAVA_LONG, JAVA_LONG), JAVA_LONG, JAVA_LONG)).invoke(ARENA, 47L, 5L);
        Check.print(quotient.toArray(JAVA_LONG));

        MemorySegment printed = text("");
        int length = (int) function("snprintf", FunctionDescriptor.of(JAVA_INT, ADDRESS, JAVA_LONG, ADDRESS, JAVA_INT,
            JAVA_DOUBLE), Linker.Option.firstVariadicArg(3)).invoke(printed, 64L, text("%d and %.1f"), -8, 2.5);
        Check.print(new String(printed.asSlice(0, length).toArray(JAVA_BYTE), StandardCharsets.UTF_8));

        MemorySegment state = ARENA.allocate(Linker.Option.captureStateLayout());
        Check.print(function("close", FunctionDescriptor.of(JAVA_INT, JAVA_INT), Linker.Option.captureCallState("errno"))
            .invoke(state, -1), state.get(JAVA_INT, 0));

        sort();
        Thread.ofVirtual().start(Check.thread("virtual", ForeignCalls::sort)::run).join();
        threadOfC();
        if (Runtime.version().feature() >= 25)
            arrays();
        ARENA.close();
        Check.kind("closed", () -> state.get(JAVA_INT, 0));
    }
}
