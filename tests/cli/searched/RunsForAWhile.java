// Time passes while busy threads take turns, so the sleeper gets to stop them.
// options: --explore=4 --must-end --no-slow-threads
// status: 0
public class RunsForAWhile {
    static volatile boolean running = true;
    static long count;

    public static void main(String[] args) throws Exception {
        for (int i = 0; i < 2; i++)
            new Thread(() -> { while (running) synchronized (RunsForAWhile.class) { count++; } }).start();
        Thread.sleep(5000);
        running = false;
    }
}
