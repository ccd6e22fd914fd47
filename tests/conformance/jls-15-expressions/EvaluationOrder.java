// JLS 15.7: an operand keeps the value that it had, although its variable changes before the operator runs.
// compilers: javac ecj
public class EvaluationOrder {
    int field;
    static int counter;
    static int[] shared;

    static int bump() { return ++counter; }
    static int replaceShared() { shared = new int[] {100, 200}; return 1; }
    static String list(long a, long b, long c) { return a + " " + b + " " + c; }
    static int clobber(int a, int b) { a += 100; b += a; return b; }

    public static void main(String[] args) {
        int i = 2, j;
        Check.print(i + (i = 3) * i, i++ + i++ * i--, i - ++i, i = i++, i += i += i = 1, i);
        j = i + (i += 5) + i;
        i = j - (j = i);
        Check.print(i, j, list(i, i++, i), list(j, j = 0, j), clobber(i, i) + i, i < ++i, i == i--, i << (i = 2));
        long l = 1L << 40;
        double d = 1.5;
        Check.print(l + (l = 1) + l, l++ - l--, list(l, l <<= 33, l), d * (d = 4) - d++, d);
        Check.print(i + (j == 0 ? i = 50 : i++) + i, i + (j != 0 ? 1 : i++) + i, i + (j == 0 && (i = 0) == 0 ? i : -1));
        Check.print(counter + bump() + counter, counter += bump(), counter);

        int[] a = {1, 2, 3, 0}, b = {9, 8, 7, 6}, first = a;
        i = 0;
        a[i] = i = 2;
        a[i++] += a[i--]++ + i;
        a[a[3]] = a[3] = 3;
        Check.print(a, i, a[(a = b)[3] - 6], first);
        a = first;
        a[0] = (a = b)[1];
        shared = first;
        shared[replaceShared()] += 5;
        Check.print(first, b, shared);

        EvaluationOrder x = new EvaluationOrder(), y = new EvaluationOrder(), z = x;
        z.field = (z = y).field + 1;
        Check.print(x.field, y.field, z == (z = x), x.field + (x.field = 10) + x.field++);

        byte small = 127; char letter = 'a'; short mid = -1;
        small += 1; letter *= 1.1; mid >>>= 4; i = 7; i /= 0.5; l = 1; l -= 1.5f;
        Check.print(small, letter, mid, i, l);
        Integer boxed = 127, same = boxed++;
        Check.print(boxed, same, same == Integer.valueOf(127), true ? 1 : 'a', true ? (Object) 1 : 2.0, true ? boxed : 2.0);

        int[] none = null;
        counter = 0;
        Check.kind("the right side runs before the null check", () -> none[bump()] = bump());
        Check.kind("but not in a compound assignment", () -> none[bump()] += bump());
        Check.kind("arguments run before the receiver's check", () -> ((String) null).substring(bump(), bump()));
        Check.print(counter);

        int previous = 0, current = 1, steps = 0;
        while (steps++ < 10) current = previous + (previous = current);
        Check.print(previous, current, steps);
    }
}
