// Virtual threads, some of them pinned, race platform threads through enters, timed waits, notifications and
// interrupts, while their stacks are read. No increment may be lost, and every thread must end.
// since: 25
// args: 300
import java.util.*;
import java.util.concurrent.*;

public class LoadVirtualMonitors {
    static final Object lock = new Object();
    static int count;

    static void round(int number) {
        synchronized (lock) {
            int seen = count;
            if (number % 3 == 0 && Thread.currentThread().isVirtual())
                Thread.yield();
            count = seen + 1;
            try {
                if (number % 4 == 0)
                    lock.wait(1);
                else if (number % 4 == 1)
                    lock.notify();
            } catch (InterruptedException expected) {
                if (!Thread.holdsLock(lock))
                    throw new AssertionError("the lock did not come back");
            }
        }
    }

    /** A class loader runs under a call from C, which pins. */
    static void pinned(Runnable work) {
        try {
            Class.forName("Absent", false, new ClassLoader() {
                @Override
                protected Class<?> findClass(String name) throws ClassNotFoundException {
                    work.run();
                    throw new ClassNotFoundException(name);
                }
            });
        } catch (ClassNotFoundException expected) { }
    }

    public static void main(String[] args) throws Exception {
        System.setProperty("jdk.virtualThreadScheduler.parallelism", "4");
        Runnable work = () -> {
            for (int number = 0; number < Integer.parseInt(args[0]); number++)
                round(number);
        };
        List<Thread> threads = new ArrayList<>();
        for (int i = 0; i < 20; i++)
            threads.add(i < 2 ? Thread.ofPlatform().start(work) : Thread.startVirtualThread(i < 5 ? () -> pinned(work) : work));
        for (Random random = new Random(1); threads.stream().anyMatch(Thread::isAlive); Thread.yield()) {
            Thread victim = threads.get(random.nextInt(threads.size()));
            victim.getStackTrace();
            if (random.nextInt(8) == 0)
                victim.interrupt();
        }
        Check.print(count);
    }
}
