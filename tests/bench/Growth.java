import java.io.IOException;
import java.io.InputStream;

/** Growth workloads. `Growth NAME SIZE` runs one at that size and prints a checksum. */
public class Growth {
    /** Defined again and again, once by each loader. */
    public static class Sample {
        @Override
        public int hashCode() {
            return 1;
        }
    }

    static class Loader extends ClassLoader {
        Class<?> define(byte[] bytes) {
            return defineClass(null, bytes, 0, bytes.length);
        }
    }

    static final class Node {
        Node next;
        int value;
    }

    static int arrived;

    /** All are alive at once, waiting on one monitor. */
    static long threads(int count) throws InterruptedException {
        Object lock = new Object();
        Thread[] threads = new Thread[count];
        for (int i = 0; i < count; i++) {
            threads[i] = new Thread(() -> {
                synchronized (lock) {
                    if (++arrived == count) lock.notifyAll();
                    try {
                        while (arrived < count) lock.wait();
                    } catch (InterruptedException e) {
                        throw new AssertionError(e);
                    }
                }
            });
            threads[i].start();
        }
        for (Thread thread : threads) thread.join();
        return arrived;
    }

    /** Keeps one object of every four that it makes. */
    static long objects(int count) {
        Node list = null;
        for (int i = 0; i < 4 * count; i++) {
            Node node = new Node();
            node.value = i;
            node.next = list;
            if (i % 4 == 0) list = node;
        }
        long sum = 0;
        for (; list != null; list = list.next) sum += list.value;
        return sum;
    }

    static long classes(int count) throws IOException, ReflectiveOperationException {
        byte[] bytes;
        try (InputStream in = Growth.class.getResourceAsStream("Growth$Sample.class")) {
            bytes = in.readAllBytes();
        }
        Object[] instances = new Object[count];
        for (int i = 0; i < count; i++) instances[i] = new Loader().define(bytes).getConstructor().newInstance();
        long sum = 0;
        for (Object instance : instances) sum += instance.hashCode();
        return sum;
    }

    /** Two threads meet at each object, where the first waits for the second. The objects stay alive. */
    static long monitors(int count) throws InterruptedException {
        Node[] locks = new Node[count];
        for (int i = 0; i < count; i++) locks[i] = new Node();
        Runnable visitAll = () -> {
            for (Node lock : locks) {
                synchronized (lock) {
                    lock.value++;
                    lock.notify();
                    try {
                        while (lock.value < 2) lock.wait();
                    } catch (InterruptedException e) {
                        throw new AssertionError(e);
                    }
                }
            }
        };
        Thread partner = new Thread(visitAll);
        partner.start();
        visitAll.run();
        partner.join();
        long sum = 0;
        for (Node lock : locks) sum += lock.value;
        return sum;
    }

    public static void main(String[] args) throws Exception {
        int size = Integer.parseInt(args[1]);
        System.out.println(switch (args[0]) {
            case "threads" -> threads(size);
            case "objects" -> objects(size);
            case "classes" -> classes(size);
            case "monitors" -> monitors(size);
            default -> throw new IllegalArgumentException(args[0]);
        });
    }
}
