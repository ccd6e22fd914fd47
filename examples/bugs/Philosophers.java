/** The bug: if all five pick up their left fork at once, none gets a right one. */
class Philosophers {
    static final Object[] forks = {new Object(), new Object(), new Object(), new Object(), new Object()};

    static void eat(int seat) {
        int left = seat, right = (seat + 1) % forks.length;
        synchronized (forks[left]) {
            synchronized (forks[right]) {
                System.out.println(seat + " eats");
            }
        }
    }

    public static void main(String[] args) throws Exception {
        Run.together(() -> eat(0), () -> eat(1), () -> eat(2), () -> eat(3), () -> eat(4));
    }
}

/** The fix: everyone picks up the fork with the lower number first. */
class PhilosophersFixed {
    static final Object[] forks = {new Object(), new Object(), new Object(), new Object(), new Object()};

    static void eat(int seat) {
        int left = seat, right = (seat + 1) % forks.length;
        synchronized (forks[Math.min(left, right)]) {
            synchronized (forks[Math.max(left, right)]) {
                System.out.println(seat + " eats");
            }
        }
    }

    public static void main(String[] args) throws Exception {
        Run.together(() -> eat(0), () -> eat(1), () -> eat(2), () -> eat(3), () -> eat(4));
    }
}
