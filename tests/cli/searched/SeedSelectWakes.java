// Interrupting and closing wake a thread in select, and closing wakes one that reads the program's own socket.
// options: --seed=1 --no-slow-threads
// status: 0
// says: interrupted\nClosedSelectorException\nSocketException\n
import java.net.*;
import java.nio.channels.Selector;
import java.util.concurrent.Callable;

public class SeedSelectWakes {
    static Thread blockIn(Callable<?> call) throws InterruptedException {
        Thread thread = new Thread(() -> {
            try {
                while (!Thread.interrupted()) call.call();
                System.out.println("interrupted");
            } catch (Exception e) {
                System.out.println(e.getClass().getSimpleName());
            }
        });
        thread.start();
        Thread.sleep(50);
        return thread;
    }

    public static void main(String[] args) throws Exception {
        Selector selector = Selector.open();
        Thread thread = blockIn(selector::select);
        thread.interrupt();
        thread.join();
        thread = blockIn(selector::select);
        selector.close();
        thread.join();

        ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        Socket socket = new Socket(server.getInetAddress(), server.getLocalPort());
        thread = blockIn(socket.getInputStream()::read);
        socket.close();
        thread.join();
    }
}
