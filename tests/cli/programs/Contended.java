import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/** Threads that nest, wait, time out, notify and interrupt, on a monitor and on a ReentrantLock. */
public class Contended {
    final ReentrantLock lock = new ReentrantLock();
    final Condition[] conditions = {lock.newCondition(), lock.newCondition()};

    synchronized void onMonitor(int round) throws InterruptedException {
        synchronized (this) {
            if (round % 3 == 0) wait(1);
            else if (round % 3 == 1) notify();
            else notifyAll();
        }
    }

    void onLock(int round) throws InterruptedException {
        if (!lock.tryLock(1, TimeUnit.MILLISECONDS)) return;
        lock.lock();
        try {
            if (round % 3 == 0) conditions[round % 2].await(1, TimeUnit.MILLISECONDS);
            else if (round % 3 == 1) conditions[round % 2].signal();
            else conditions[round % 2].signalAll();
        } finally {
            lock.unlock();
            lock.unlock();
        }
    }

    public static void main(String[] args) {
        Contended shared = new Contended();
        Thread[] threads = new Thread[6];
        for (int i = 0; i < threads.length; i++) {
            int id = i;
            threads[i] = new Thread(() -> {
                for (int round = id; round < Integer.parseInt(args[0]); round++) {
                    try {
                        shared.onMonitor(round);
                        shared.onLock(round);
                    } catch (InterruptedException expected) {
                        continue;
                    }
                    if (round % 7 == 0) threads[round % threads.length].interrupt();
                }
            });
        }
        for (Thread thread : threads) thread.start();
    }
}
