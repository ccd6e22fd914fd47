// JNI finds a field past one of the other kind, and frees local references in any order and from any frame of the call.
// native: native_lookups.c
public class NativeLookups {
    static { System.loadLibrary("native_lookups"); }

    interface Named { int z = Integer.valueOf(3); }
    static class Base implements Named { int x = 7; static int y = 1; }
    static class Sub extends Base { static int x = 8; int y = 2, z = 4; }

    static native int field(Object holder, String name, boolean isStatic);

    /** Makes count references and deletes the first `deleted`, stepping by stride. Gives how many objects a collection frees. */
    static native int freed(int count, int deleted, int stride, boolean fromInnerFrame);

    public static void main(String[] args) {
        for (String name : new String[] {"x", "y", "z"}) Check.print(name, field(new Sub(), name, false), field(new Sub(), name, true));
        for (boolean inner : new boolean[] {false, true})
            Check.print(freed(1, 1, 1, inner), freed(100, 3, 1, inner), freed(5000, 5000, 1, inner), freed(5000, 2500, 1237, inner), freed(5000, 4000, 4999, inner));
    }
}
