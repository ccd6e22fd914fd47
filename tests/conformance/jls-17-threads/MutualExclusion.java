// No update is lost under contention, however the lock is taken and however it changes hands.
public class MutualExclusion {
    long count;
    static long staticCount;

    synchronized void method() { count++; }
    static synchronized void staticMethod() { staticCount++; }
    synchronized void throwing() { count++; throw SHARED; }
    static final RuntimeException SHARED = new RuntimeException();

    public static void main(String[] args) throws Exception {
        for (int threads : new int[] {2, 16}) {
            MutualExclusion shared = new MutualExclusion();
            Check.inThreads(threads, () -> {
                for (int i = 0; i < 10_000; i++) {
                    shared.method();
                    staticMethod();
                    synchronized (shared) {
                        long seen = shared.count;
                        if (i % 1000 == 0) Thread.yield();
                        shared.method();
                        shared.count = seen + 2;
                    }
                    try { shared.throwing(); } catch (RuntimeException expected) { continue; }
                }
            });
            Check.print(threads, shared.count, staticCount);
        }

        // Objects that one thread has used alone are then fought over, hashed and collected around.
        MutualExclusion[] fresh = new MutualExclusion[20_000];
        for (int i = 0; i < fresh.length; i++) {
            fresh[i] = new MutualExclusion();
            for (int j = 0; j < 3; j++) fresh[i].method();
        }
        Thread hasher = Check.start("hasher", () -> { for (Object o : fresh) o.hashCode(); System.gc(); });
        Thread rivals = Check.start("rivals", () -> Check.inThreads(3, () -> { for (MutualExclusion o : fresh) o.method(); }));
        for (MutualExclusion o : fresh) o.method();
        Check.join(hasher, rivals);
        Check.print(java.util.Arrays.stream(fresh).allMatch(o -> o.count == 7));

        // The first owner is dead, asleep, or spinning when the second arrives.
        MutualExclusion ofDead = new MutualExclusion(), ofSleeper = new MutualExclusion(), ofSpinner = new MutualExclusion();
        Check.join(Check.start("dead", ofDead::method));
        Thread sleeper = Check.startUntil(Thread.State.TIMED_WAITING, "sleeper", () -> { ofSleeper.method(); Thread.sleep(Long.MAX_VALUE); });
        Thread spinner = Check.start("spinner", () -> { ofSpinner.method(); used = true; while (!stop) {} });
        Check.await(() -> used);
        for (MutualExclusion o : new MutualExclusion[] {ofDead, ofSleeper, ofSpinner}) o.method();
        stop = true;
        sleeper.interrupt();
        Check.join(sleeper, spinner);
        Check.print(ofDead.count, ofSleeper.count, ofSpinner.count);
    }

    static volatile boolean used, stop;
}
