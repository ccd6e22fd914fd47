import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/** The one-slot buffer again, with a wait set for consumers and another for producers. */
public class TwoConditions {
    private final ReentrantLock lock = new ReentrantLock();
    private final Condition filled = lock.newCondition(), emptied = lock.newCondition();
    private Integer slot;

    void put(int value) {
        lock.lock();
        try {
            while (slot != null) emptied.awaitUninterruptibly();
            slot = value;
            filled.signal();
        } finally {
            lock.unlock();
        }
    }

    void take() {
        lock.lock();
        try {
            while (slot == null) filled.awaitUninterruptibly();
            System.out.println(Thread.currentThread().getName() + " took " + slot);
            slot = null;
            emptied.signal();
        } finally {
            lock.unlock();
        }
    }

    public static void main(String[] args) throws InterruptedException {
        TwoConditions buffer = new TwoConditions();
        new Thread(buffer::take, "ann").start();
        Thread.sleep(100); // the sleeps only keep the trace easy to read
        new Thread(buffer::take, "bob").start();
        Thread.sleep(100);
        buffer.put(1);
        Thread.sleep(100);
        buffer.put(2);
    }
}
