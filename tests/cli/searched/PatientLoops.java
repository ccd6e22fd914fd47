// Each of these loops changes nothing that another thread could see, and yet ends.
// options: --explore=12
// status: 0
// says: ^syncvm: no failure in 12 schedules[^\n]*\n$
import java.lang.ref.WeakReference;
import java.util.concurrent.*;
import java.util.concurrent.atomic.AtomicInteger;

public class PatientLoops {
    static volatile boolean never, late, scheduled;

    public static void main(String[] args) throws Exception {
        new Thread(() -> { }).start();
        for (int tries = 0; tries < 500 && !never; tries++) Thread.sleep(1);
        long end = System.currentTimeMillis() + 1000;
        while (!never && System.currentTimeMillis() < end) Thread.sleep(1);
        while (!never && Math.random() > 0.002) Thread.yield();
        while (!never && new Object().hashCode() % 500 != 0) Thread.yield();
        var cards = new java.util.ArrayList<>(java.util.List.of(1, 2, 3, 4));
        for (int streak = 0; streak < 2; streak = cards.get(0) == 1 && cards.get(1) == 2 ? streak + 1 : 0)
            java.util.Collections.shuffle(cards);
        AtomicInteger count = new AtomicInteger();
        while (count.incrementAndGet() < 2000) continue;

        new Thread(() -> {
            try { Thread.sleep(30_000); } catch (InterruptedException e) { return; }
            late = true;
        }).start();
        while (!late) Thread.sleep(10);

        ScheduledExecutorService timer = Executors.newScheduledThreadPool(1);
        timer.scheduleAtFixedRate(() -> { }, 0, 100, TimeUnit.MILLISECONDS);
        timer.schedule(() -> scheduled = true, 60, TimeUnit.SECONDS);
        while (!scheduled) Thread.sleep(10);
        timer.shutdown();

        WeakReference<Object> weak = new WeakReference<>(new Object());
        while (weak.get() != null) {
            byte[] garbage = new byte[1000];
            Thread.sleep(1);
        }
    }
}
