import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/** The bug: signal wakes one waiter, but the gate opens for all. */
class ConditionSignal {
    final ReentrantLock lock = new ReentrantLock();
    final Condition opened = lock.newCondition();
    boolean open;

    void pass() throws InterruptedException {
        lock.lock();
        try {
            while (!open) opened.await();
        } finally {
            lock.unlock();
        }
    }

    void open() {
        lock.lock();
        try {
            open = true;
            opened.signal();
        } finally {
            lock.unlock();
        }
    }

    public static void main(String[] args) throws Exception {
        ConditionSignal gate = new ConditionSignal();
        Run.together(gate::open, gate::pass, gate::pass);
    }
}

/** The fix: signalAll. */
class ConditionSignalFixed {
    final ReentrantLock lock = new ReentrantLock();
    final Condition opened = lock.newCondition();
    boolean open;

    void pass() throws InterruptedException {
        lock.lock();
        try {
            while (!open) opened.await();
        } finally {
            lock.unlock();
        }
    }

    void open() {
        lock.lock();
        try {
            open = true;
            opened.signalAll();
        } finally {
            lock.unlock();
        }
    }

    public static void main(String[] args) throws Exception {
        ConditionSignalFixed gate = new ConditionSignalFixed();
        Run.together(gate::open, gate::pass, gate::pass);
    }
}
