// invokedynamic, dynamic constants and method-handle constants with bootstrap methods of our own (JVMS 5.4.3.5, 5.4.3.6).
// jars: asm
import static org.objectweb.asm.Opcodes.*;

import java.lang.invoke.*;
import java.lang.invoke.MethodHandles.Lookup;
import java.util.*;
import java.util.concurrent.*;
import java.util.function.Consumer;
import org.objectweb.asm.*;

public class DynamicLinking {
    static final String SELF = "DynamicLinking", OBJECT = "Ljava/lang/Object;", PREFIX = "(Ljava/lang/invoke/MethodHandles$Lookup;Ljava/lang/String;";
    static final Handle SITE = new Handle(H_INVOKESTATIC, SELF, "site", PREFIX + "Ljava/lang/invoke/MethodType;[" + OBJECT + ")" + OBJECT, false);
    static final Handle CONSTANT = new Handle(H_INVOKESTATIC, SELF, "constant", PREFIX + "Ljava/lang/Class;[" + OBJECT + ")" + OBJECT, false);
    static final MutableCallSite mutable = new MutableCallSite(returning("first"));
    static final VolatileCallSite changing = new VolatileCallSite(returning("first"));
    static final CyclicBarrier racers = new CyclicBarrier(3);
    public static int field = 7;
    public long own;

    static MethodHandle returning(Object value) { return MethodHandles.constant(Object.class, value); }

    public static Object site(Lookup caller, String name, MethodType type, Object... arguments) throws Exception {
        if (!name.equals("race")) Check.print("  linking", caller.lookupClass(), name, type, arguments);
        return switch (name) {
            case "mutable" -> mutable;
            case "volatile" -> changing;
            case "null" -> null;
            case "string" -> "no call site";
            case "mistyped" -> new ConstantCallSite(MethodHandles.constant(int.class, 1));
            case "exception" -> throw new Exception("from the bootstrap");
            case "error" -> throw new AssertionError("from the bootstrap");
            case "collect" -> new ConstantCallSite(MethodHandles.identity(Object[].class).asVarargsCollector(Object[].class).asType(type));
            case "race" -> new ConstantCallSite(returning(racers.await()));
            default -> new ConstantCallSite(returning(name));
        };
    }

    public static Object constant(Lookup caller, String name, Class<?> type, Object... arguments) {
        Check.print("  resolving", name, type, arguments);
        if (name.equals("exception")) throw new IllegalStateException("from the bootstrap");
        return arguments.length == 0 ? null : arguments[0];
    }

    static Check.Value assemble(Consumer<MethodVisitor> body) throws Exception {
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        writer.visit(V11, ACC_PUBLIC, "Dynamic", null, "java/lang/Object", null);
        MethodVisitor code = writer.visitMethod(ACC_PUBLIC | ACC_STATIC, "get", "()" + OBJECT, null, null);
        body.accept(code);
        code.visitInsn(ARETURN);
        code.visitMaxs(0, 0);
        Class<?> defined = new Check.Loader().define("Dynamic", writer.toByteArray());
        MethodHandle get = MethodHandles.publicLookup().findStatic(defined, "get", MethodType.methodType(Object.class));
        return () -> get.invokeExact();
    }

    static Consumer<MethodVisitor> call(String name, Object... arguments) {
        return code -> code.visitInvokeDynamicInsn(name, "()" + OBJECT, SITE, arguments);
    }

    static void twice(String label, Consumer<MethodVisitor> body) throws Exception {
        Check.Value value = assemble(body);
        Check.show(label, value);
        try {
            Check.print("  again:", value.get());
        } catch (Throwable t) {
            Check.print("  again:", t.getClass());
        }
    }

    static void load(String label, Object constant) throws Exception {
        twice(label, code -> code.visitLdcInsn(constant));
    }

    public static void main(String[] args) throws Throwable {
        twice("no arguments", call("plain"));
        twice("one int", call("plain", 1));
        twice("every kind of argument", call("plain", 1, 2L, 3f, 4d, "s", Type.getType("[I"), Type.getMethodType("(J)V"),
            new Handle(H_GETSTATIC, SELF, "field", "I", false), new ConstantDynamic("nested", "I", CONSTANT, 5)));
        twice("one null argument", call("plain", new ConstantDynamic("nothing", OBJECT, CONSTANT)));
        twice("each instruction links alone", call("shared").andThen(code -> code.visitInsn(POP)).andThen(call("shared")));
        twice("operands", code -> {
            for (Object operand : new Object[] {1, 1L << 40, 2.5f, 3.5, "s"}) code.visitLdcInsn(operand);
            code.visitInvokeDynamicInsn("collect", "(ZJFDLjava/lang/String;)" + OBJECT, SITE);
        });
        for (String fault : List.of("null", "string", "mistyped", "exception", "error")) twice(fault, call(fault));

        Check.Value first = assemble(call("mutable")), second = assemble(call("volatile"));
        Check.print(first.get(), second.get());
        mutable.setTarget(returning("second"));
        changing.setTarget(returning("second"));
        Check.print(first.get(), second.get());

        Check.Value raced = assemble(call("race"));
        Set<Object> winners = ConcurrentHashMap.newKeySet();
        Check.inThreads(3, () -> winners.add(raced.get()));
        Check.print("three bootstraps at once, winners:", winners.size());

        load("null constant", new ConstantDynamic("nothing", OBJECT, CONSTANT));
        load("constant", new ConstantDynamic("text", "Ljava/lang/String;", CONSTANT, "value"));
        load("mistyped constant", new ConstantDynamic("text", "Ljava/lang/String;", CONSTANT, 1));
        load("failing constant", new ConstantDynamic("exception", OBJECT, CONSTANT));
        for (Object[] primitive : new Object[][] {{"I", "Integer", -1}, {"J", "Long", 1L << 40}, {"F", "Float", 1.5f}, {"D", "Double", 7}}) {
            twice("primitive constant", code -> {
                String box = "java/lang/" + primitive[1];
                code.visitLdcInsn(new ConstantDynamic("number", (String) primitive[0], CONSTANT, primitive[2]));
                code.visitMethodInsn(INVOKESTATIC, box, "valueOf", "(" + primitive[0] + ")L" + box + ";", false);
            });
        }

        load("method type", Type.getMethodType("([[ILjava/lang/String;)D"));
        load("method type of a missing class", Type.getMethodType("(LMissing;)V"));
        load("getField", new Handle(H_GETFIELD, SELF, "own", "J", false));
        load("putField", new Handle(H_PUTFIELD, SELF, "own", "J", false));
        load("putStatic", new Handle(H_PUTSTATIC, SELF, "field", "I", false));
        load("invokeVirtual", new Handle(H_INVOKEVIRTUAL, "java/lang/String", "length", "()I", false));
        load("invokeSpecial", new Handle(H_INVOKESPECIAL, "java/lang/Object", "hashCode", "()I", false));
        load("newInvokeSpecial", new Handle(H_NEWINVOKESPECIAL, SELF, "<init>", "()V", false));
        load("invokeInterface", new Handle(H_INVOKEINTERFACE, "java/util/List", "size", "()I", true));
        for (Handle broken : List.of(new Handle(H_INVOKESTATIC, SELF, "missing", "()V", false), new Handle(H_GETSTATIC, SELF, "missing", "I", false),
                new Handle(H_GETSTATIC, SELF, "mutable", "Ljava/lang/invoke/MutableCallSite;", false))) {
            try {
                assemble(code -> code.visitLdcInsn(broken)).get();
            } catch (LinkageError e) {
                Check.print(broken, e.getClass());
            }
        }
    }
}
