// A thread gets a lock that others take again at once. The case hangs if it never does.
public class NoStarvation {
    static final Object lock = new Object();
    static int visits;
    static long work;

    public static void main(String[] args) throws Exception {
        Thread greedy = Check.start("greedy", () -> Check.inThreads(3, () -> {
            while (true) {
                synchronized (lock) {
                    if (visits == 20) return;
                    for (int i = 0; i < 200; i++) work++;
                }
            }
        }));
        for (long seen = 0; visits < 20; Thread.yield()) {
            synchronized (lock) {
                if (work > seen) visits++;
                seen = work;
            }
        }
        greedy.join();
        Check.print(visits);
    }
}
