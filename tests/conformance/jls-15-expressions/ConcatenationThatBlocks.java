// A virtual thread that blocks in toString gives up its carrier. Older compilers leave that call to the call site.
// since: 21
// jars: asm
// options: -Djdk.virtualThreadScheduler.parallelism=1 -Djdk.virtualThreadScheduler.maxPoolSize=1
import java.lang.invoke.*;
import java.util.concurrent.CompletableFuture;
import org.objectweb.asm.*;

public class ConcatenationThatBlocks implements Opcodes {
    static MethodHandle quote() throws Exception {
        String shape = "(Ljava/lang/Object;)Ljava/lang/String;";
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        writer.visit(V11, ACC_PUBLIC, "Quoter", null, "java/lang/Object", null);
        MethodVisitor code = writer.visitMethod(ACC_PUBLIC | ACC_STATIC, "quote", shape, null, null);
        code.visitVarInsn(ALOAD, 0);
        code.visitInvokeDynamicInsn("quote", shape, new Handle(H_INVOKESTATIC, "java/lang/invoke/StringConcatFactory",
            "makeConcatWithConstants", MethodType.methodType(CallSite.class, MethodHandles.Lookup.class, String.class,
                MethodType.class, String.class, Object[].class).descriptorString(), false), "<\1>");
        code.visitInsn(ARETURN);
        code.visitMaxs(0, 0);
        Class<?> quoter = MethodHandles.lookup().defineClass(writer.toByteArray());
        return MethodHandles.lookup().findStatic(quoter, "quote", MethodType.methodType(String.class, Object.class));
    }

    public static void main(String[] args) throws Throwable {
        MethodHandle quote = quote();
        CompletableFuture<String> text = new CompletableFuture<>();
        Object slow = new Object() {
            @Override public String toString() { return text.join(); }
        };
        Thread first = Thread.startVirtualThread(Check.thread("first", () -> Check.print((String) quote.invoke(slow)))::run);
        Check.await(first, Thread.State.WAITING);
        Check.join(Thread.startVirtualThread(() -> text.complete("late")), first);
        Check.print((String) quote.invoke(slow));
    }
}
