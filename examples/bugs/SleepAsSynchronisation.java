/** The bug: a sleep only makes it likely that the other thread has finished. */
class SleepAsSynchronisation {
    static int result;

    public static void main(String[] args) throws Exception {
        Thread worker = new Thread(() -> result = 42, "worker");
        worker.start();
        Thread.sleep(100);
        Run.check(result == 42, "the worker had not finished");
    }
}

/** The fix: join makes it certain. */
class SleepAsSynchronisationFixed {
    static int result;

    public static void main(String[] args) throws Exception {
        Thread worker = new Thread(() -> result = 42, "worker");
        worker.start();
        worker.join();
        Run.check(result == 42, "the worker had not finished");
    }
}
