// Unsafe code is refused, by type checking (version 55) and by inference (version 49).
// jars: asm
import static org.objectweb.asm.Opcodes.*;

import java.util.function.Consumer;
import org.objectweb.asm.*;

public class Verification {
    static void verify(String label, String name, String descriptor, Consumer<MethodVisitor> body) {
        for (int version : new int[] {V1_5, V11}) {
            ClassWriter writer = new ClassWriter(0);
            writer.visit(version, ACC_PUBLIC, "Suspect", null, "java/lang/Object", null);
            MethodVisitor code = writer.visitMethod(name.equals("<init>") ? 0 : ACC_STATIC, name, descriptor, null, null);
            body.accept(code);
            code.visitMaxs(2, 2);
            Check.Loader loader = new Check.Loader();
            loader.define("Suspect", writer.toByteArray());
            Check.kind(label + " in " + version, () -> Class.forName("Suspect", true, loader));
        }
    }

    static void verify(String label, String descriptor, int... opcodes) {
        verify(label, "m", descriptor, code -> emit(code, opcodes));
    }

    static void emit(MethodVisitor code, int... opcodes) {
        for (int opcode : opcodes) code.visitInsn(opcode);
    }

    public static void main(String[] args) {
        verify("sound", "()I", ICONST_1, ICONST_2, IADD, IRETURN);
        verify("underflow", "()V", POP, RETURN);
        verify("overflow", "()V", ICONST_0, ICONST_0, ICONST_0, RETURN);
        verify("falls off the end", "()V", NOP);
        verify("int as float", "()F", ICONST_0, FRETURN);
        verify("wrong return", "()I", RETURN);
        verify("half a long", "()V", LCONST_0, POP, RETURN);
        verify("swaps a long", "()V", LCONST_0, SWAP, RETURN);
        verify("locks an int", "()V", ICONST_0, MONITORENTER, RETURN);
        verify("unlocks null", "()V", ACONST_NULL, MONITOREXIT, RETURN);
        verify("unset local", "m", "()I", c -> { c.visitVarInsn(ILOAD, 0); emit(c, IRETURN); });
        verify("local out of range", "m", "()V", c -> { emit(c, LCONST_0); c.visitVarInsn(LSTORE, 1); emit(c, RETURN); });
        verify("broken long", "m", "(J)J", c -> { emit(c, ICONST_0); c.visitVarInsn(ISTORE, 1); c.visitVarInsn(LLOAD, 0); emit(c, LRETURN); });
        verify("throws a string", "m", "()V", c -> { c.visitLdcInsn("s"); emit(c, ATHROW); });
        verify("string as number", "m", "()Ljava/lang/Number;", c -> { c.visitLdcInsn("s"); emit(c, ARETURN); });
        verify("string as any interface", "m", "()Ljava/lang/Runnable;", c -> { c.visitLdcInsn("s"); emit(c, ARETURN); });
        verify("wrong array", "m", "([J)I", c -> { c.visitVarInsn(ALOAD, 0); emit(c, ICONST_0, IALOAD, IRETURN); });
        verify("uninitialised", "m", "()Ljava/lang/Object;", c -> { c.visitTypeInsn(NEW, "java/lang/Object"); emit(c, ARETURN); });
        verify("no super call", "<init>", "()V", c -> emit(c, RETURN));
        verify("protected clone", "m", "(Ljava/lang/Object;)V", c -> {
            c.visitVarInsn(ALOAD, 0);
            c.visitMethodInsn(INVOKEVIRTUAL, "java/lang/Object", "clone", "()Ljava/lang/Object;", false);
            emit(c, RETURN);
        });
        verify("branch without a stack map", "m", "()V", c -> {
            Label end = new Label();
            c.visitJumpInsn(GOTO, end);
            c.visitLabel(end);
            emit(c, RETURN);
        });
        verify("stack grows in a loop", "m", "()V", c -> {
            Label top = new Label();
            c.visitLabel(top);
            c.visitFrame(F_NEW, 0, null, 0, null);
            emit(c, ICONST_0);
            c.visitJumpInsn(GOTO, top);
        });
        verify("subroutine", "m", "()V", c -> {
            Label subroutine = new Label();
            c.visitJumpInsn(JSR, subroutine);
            emit(c, RETURN);
            c.visitLabel(subroutine);
            c.visitVarInsn(ASTORE, 0);
            c.visitVarInsn(RET, 0);
        });
        verify("ret to an int", "m", "(I)V", c -> c.visitVarInsn(RET, 0));
    }
}
