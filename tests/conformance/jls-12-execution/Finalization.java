// JLS 12.6.1: an object is finalized once, and only if its constructors got as far as Object's.
import java.io.*;
import java.util.*;
import java.util.concurrent.ConcurrentSkipListMap;

public class Finalization {
    static final Map<String, Integer> finalized = new ConcurrentSkipListMap<>();

    static class Plain { Plain() {} }

    static class Noted extends Plain implements Cloneable, Serializable {
        String name;
        Noted(String name) { this.name = name; new Plain(); }
        Noted(int fails) { this(fail()); }
        Noted(long failsLater) { this("failed after super()"); fail(); }
        Noted copy() throws Exception { return (Noted) clone(); }
        protected void finalize() { finalized.merge(String.valueOf(name), 1, Integer::sum); }
    }

    static class Quiet extends Noted {
        Quiet(String name) { super(name); }
        protected void finalize() {}
    }

    static class LoudAgain extends Quiet {
        LoudAgain() { super("loud again"); }
        protected void finalize() { finalized.merge(name, 1, Integer::sum); }
    }

    static String fail() { throw new IllegalStateException(); }

    static void makeGarbage() throws Exception {
        Check.kind("a failing argument", () -> new Noted(fail()));
        Check.kind("a failure before super()", () -> new Noted(0));
        Check.kind("a failure after it", () -> new Noted(0L));
        new Quiet("quiet");
        new LoudAgain();
        new Noted("cloned").copy();
        Noted.class.getDeclaredConstructor(String.class).newInstance("reflected");
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        new ObjectOutputStream(bytes).writeObject(new Noted("serialized"));
        new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    }

    public static void main(String[] args) throws Exception {
        Check.join(Check.start("maker", Finalization::makeGarbage));
        for (int quietRounds = 0; quietRounds < 3; ) {
            System.gc();
            System.runFinalization();
            if (finalized.values().stream().mapToInt(n -> n).sum() >= 7) quietRounds++;
        }
        Check.print(finalized);
    }
}
