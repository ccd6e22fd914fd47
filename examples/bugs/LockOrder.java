/** The bug: two transfers in opposite directions take the same two locks in opposite orders. */
class LockOrder {
    final int number;
    int balance = 100;

    LockOrder(int number) {
        this.number = number;
    }

    void pay(LockOrder other) {
        synchronized (this) {
            synchronized (other) {
                balance--;
                other.balance++;
            }
        }
    }

    public static void main(String[] args) throws Exception {
        LockOrder a = new LockOrder(1), b = new LockOrder(2);
        Run.together(() -> a.pay(b), () -> b.pay(a));
    }
}

/** The fix: every thread takes the lock with the lower number first. */
class LockOrderFixed {
    final int number;
    int balance = 100;

    LockOrderFixed(int number) {
        this.number = number;
    }

    void pay(LockOrderFixed other) {
        synchronized (number < other.number ? this : other) {
            synchronized (number < other.number ? other : this) {
                balance--;
                other.balance++;
            }
        }
    }

    public static void main(String[] args) throws Exception {
        LockOrderFixed a = new LockOrderFixed(1), b = new LockOrderFixed(2);
        Run.together(() -> a.pay(b), () -> b.pay(a));
    }
}
