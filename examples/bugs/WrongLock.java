/** The bug: each thread locks its own object, but the variable is static. */
class WrongLock {
    static int count;

    synchronized void bump() {
        count++;
    }

    public static void main(String[] args) throws Exception {
        Run.together(new WrongLock()::bump, new WrongLock()::bump);
        Run.check(count == 2, "an update was lost");
    }
}

/** The fix: a static synchronized method locks the class, which all share. */
class WrongLockFixed {
    static int count;

    static synchronized void bump() {
        count++;
    }

    public static void main(String[] args) throws Exception {
        Run.together(WrongLockFixed::bump, WrongLockFixed::bump);
        Run.check(count == 2, "an update was lost");
    }
}
