/** The bug: wait may return although nobody called notify. */
class SpuriousWakeUp {
    String result;

    synchronized void await() throws InterruptedException {
        if (result == null) wait();
        Run.check(result != null, "woke with no result");
    }

    synchronized void finish() {
        result = "done";
        notify();
    }

    public static void main(String[] args) throws Exception {
        SpuriousWakeUp it = new SpuriousWakeUp();
        Run.together(it::await, it::finish);
    }
}

/** The fix: test the condition again after every wait. */
class SpuriousWakeUpFixed {
    String result;

    synchronized void await() throws InterruptedException {
        while (result == null) wait();
        Run.check(result != null, "woke with no result");
    }

    synchronized void finish() {
        result = "done";
        notify();
    }

    public static void main(String[] args) throws Exception {
        SpuriousWakeUpFixed it = new SpuriousWakeUpFixed();
        Run.together(it::await, it::finish);
    }
}
