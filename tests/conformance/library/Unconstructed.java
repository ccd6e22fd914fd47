// Serialisers make objects without running their constructors. The VM's own code must survive such a string.
import sun.reflect.ReflectionFactory;

public class Unconstructed {
    public static void main(String[] args) throws Exception {
        String bare = (String) ReflectionFactory.getReflectionFactory()
            .newConstructorForSerialization(String.class, Object.class.getConstructor()).newInstance();
        Object wrapper = new Object() {
            @Override public String toString() { return bare; }
        };
        Check.kind("concatenated", () -> Check.print("<" + bare + ">"));
        Check.kind("from toString", () -> Check.print("<" + wrapper + ">"));
        Check.kind("as a class name", () -> Class.forName(bare));
        Check.kind("as a thread's name", () -> Check.join(Check.start(bare, () -> { })));
    }
}
