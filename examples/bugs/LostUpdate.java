/** The bug: count++ is a read and then a write, and another thread can come between them. */
class LostUpdate {
    int count;

    void bump() {
        count++;
    }

    public static void main(String[] args) throws Exception {
        LostUpdate it = new LostUpdate();
        Run.together(it::bump, it::bump);
        Run.check(it.count == 2, "an update was lost");
    }
}

/** The fix: the monitor makes the two one step. */
class LostUpdateFixed {
    int count;

    synchronized void bump() {
        count++;
    }

    public static void main(String[] args) throws Exception {
        LostUpdateFixed it = new LostUpdateFixed();
        Run.together(it::bump, it::bump);
        Run.check(it.count == 2, "an update was lost");
    }
}
