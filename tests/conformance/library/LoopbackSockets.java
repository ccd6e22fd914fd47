// Sockets that this program opens to itself. A thread blocked in one holds up neither a collection nor an interrupt.
import java.net.*;
import java.nio.ByteBuffer;
import java.nio.channels.*;

public class LoopbackSockets {
    static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    static void awaitNative(Thread thread, String method) {
        Check.await(() -> {
            StackTraceElement[] stack = thread.getStackTrace();
            return stack.length > 0 && stack[0].isNativeMethod() && stack[0].getMethodName().startsWith(method);
        });
    }

    public static void main(String[] args) throws Exception {
        try (ServerSocket server = new ServerSocket(0, 1, LOOPBACK)) {
            Thread echo = Check.start("echo", () -> { try (Socket s = server.accept()) { s.getInputStream().transferTo(s.getOutputStream()); } });
            awaitNative(echo, "accept");
            System.gc();
            Check.print("in accept:", echo.getState());
            try (Socket client = new Socket(LOOPBACK, server.getLocalPort())) {
                client.setSoTimeout(1);
                Check.show("nothing yet", () -> client.getInputStream().read());
                client.setSoTimeout(0);
                client.getOutputStream().write("echoed".getBytes());
                client.shutdownOutput();
                Check.print(new String(client.getInputStream().readAllBytes()));
            }
            echo.join();
            Thread closed = Check.start("closed", () -> Check.kind("closed while accepting", server::accept));
            awaitNative(closed, "accept");
            server.close();
            closed.join();
        }

        try (ServerSocketChannel server = ServerSocketChannel.open().bind(new InetSocketAddress(LOOPBACK, 0)); Selector selector = Selector.open();
             SocketChannel client = SocketChannel.open(server.getLocalAddress()); SocketChannel served = server.accept()) {
            served.configureBlocking(false).register(selector, SelectionKey.OP_READ);
            Check.print(selector.selectNow(), client.write(ByteBuffer.allocate(3)), selector.select(), served.read(ByteBuffer.allocateDirect(8)));
            Thread reader = Check.start("reader", () -> Check.kind("interrupted while reading", () -> client.read(ByteBuffer.allocate(1))));
            awaitNative(reader, "read");
            reader.interrupt();
            reader.join();
        }

        try (DatagramSocket socket = new DatagramSocket(0, LOOPBACK)) {
            socket.send(new DatagramPacket(new byte[] {1, 2}, 2, socket.getLocalSocketAddress()));
            DatagramPacket packet = new DatagramPacket(new byte[3], 3);
            socket.receive(packet);
            Check.print(packet.getLength(), packet.getData());
        }
    }
}
