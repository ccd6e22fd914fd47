/** The two ways out of a wait that nobody notifies. Both go through the lock. */
public class Patience {
    synchronized void waitTwice() {
        try {
            wait(1000);
            wait();
        } catch (InterruptedException e) {
            System.out.println("interrupted; holds the lock: " + Thread.holdsLock(this));
        }
    }

    public static void main(String[] args) throws InterruptedException {
        Thread waiter = new Thread(new Patience()::waitTwice, "waiter");
        waiter.start();
        Thread.sleep(2000);
        waiter.interrupt();
    }
}
