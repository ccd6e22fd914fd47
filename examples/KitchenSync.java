import java.util.Arrays;

/** A synchronized block, which compiles to monitorenter and monitorexit. Arguments: [THREADS [CALLS]]. */
public class KitchenSync {
    private static final int THREADS = 4;
    private static final int CALLS = 10_000;

    private int[] intArray = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9};

    void reverseOrder() {
        synchronized (this) {
            for (int low = 0, high = intArray.length - 1; low < high; low++, high--) {
                int kept = intArray[high];
                intArray[high] = intArray[low];
                intArray[low] = kept;
            }
        }
    }

    /** An even number of whole reversals restores the array. Without the lock, they overlap and lose elements. */
    public static void main(String[] args) throws InterruptedException {
        int threadCount = args.length > 0 ? Integer.parseInt(args[0]) : THREADS;
        int calls = args.length > 1 ? Integer.parseInt(args[1]) : CALLS;
        KitchenSync shared = new KitchenSync();
        System.out.println("before: " + Arrays.toString(shared.intArray));

        Thread[] threads = new Thread[threadCount];
        for (int i = 0; i < threadCount; i++) {
            threads[i] = new Thread(() -> {
                for (int call = 0; call < calls; call++) {
                    shared.reverseOrder();
                }
            }, "reverser-" + i);
            threads[i].start();
        }
        for (Thread thread : threads) {
            thread.join();
        }

        System.out.println(threadCount + " threads each called reverseOrder() " + calls + " times");
        System.out.println("after:  " + Arrays.toString(shared.intArray));
    }
}
