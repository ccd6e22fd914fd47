// main can wait for ever while a daemon timer ticks.
// options: --explore=200
// status: 3
// says: In other schedules it ends.\n  "main" waits.*\n.*CountDownLatch.await.*\n.*HangWithHeartbeat.main
import java.util.*;
import java.util.concurrent.*;

public class HangWithHeartbeat {
    static volatile CountDownLatch waiter;
    static volatile boolean done;
    public static void main(String[] args) throws Exception {
        new Timer(true).schedule(new TimerTask() { public void run() { } }, 1000, 1000);
        new Thread(() -> { done = true; if (waiter != null) waiter.countDown(); }).start();
        if (!done) { waiter = new CountDownLatch(1); waiter.await(); }
    }
}
