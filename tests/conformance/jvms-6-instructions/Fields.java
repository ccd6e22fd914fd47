// Static, instance and volatile fields of every type keep their value and leave their neighbours alone.
public class Fields {
    static class Base {
        byte b; long l; boolean z; Object o; short s;
        int hidden = 1;
    }

    static class Plain extends Base {
        char c; double d; byte b2; float f; int i;
        int hidden = 2;

        void print() { Check.print(b, l, z, o, s, (int) c, d, b2, f, i, hidden, super.hidden); }
    }

    static class Volatile {
        volatile byte b; volatile long l; volatile boolean z; volatile Object o; volatile short s;
        volatile char c; volatile double d; volatile float f; volatile int i;

        void print() { Check.print(b, l, z, o, s, (int) c, d, f, i); }
    }

    static byte b; static long l; static boolean z; static Object o; static short s;
    static char c; static double d; static float f; static int i;
    static volatile byte vb; static volatile long vl; static volatile char vc; static volatile double vd; static volatile Object vo;

    static void printStatics() { Check.print(b, l, z, o, s, (int) c, d, f, i, vb, vl, (int) vc, vd, vo); }

    public static void main(String[] args) {
        Plain p = new Plain();
        Volatile v = new Volatile();
        p.print();
        v.print();
        printStatics();
        for (long n : new long[] {-1, 0x8000_0001_8000_8080L, 0, 0x7f}) {
            p.b = v.b = b = vb = (byte) n;
            p.l = v.l = l = vl = n;
            p.z = v.z = z = n < 0;
            p.o = v.o = o = vo = n;
            p.s = v.s = s = (short) n;
            p.c = v.c = c = vc = (char) n;
            p.d = v.d = d = vd = n;
            p.f = v.f = f = n;
            p.i = v.i = i = (int) n;
            p.print();
            v.print();
            printStatics();
            Check.print(p.b++, ++p.s, (int) p.c--, p.l++, v.i--, l++, p.d--, p.b, p.b2);
        }
    }
}
