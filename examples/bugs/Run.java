/** What the examples share: running jobs in threads of their own, and checking a result. */
class Run {
    interface Job {
        void run() throws Exception;
    }

    /** Starts a thread for each job, and waits for them all. */
    static void together(Job... jobs) throws InterruptedException {
        Thread[] threads = new Thread[jobs.length];
        for (int i = 0; i < jobs.length; i++) {
            Job job = jobs[i];
            threads[i] = new Thread(() -> {
                try {
                    job.run();
                } catch (Exception e) {
                    throw new IllegalStateException(e);
                }
            }, "job-" + (i + 1));
            threads[i].start();
        }
        for (Thread thread : threads) thread.join();
    }

    static void check(boolean holds, String what) {
        if (!holds) throw new AssertionError(what);
    }
}
