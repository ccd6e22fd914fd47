// JLS 12.6 and java.lang.ref: what a collection clears, keeps, finalizes and enqueues.
// options: -Xmx32m
import java.lang.ref.*;
import java.util.*;
import java.util.concurrent.*;

public class References {
    static final BlockingQueue<String> events = new LinkedBlockingQueue<>();
    static volatile Object resurrected;
    static Object root;

    static class Phoenix {
        final int[] payload = {7};

        @Override
        @SuppressWarnings("deprecation")
        protected void finalize() {
            resurrected = this;
            events.add("finalized on " + Thread.currentThread().getName() + " with " + payload[0]);
            throw new IllegalStateException("ignored");
        }
    }

    static class Heir extends Phoenix implements Cloneable {
        Object copy() throws CloneNotSupportedException { return clone(); }
    }

    static Object waitedOn() throws InterruptedException {
        Object lock = new Object();
        synchronized (lock) { lock.wait(1); }
        return lock;
    }

    static void weak() throws Exception {
        ReferenceQueue<Object> queue = new ReferenceQueue<>();
        Object x = new Object();
        WeakReference<Object> weak = new WeakReference<>(x, queue);
        System.gc();
        Check.print("reachable:", weak.get() == x, weak.refersTo(x), queue.poll());
        x = null;
        System.gc();
        Check.print("dropped:", weak.get(), weak.refersTo(null), queue.remove() == weak, weak.enqueue());

        Object[] cycle = new Object[1];
        cycle[0] = new Object[] {cycle};
        weak = new WeakReference<>(cycle);
        root = cycle[0];
        cycle = null;
        System.gc();
        Check.print("held by a static:", weak.get() != null);
        root = null;
        System.gc();
        Check.print("a cycle:", weak.get());

        weak = new WeakReference<>(waitedOn());
        System.gc();
        Check.print("once waited on:", weak.get());

        weak = new WeakReference<>("interned, then dropped".concat("!").intern());
        System.gc();
        Check.print("interned:", weak.get());
    }

    static void soft() {
        SoftReference<byte[]> soft = new SoftReference<>(new byte[1000]);
        WeakReference<byte[]> weak = new WeakReference<>(soft.get());
        System.gc();
        Check.print("soft, with room to spare:", soft.get() != null, weak.get() != null);
        List<SoftReference<byte[]>> cache = new ArrayList<>();
        for (int i = 0; i < 200; i++) cache.add(new SoftReference<>(new byte[1 << 20]));
        Check.print("soft, under pressure:", cache.stream().anyMatch(r -> r.get() == null));
    }

    static void finalization() throws Exception {
        ReferenceQueue<Object> queue = new ReferenceQueue<>();
        Object x = new Phoenix();
        WeakReference<Object> weak = new WeakReference<>(x);
        PhantomReference<Object> phantom = new PhantomReference<>(x, queue);
        x = null;
        System.gc();
        Check.print(events.take(), weak.get(), phantom.get(), phantom.refersTo(resurrected));
        resurrected = null;
        while (queue.remove(10) == null) System.gc();
        Check.print("phantom at last; finalized again:", events.poll(), phantom.refersTo(null));

        makeTwins();
        System.gc();
        System.runFinalization();
        Check.print("a subclass and its clone:", events.take().isEmpty(), events.take().isEmpty());
    }

    static void makeTwins() throws Exception { new Heir().copy(); }

    public static void main(String[] args) throws Exception {
        weak();
        soft();
        finalization();

        Cleaner.create().register(new Object(), () -> events.add("cleaned"));
        String event;
        while ((event = events.poll(10, TimeUnit.MILLISECONDS)) == null) System.gc();
        Check.print(event);

        Map<Object, String> map = new WeakHashMap<>();
        map.put(args, "kept");
        for (int i = 0; i < 1000; i++) map.put(new int[1], "dropped");
        while (map.size() > 1) System.gc();
        Check.print(map.values(), args.length);
    }
}
