// JLS 12.8: the VM ends with its last ordinary thread, after the hooks, whatever the daemons are doing.
// args: return
// args: exit
// args: exit-from-thread
// args: halt
// args: halt-in-hook
import java.util.concurrent.locks.LockSupport;

public class ProgramExit {
    static final Object held = new Object();
    static volatile Object sink;

    public static void main(String[] args) throws Exception {
        Thread holder = Check.daemon("holds a lock", () -> { synchronized (held) { Thread.sleep(Long.MAX_VALUE); } });
        Check.await(holder, Thread.State.TIMED_WAITING);
        Check.daemon("blocked", () -> { synchronized (held) { Check.print("unreachable"); } });
        Check.daemon("waits", () -> { synchronized (args) { args.wait(); } });
        Check.daemon("parked", () -> { while (true) LockSupport.park(); });
        Check.daemon("spins", () -> { while (true) {} });
        Check.daemon("allocates", () -> { while (true) sink = new byte[10_000]; });
        Check.daemon("reads", () -> java.nio.channels.Pipe.open().source().read(java.nio.ByteBuffer.allocate(1)));

        Thread removed = Check.thread("removed", () -> Check.print("a removed hook"));
        Runtime runtime = Runtime.getRuntime();
        runtime.addShutdownHook(removed);
        runtime.removeShutdownHook(removed);
        runtime.addShutdownHook(Check.thread("hook", () -> {
            Check.attempt("the hook adds a hook", () -> runtime.addShutdownHook(removed));
            if (args[0].equals("halt-in-hook")) runtime.halt(0);
            Check.print("the hook ends");
        }));

        Thread main = Thread.currentThread();
        Check.print("ending by", args[0]);
        try {
            switch (args[0]) {
                case "exit" -> { synchronized (ProgramExit.class) { System.exit(256); } }
                case "exit-from-thread" -> Check.join(Check.start("quitter", () -> System.exit(0)));
                case "halt" -> runtime.halt(0);
                default -> Check.start("last", () -> {
                    main.join();
                    Check.start("really last", () -> Check.print("an ordinary thread outlives main"));
                });
            }
        } finally {
            Check.print("finally");
        }
    }
}
