// Conditional branches against zero, constants and each other, and both kinds of switch at their limits.
// compilers: javac ecj
public class Branches {
    static final int MIN = Integer.MIN_VALUE, MAX = Integer.MAX_VALUE;

    static int dense(int k) { switch (k) { case -2: return 1; case -1: case 0: return 2; case 2: return 3; default: return 4; } }
    static int lowest(int k) { switch (k) { case MIN: return 1; case MIN + 1: return 2; case MIN + 2: return 3; default: return 4; } }
    static int highest(int k) { switch (k) { case MAX - 2: return 1; case MAX - 1: return 2; case MAX: return 3; default: return 4; } }
    static int sparse(int k) { switch (k) { case MIN: return 1; case -1000: return 2; case 0: return 3; case 1000: return 4; case MAX: return 5; default: return 6; } }
    static int empty(int k) { switch (k) { default: return 9; } }

    /** The switches start at different offsets, so their padding differs. */
    static int padded(int k) {
        int sum = 0;
        switch (k) { case 0: sum++; case 1: sum++; case 2: sum++; }
        switch (-k) { case 0: sum += 10; case 1: sum += 10; case 2: sum += 10; }
        switch (~k) { case 0: sum += 100; case 1000: sum += 100; }
        switch (- ~k) { case 0: sum += 1000; case 1001: sum += 1000; }
        return sum;
    }

    public static void main(String[] args) {
        int[] values = {MIN, MIN + 2, MIN + 3, -1000, -3, -2, -1, 0, 1, 2, 3, 1000, MAX - 3, MAX - 1, MAX};
        for (int a : values) {
            Check.print(a, ":", a == 0, a != 0, a < 0, a >= 0, a > 0, a <= 0, dense(a), lowest(a), highest(a), sparse(a), empty(a), padded(a));
            Check.print(a == -1, a != 1000, a < 2, a >= MIN, a > 100000, a <= -1000, 2 < a, -2 >= a, (a & 1) == 0);
            for (int b : new int[] {MIN, -1, 1, MAX}) Check.print(a == b, a != b, a < b, a >= b, a > b, a <= b);
        }
        Object[] objects = {null, "a", new String("a")};
        for (Object a : objects)
            for (Object b : objects) Check.print(a == b, a != b, a == null, a != null);
    }
}
