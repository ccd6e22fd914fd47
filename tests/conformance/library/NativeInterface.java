// JNI from a C library of our own: every type, callbacks, fields, strings, arrays, exceptions, references, monitors and threads.
// native: native_interface.c
import java.lang.reflect.*;
import java.nio.ByteBuffer;

public class NativeInterface {
    static { System.loadLibrary("native_interface"); }

    boolean z = true; byte b = -1; char c = 'a'; short s = -2; int i = 3; long j = 1L << 40; float f = 0.5f; double d = 0.25; Object o = "o";
    static boolean sz = true; static byte sb = -1; static char sc = 'a'; static short ss = -2; static int si = 3; static long sj = 1L << 40;
    static float sf = 0.5f; static double sd = 0.25; static Object so = "o";

    NativeInterface() {}
    NativeInterface(long l, float f) { this.j = l; this.f = f; }

    boolean z(boolean v) { return !v; } byte b(byte v) { return --v; } char c(char v) { return ++v; } short s(short v) { return --v; }
    int i(int v) { return --v; } long j(long v) { return --v; } float f(float v) { return v / 4; } double d(double v) { return v / 4; }
    static boolean sz(boolean v) { return !v; } static byte sb(byte v) { return --v; } static char sc(char v) { return ++v; } static short ss(short v) { return --v; }
    static int si(int v) { return --v; } static long sj(long v) { return --v; } static float sf(float v) { return v / 4; } static double sd(double v) { return v / 4; }
    static class Heir extends NativeInterface { int i(int v) { return 1000; } public String toString() { return "heir"; } }

    static void report(String line) { Check.print(" ", line); }
    static void fail() { throw new IllegalStateException("from Java"); }
    static int recurse(int depth) { return down(depth); }
    static void onAttachedThread(Object lock) {
        Thread self = Thread.currentThread();
        Check.print(self.getName(), self.isDaemon(), self.getThreadGroup().getName(), Thread.holdsLock(lock), new Throwable().getStackTrace().length);
        attached = self;
    }
    static Thread attached;

    static native double manyArguments(boolean z, byte b, char c, short s, int i, long l, float f, double d, Object o,
        float f2, double d2, float f3, double d3, float f4, double d4, float f5, double d5, byte b2, long l2);
    static native boolean echo(boolean v); static native byte echo(byte v); static native char echo(char v); static native short echo(short v);
    static native long echo(long v); static native float echo(float v); static native Object echo(String[] v);
    static native int under_scoré();
    static native int registered();
    static native void unregister();
    static native void missing();
    native void everyType();
    static native Object[] objects(byte[] classFile, ClassLoader loader, Method method, Field field);
    static native String strings(String text);
    static native void exceptions() throws java.io.IOException;
    static native void references();
    static native ByteBuffer buffers(ByteBuffer given);
    static native int enter(Object lock);
    static native int exit(Object lock);
    synchronized native boolean lockedMethod(boolean thenThrow);
    static synchronized native boolean lockedStatic();
    static native void attach(Object lock, boolean daemon);
    static native int down(int depth);

    public static void main(String[] args) throws Exception {
        Check.print(manyArguments(true, (byte) -2, '\uffff', (short) -4, -5, -6L << 32, 7.5f, 8.25, args, 1, 2, 3, 4, 5, 6, 7, 8, (byte) -9, 1L << 50));
        Check.print(echo(true), echo((byte) -128), (int) echo('\uffff'), echo((short) -1), echo(Long.MIN_VALUE), echo(-0f), echo(args) == args, echo(null), under_scoré());
        Check.show("registered", NativeInterface::registered);
        Check.attempt("missing", NativeInterface::missing);
        Check.kind("missing library", () -> System.loadLibrary("missing"));

        Heir heir = new Heir();
        heir.everyType();
        Check.print(heir.z, heir.b, heir.c, heir.s, heir.i, heir.j, heir.f, heir.d, heir.o, sz, sb, sc, ss, si, sj, sf, sd, so);
        Object[] made = objects(Check.bytesOf("Check$Value"), new Check.Loader(), Object.class.getMethod("toString"), NativeInterface.class.getDeclaredField("j"));
        for (int n = 0; n < made.length; n++) Check.print(made[n] instanceof NativeInterface x ? x.j + " " + x.f + " " + x.o : made[n] instanceof Module m ? m.getName() : made[n]);
        for (String text : new String[] {"plain", "nul\0\u00e9", "\u20ac\ud83d\ude00"}) Check.print(strings(text).equals(text));
        try {
            exceptions();
        } catch (java.io.IOException e) {
            Check.print(e, e.getStackTrace());
        }
        references();
        ByteBuffer given = ByteBuffer.allocateDirect(5), returned = buffers(given);
        Check.print(given.get(4), returned.capacity(), returned.get(0), returned.isDirect());

        Object lock = new Object();
        Check.print(enter(lock), enter(lock), Thread.holdsLock(lock));
        Thread rival = Check.startUntil(Thread.State.BLOCKED, "rival", () -> { enter(lock); lock.notify(); exit(lock); });
        lock.wait();
        Check.print(exit(lock), Thread.holdsLock(lock), exit(lock), Thread.holdsLock(lock));
        rival.join();
        Check.show("exit without enter", () -> exit(lock));
        Check.kind("enter null", () -> enter(null));
        Check.print(heir.lockedMethod(false), lockedStatic());
        Check.show("synchronized native throws", () -> heir.lockedMethod(true));
        Check.print(Check.isFree(heir), Check.isFree(NativeInterface.class));
        for (boolean daemon : new boolean[] {false, true}) {
            attach(lock, daemon);
            Check.print("detaching ends the thread and frees its lock:", attached.isAlive(), Check.isFree(lock));
        }
        Check.print(down(50));
        Check.kind("endless recursion through C", () -> down(-1));
        unregister();
        Check.show("unregistered", NativeInterface::registered);
    }
}
