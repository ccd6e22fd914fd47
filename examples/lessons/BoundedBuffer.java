/** A buffer of one slot, with two consumers and a producer. */
public class BoundedBuffer {
    private Integer slot;

    synchronized void put(int value) throws InterruptedException {
        while (slot != null) wait();
        slot = value;
        notifyAll();
    }

    synchronized int take() throws InterruptedException {
        while (slot == null) wait();
        int value = slot;
        slot = null;
        notifyAll();
        return value;
    }

    void consume() {
        try {
            System.out.println(Thread.currentThread().getName() + " took " + take());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    public static void main(String[] args) throws InterruptedException {
        BoundedBuffer buffer = new BoundedBuffer();
        new Thread(buffer::consume, "ann").start();
        Thread.sleep(100); // the sleeps only keep the trace easy to read
        new Thread(buffer::consume, "bob").start();
        Thread.sleep(100);
        buffer.put(1);
        Thread.sleep(100);
        buffer.put(2);
    }
}
