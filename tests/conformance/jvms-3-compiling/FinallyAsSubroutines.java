// ecj for Java 1.3 compiles finally with jsr and ret, and class literals with Class.forName.
// compilers: ecj1.3
public class FinallyAsSubroutines {
    static final Object lock = new Object();
    static StringBuffer log = new StringBuffer();

    static long leave(int how) {
        for (int round = 0; round < 2; round++) {
            try {
                synchronized (lock) {
                    try {
                        if (how == 0) return 1L << 40;
                        if (how == 1) continue;
                        if (how == 2) break;
                        if (how > 2) throw new IllegalStateException("how " + how);
                    } finally {
                        log.append(" inner");
                        try {
                            if (how == 4) throw new ArithmeticException();
                        } catch (ArithmeticException e) {
                            log.append(" caught in finally");
                        } finally {
                            System.gc();
                        }
                        if (how == 5) continue;
                    }
                }
            } finally {
                log.append(" outer");
                if (how == 6) return 6;
            }
        }
        return -1;
    }

    public static void main(String[] args) {
        for (int how = -1; how <= 6; how++) {
            log.setLength(0);
            try {
                System.out.print(leave(how));
            } catch (RuntimeException e) {
                System.out.print(e);
            }
            System.out.println(log + " " + Thread.holdsLock(lock));
        }
        System.out.println(FinallyAsSubroutines.class);
    }
}
