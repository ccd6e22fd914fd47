// Closing or interrupting wakes a thread in accept or read. The socket is the program's own, on loopback.
// options: --seed=1 --no-slow-threads
// status: 0
// says: accept woke: true\n.*\nread woke: true
import java.net.*; import java.nio.*; import java.nio.channels.*;
public class SeedCloseWakes {
    public static void main(String[] a) throws Exception {
        ServerSocket s = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        Thread t = new Thread(() -> { try { s.accept(); } catch (Exception e) { System.out.println(e.getClass().getName()); } });
        t.setDaemon(true); t.start(); Thread.sleep(300); s.close(); t.join(3000);
        System.out.println("accept woke: " + !t.isAlive());
        Pipe p = Pipe.open();
        t = new Thread(() -> { try { p.source().read(ByteBuffer.allocate(1)); } catch (Exception e) { System.out.println(e.getClass().getName()); } });
        t.setDaemon(true); t.start(); Thread.sleep(300); t.interrupt(); t.join(3000);
        System.out.println("read woke: " + !t.isAlive());
    }
}
