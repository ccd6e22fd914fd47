// A thread from NEW to TERMINATED: states, start, join, groups, priorities, daemons and thread-locals.
import static java.lang.Thread.State.*;

import java.util.concurrent.locks.LockSupport;

public class ThreadLife {
    static volatile int stage;

    static void describe(Thread t) {
        Check.print(t.getName(), t.getState(), t.isAlive(), t.isDaemon(), t.getPriority(), t.getThreadGroup(), t.getStackTrace().length > 0);
    }

    public static void main(String[] args) throws Exception {
        Thread main = Thread.currentThread();
        describe(main);
        Check.print(main.getThreadGroup().getParent(), main.getContextClassLoader() == ThreadLife.class.getClassLoader(), Thread.activeCount(), new Thread().getName());

        Object lock = new Object();
        Thread thread = Check.thread("subject", () -> {
            stage = 1;
            while (stage == 1) {}
            synchronized (lock) { lock.wait(); }
            Check.attempt("sleep", () -> Thread.sleep(Long.MAX_VALUE));
            Check.attempt("join", main::join);
            Check.attempt("timed join", () -> main.join(3_600_000));
            while (!Thread.interrupted()) LockSupport.park();
        });
        thread.setPriority(3);
        describe(thread);
        thread.join();
        thread.start();
        Check.await(() -> stage == 1);
        describe(thread);
        Check.attempt("second start", thread::start);
        Check.attempt("setDaemon", () -> thread.setDaemon(true));
        thread.setPriority(Thread.MAX_PRIORITY);
        thread.setName("renamed \u00e9 with a name longer than Linux allows");
        synchronized (lock) {
            stage = 2;
            Check.await(thread, BLOCKED);
            describe(thread);
        }
        Check.await(thread, WAITING);
        thread.join(1);
        describe(thread);
        synchronized (lock) { lock.notify(); }
        for (Thread.State state : new Thread.State[] {TIMED_WAITING, WAITING, TIMED_WAITING, WAITING}) {
            Check.await(thread, state);
            thread.interrupt();
        }
        thread.join();
        describe(thread);
        Check.attempt("start after the end", thread::start);
        thread.interrupt();
        LockSupport.unpark(thread);
        Check.print("a dead thread keeps its flag:", thread.isInterrupted());

        Thread early = Check.thread("early", () -> Check.print("interrupted before its start:", Thread.interrupted()));
        early.interrupt();
        synchronized (early) {
            early.start();
            while (early.isAlive()) early.wait();
        }

        InheritableThreadLocal<String> inherited = new InheritableThreadLocal<>();
        ThreadLocal<String> local = ThreadLocal.withInitial(() -> "initial");
        inherited.set("inherited");
        local.set("main's");
        Check.join(Check.daemon("parent", () -> Check.print(inherited.get(), local.get(), new Thread().isDaemon())));

        ThreadGroup group = new ThreadGroup("group");
        for (long stackSize : new long[] {-1, 1, 1 << 26}) {
            Thread member = new Thread(group, () -> Check.print(group.activeCount(), Thread.currentThread().getThreadGroup()), "member", stackSize);
            member.start();
            member.join();
        }
        Check.print(group.activeCount());
    }
}
