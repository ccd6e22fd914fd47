// Child processes, standard input, and signals that the program sends to itself. SIGTERM runs the hooks and gives 143.
// stdin: 12 30
// stdin: café
// status: 143
import java.util.*;
import java.util.concurrent.*;
import sun.misc.Signal;

public class ProcessesAndSignals {
    public static void main(String[] args) throws Exception {
        Scanner input = new Scanner(System.in);
        Check.print(input.nextInt() + input.nextInt(), input.next(), input.hasNext(), System.in.read());

        ProcessBuilder builder = new ProcessBuilder("sh", "-c", "read line; echo $line $EXTRA; echo oops >&2; exit 3");
        builder.environment().put("EXTRA", "there");
        Process child = builder.start();
        try (var toChild = child.outputWriter()) { toChild.write("hello\n"); }
        Check.print(child.inputReader().readLine(), child.errorReader().readLine(), child.waitFor());
        Check.kind("no such program", () -> new ProcessBuilder("./missing").start());
        Process cat = new ProcessBuilder("cat").start();
        Check.print(cat.isAlive(), cat.waitFor(1, TimeUnit.MILLISECONDS), cat.toHandle().parent().get().equals(ProcessHandle.current()));
        cat.toHandle().destroy();
        Check.print("a child can be terminated:", cat.onExit().get().exitValue());
        Check.kind("a closed pipe is an exception", () -> { cat.getOutputStream().write(new byte[1 << 20]); cat.getOutputStream().flush(); });

        BlockingQueue<String> received = new LinkedBlockingQueue<>();
        Signal.handle(new Signal("USR1"), signal -> received.add(signal + " on " + Thread.currentThread().getName()));
        Signal.raise(new Signal("USR1"));
        Check.print(received.take());
        Check.kind("unknown signal", () -> new Signal("NOPE"));
        Check.kind("a signal that cannot be caught", () -> Signal.handle(new Signal("KILL"), signal -> {}));

        Runtime.getRuntime().addShutdownHook(new Thread(() -> Check.print("the hook runs")));
        new ProcessBuilder("sh", "-c", "kill -TERM " + ProcessHandle.current().pid()).start();
        Thread.sleep(Long.MAX_VALUE);
    }
}
