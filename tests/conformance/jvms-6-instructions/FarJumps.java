// goto_w and jsr_w across more than 32 KB, in both directions. The assembler chooses them for such distances.
// jars: asm
import static org.objectweb.asm.Opcodes.*;

import org.objectweb.asm.*;

public class FarJumps {
    static void subroutine(MethodVisitor code, Label start, int increment) {
        code.visitLabel(start);
        code.visitVarInsn(ASTORE, 1);
        code.visitIincInsn(0, increment);
        code.visitVarInsn(RET, 1);
    }

    public static void main(String[] args) throws Exception {
        ClassWriter writer = new ClassWriter(0);
        writer.visit(V1_5, ACC_PUBLIC, "Far", null, "java/lang/Object", null);
        MethodVisitor code = writer.visitMethod(ACC_PUBLIC | ACC_STATIC, "run", "(I)I", null, null);
        Label early = new Label(), late = new Label(), there = new Label(), back = new Label();
        code.visitJumpInsn(JSR, late);
        code.visitJumpInsn(GOTO, there);
        subroutine(code, early, 10);
        code.visitLabel(back);
        code.visitVarInsn(ILOAD, 0);
        code.visitInsn(IRETURN);
        for (int i = 0; i < 33_000; i++) code.visitInsn(NOP);
        subroutine(code, late, 100);
        code.visitLabel(there);
        code.visitJumpInsn(JSR, early);
        code.visitJumpInsn(GOTO, back);
        code.visitMaxs(1, 2);
        Check.print(new Check.Loader().define("Far", writer.toByteArray()).getMethod("run", int.class).invoke(null, 1));
    }
}
