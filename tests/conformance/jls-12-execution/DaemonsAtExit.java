// Daemons are stopped before a native library is torn down, however the program ends.
// native: daemons_at_exit.c
// args: return
// args: exit
// args: halt
import java.util.concurrent.CountDownLatch;

public class DaemonsAtExit {
    /** Ends the process with status 9 if calls go on once the library's destructor has begun. */
    static native void use();

    public static void main(String[] args) throws Exception {
        System.loadLibrary("daemons_at_exit");
        CountDownLatch inUse = new CountDownLatch(1);
        Check.daemon("user", () -> {
            for (;; inUse.countDown())
                use();
        });
        inUse.await();
        Check.print("done");
        if (args[0].equals("exit"))
            System.exit(0);
        if (args[0].equals("halt"))
            Runtime.getRuntime().halt(0);
    }
}
