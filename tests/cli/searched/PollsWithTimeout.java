// The consumer's timed waits go on for ever once an item has been lost.
// options: --explore
// status: 3
// says: nothing is left to change what they read
import java.util.concurrent.*;

public class PollsWithTimeout {
    static int sent;

    public static void main(String[] args) throws Exception {
        CountDownLatch second = new CountDownLatch(1);
        for (int i = 0; i < 2; i++) new Thread(() -> { if (++sent == 2) second.countDown(); }).start();
        while (!second.await(1, TimeUnit.SECONDS)) continue;
    }
}
