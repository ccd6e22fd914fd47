// instanceof and checkcast for classes, interfaces and arrays. Each site meets many classes, twice.
import java.io.Serializable;

public class TypeChecks {
    interface I {}
    interface J extends I {}
    static class C0 {}
    static class C1 extends C0 {} static class C2 extends C1 {} static class C3 extends C2 implements J {}
    static class C4 extends C3 {} static class C5 extends C4 {} static class C6 extends C5 {} static class C7 extends C6 {}
    static class C8 extends C7 {} static class C9 extends C8 {} static class C10 extends C9 {} static class C11 extends C10 {}
    static class C12 extends C11 {} static class C13 extends C12 {} static class C14 extends C13 {} static class C15 extends C14 {}
    static class C16 extends C15 {} static class C17 extends C16 {} static class Cousin extends C16 {}

    public static void main(String[] args) {
        Object[] values = {null, new Object(), "s", new C0(), new C3(), new C8(), new C17(), new Cousin(), new int[0], new int[0][],
            new byte[0], new boolean[0], new Object[0], new I[0], new J[0][], new C17[0], new String[0][][]};
        for (int round = 0; round < 2; round++) {
            for (Object o : values) {
                Check.print(o instanceof Object, o instanceof C0, o instanceof C8, o instanceof C16, o instanceof C17, o instanceof I,
                    o instanceof J, o instanceof Cloneable, o instanceof Serializable, o instanceof int[], o instanceof byte[],
                    o instanceof Object[], o instanceof Object[][], o instanceof Cloneable[], o instanceof I[], o instanceof I[][],
                    o instanceof C9[], o instanceof Serializable[][]);
                try { Check.print((C17) o == o); } catch (ClassCastException e) { Check.print(e); }
                try { Check.print((I) o == o); } catch (ClassCastException e) { Check.print(e); }
                try { Check.print((Object[]) o == o); } catch (ClassCastException e) { Check.print(e); }
                try { Check.print((int[]) o == o); } catch (ClassCastException e) { Check.print(e); }
            }
        }
    }
}
