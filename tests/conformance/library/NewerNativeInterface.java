// The functions that JNI has gained since 17.
// since: 21
// native: newer_native_interface.c
public class NewerNativeInterface {
    static native boolean isVirtual(Object thread);
    static native long utfLength(String text);

    public static void main(String[] args) {
        System.loadLibrary("newer_native_interface");
        Check.print(isVirtual(Thread.ofVirtual().unstarted(() -> { })));
        Check.print(isVirtual(Thread.currentThread()));
        Check.print(isVirtual(null));
        for (String text : new String[] {"", "plain", "\0\u00e9\u20ac\ud83d\ude00"}) Check.print(utfLength(text));
    }
}
