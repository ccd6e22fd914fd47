// JLS 14.19: every way out of a synchronized statement unlocks the object that was locked.
// compilers: javac8 javac11 javac17 ecj
public class SynchronizedStatement {
    static final Object a = new Object(), b = new Object();

    static String held() { return Thread.holdsLock(a) + "," + Thread.holdsLock(b); }

    static String leave(int how) {
        outer:
        for (int round = 0; round < 2; round++) {
            synchronized (a) {
                inner:
                try {
                    synchronized (b) {
                        if (how == 0) return "returned with " + held();
                        if (how == 1) break outer;
                        if (how == 2) continue;
                        if (how == 3) break inner;
                        if (how == 4) throw new IllegalStateException();
                        if (how == 5) throw new Error();
                    }
                } catch (IllegalStateException e) {
                    Check.print("  catch", held());
                } finally {
                    Check.print("  finally", held());
                }
            }
        }
        return "fell out";
    }

    public static void main(String[] args) throws Exception {
        for (int how = 0; how <= 6; how++) {
            int chosen = how;
            Check.show("way " + how, () -> leave(chosen));
            Check.print(held());
        }
        Object variable = a;
        synchronized (variable) {
            variable = b;
            Check.print("the variable changes:", held());
        }
        synchronized (variable) {}
        Check.print(held(), Check.isFree(a), Check.isFree(b));
    }
}
