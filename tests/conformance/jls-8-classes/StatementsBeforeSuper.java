// A constructor may run statements, and assign its own fields, before it calls another (JLS 8.8.7).
// since: 25
// compilers: javac javac-bare
import java.util.function.IntSupplier;

public class StatementsBeforeSuper {
    static class Base {
        Base(int size) { Check.print("Base", size, "sees", this); }
    }

    static class Early extends Base {
        final long wide;
        final Object kept;
        int late = 7;

        Early(int size) {
            if (size < 0) throw new IllegalArgumentException("negative");
            long sum = 0;
            for (int i = 0; i <= size; i++) sum += i;
            wide = sum << 32;
            kept = new StringBuilder("kept ").append(size);
            System.gc(); // The object has no superclass part yet, and alone refers to the builder.
            super(size);
            Check.print("then", this);
        }

        Early(String text) {
            int size;
            try {
                size = Integer.parseInt(text);
            } catch (NumberFormatException e) {
                size = 0;
            } finally {
                Check.print("parsed", text);
            }
            this(size);
        }

        Early(Object lock, int start) {
            boolean held;
            synchronized (lock) {
                held = Thread.holdsLock(lock);
            }
            class Next implements IntSupplier { public int getAsInt() { return start + 1; } }
            IntSupplier twice = () -> 2 * new Next().getAsInt();
            this(held && !Thread.holdsLock(lock) ? twice.getAsInt() : -1);
        }

        @Override public String toString() { return wide + " " + kept + " " + late; }
    }

    record Range(int low, int high) {
        Range(int[] ends) {
            java.util.Arrays.sort(ends);
            this(ends[0], ends[1]);
        }
    }

    int outer = 5;

    class Inner extends Base {
        Inner() {
            outer++;
            super(outer);
        }

        @Override public String toString() { return "outer " + outer; }
    }

    public static void main(String[] args) {
        new Early(3);
        Check.attempt("refused", () -> new Early(-1));
        new Early("2");
        new Early("two");
        new Early(new Object(), 1);
        Check.print(new Range(new int[] {9, 4}));
        new StatementsBeforeSuper().new Inner();
    }
}
