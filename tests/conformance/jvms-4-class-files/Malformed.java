// Format checks (JVMS 4.8): every truncation, trailing bytes, and structures that break a rule.
// jars: asm
import static org.objectweb.asm.Opcodes.*;

import java.util.*;
import java.util.function.Consumer;
import org.objectweb.asm.*;

public class Malformed {
    static final String OBJECT = "java/lang/Object";

    static void define(String label, int access, String parent, String[] interfaces, Consumer<ClassWriter> members) {
        ClassWriter writer = new ClassWriter(0);
        writer.visit(V11, access, "Bad", null, parent, interfaces);
        members.accept(writer);
        Check.kind(label, () -> new Check.Loader().define("Bad", writer.toByteArray()));
    }

    static void members(String label, Consumer<ClassWriter> members) {
        define(label, ACC_ABSTRACT, OBJECT, null, members);
    }

    static void body(MethodVisitor code, int locals) {
        code.visitInsn(RETURN);
        code.visitMaxs(0, locals);
    }

    public static void main(String[] args) {
        byte[] good = Check.bytesOf("Check$Loader");
        Set<String> verdicts = new TreeSet<>();
        for (int length = 0; length < good.length; length++) {
            try {
                verdicts.add(new Check.Loader().define(null, Arrays.copyOf(good, length)).toString());
            } catch (LinkageError e) {
                verdicts.add(e.getClass().getName());
            }
        }
        Check.print("truncated:", verdicts);
        Check.kind("trailing byte", () -> new Check.Loader().define(null, Arrays.copyOf(good, good.length + 1)));
        for (int at : new int[] {0, 8, 10}) {
            byte[] damaged = good.clone();
            damaged[at] = 99;
            Check.kind("byte " + at + " changed", () -> new Check.Loader().define(null, damaged));
        }
        Check.kind("another name", () -> new Check.Loader().define("Other", good));

        define("final and abstract", ACC_FINAL | ACC_ABSTRACT, OBJECT, null, w -> {});
        define("interface, not abstract", ACC_INTERFACE, OBJECT, null, w -> {});
        define("interface with a superclass", ACC_INTERFACE | ACC_ABSTRACT, "java/lang/Number", null, w -> {});
        define("no superclass", 0, null, null, w -> {});
        define("extends an array", 0, "[I", null, w -> {});
        define("extends itself", 0, "Bad", null, w -> {});
        define("extends a final class", 0, "java/lang/String", null, w -> {});
        define("extends an interface", 0, "java/lang/Runnable", null, w -> {});
        define("implements a class", 0, OBJECT, new String[] {"java/lang/Number"}, w -> {});
        define("an interface twice", 0, OBJECT, new String[] {"java/lang/Cloneable", "java/lang/Cloneable"}, w -> {});
        members("a field twice", w -> { w.visitField(0, "f", "I", null, null); w.visitField(0, "f", "I", null, null); });
        members("one name, two types", w -> { w.visitField(0, "f", "I", null, null); w.visitField(0, "f", "J", null, null); });
        members("public and private", w -> w.visitField(ACC_PUBLIC | ACC_PRIVATE, "f", "I", null, null));
        members("final and volatile", w -> w.visitField(ACC_FINAL | ACC_VOLATILE, "f", "I", null, null));
        members("constant of another type", w -> w.visitField(ACC_STATIC, "f", "I", null, "text"));
        for (String name : new String[] {"", "a.b", "a;", "a b-c"}) members("field '" + name + "'", w -> w.visitField(0, name, "I", null, null));
        for (String type : new String[] {"V", "Q", "L;", "Ljava/lang/String", "II", "[".repeat(255) + "I", "[".repeat(256) + "I"})
            members("type of length " + type.length(), w -> w.visitField(0, "f", type, null, null));
        members("a method twice", w -> { w.visitMethod(ACC_NATIVE, "m", "()V", null, null); w.visitMethod(ACC_NATIVE, "m", "()V", null, null); });
        members("no code", w -> w.visitMethod(0, "m", "()V", null, null));
        members("abstract with code", w -> body(w.visitMethod(ACC_ABSTRACT, "m", "()V", null, null), 1));
        members("abstract and synchronized", w -> w.visitMethod(ACC_ABSTRACT | ACC_SYNCHRONIZED, "m", "()V", null, null));
        members("synchronized constructor", w -> body(w.visitMethod(ACC_SYNCHRONIZED, "<init>", "()V", null, null), 1));
        members("angle brackets", w -> w.visitMethod(ACC_NATIVE, "<m>", "()V", null, null));
        members("too few locals", w -> body(w.visitMethod(0, "m", "(J)V", null, null), 2));
        for (int count : new int[] {254, 255})
            members(count + " parameters and this", w -> w.visitMethod(ACC_NATIVE, "m", "(" + "I".repeat(count) + ")V", null, null));
        members("overrides a final method", w -> body(w.visitMethod(ACC_PUBLIC, "notify", "()V", null, null), 1));
    }
}
