// Interrupts, timeouts, notifications, hashes, thread dumps and collections, all at once on a few monitors.
// options: -Xmx32m
import java.util.*;

public class LoadStorm {
    static final class Room {
        final int hash = System.identityHashCode(this);
        Thread inside;
        int visits, intrusions;

        void occupy() {
            if (inside != null || hashCode() != hash) intrusions++;
            inside = Thread.currentThread();
            visits++;
            if (new byte[visits % 4096].length % 64 == 0) Thread.yield();
            if (inside != Thread.currentThread()) intrusions++;
            inside = null;
        }

        synchronized void visit(int kind) {
            occupy();
            try {
                synchronized (this) {
                    if (kind == 0) wait(1);
                    else if (kind == 1) wait();
                    else if (kind == 2) notifyAll();
                    else notify();
                }
            } catch (InterruptedException e) {
                notify();
            }
            occupy();
        }
    }

    public static void main(String[] args) throws Exception {
        Room[] rooms = {new Room(), new Room(), new Room()};
        Thread[] workers = new Thread[8];
        Arrays.setAll(workers, id -> Check.start("worker", () -> {
            Random random = new Random(id);
            for (int i = 0; i < 3000; i++) rooms[random.nextInt(3)].visit(random.nextInt(8));
        }));
        for (int round = 0; Arrays.stream(workers).anyMatch(Thread::isAlive); round++) {
            workers[round % workers.length].interrupt();
            if (round % 101 == 0) Thread.getAllStackTraces();
            if (round % 503 == 0) System.gc();
            java.util.concurrent.locks.LockSupport.parkNanos(20_000);
        }
        for (Room room : rooms) Check.print(room.visits, room.intrusions);
    }
}
