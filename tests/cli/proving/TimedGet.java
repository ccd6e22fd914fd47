import java.util.concurrent.*;

/** FutureTask keeps the time at which a wait began, where the rest of the library keeps a deadline. */
class TimedGet {
    static int timeouts;

    public static void main(String[] args) throws Exception {
        FutureTask<Integer> task = new FutureTask<>(() -> 1);
        Jobs.together(() -> {
            try {
                task.get(10, TimeUnit.MILLISECONDS);
            } catch (TimeoutException e) {
                timeouts = 1;
            }
        }, task::run);
        System.out.print(timeouts);
    }
}
