// Every form of pop, dup and swap, on values of both categories. The values come from constants, locals and results.
// jars: asm
import static org.objectweb.asm.Opcodes.*;

import java.lang.reflect.Method;
import org.objectweb.asm.*;

public class StackShuffles {
    enum Source { CONSTANT, LOCAL, COMPUTED }

    static final StringBuilder line = new StringBuilder();

    public static void take(int value) { line.append(' ').append(value); }
    public static void take(long value) { line.append(' ').append(value).append('L'); }

    /** `before` and `after` give the stack's types from the bottom up. */
    static void shuffle(String name, int opcode, String before, String after) throws Exception {
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        writer.visit(V11, ACC_PUBLIC, "Shuffle", null, "java/lang/Object", null);
        for (Source source : Source.values()) {
            MethodVisitor code = writer.visitMethod(ACC_PUBLIC | ACC_STATIC, source.name(), "()V", null, null);
            for (int i = 0; i < before.length(); i++) {
                Type type = Type.getType(before.substring(i, i + 1));
                code.visitLdcInsn(type.getSize() == 2 ? (Object) (10_000_000_001L * (i + 1)) : (Object) (i + 1));
                if (source == Source.COMPUTED) code.visitInsn(type.getOpcode(INEG));
                if (source == Source.LOCAL) {
                    code.visitVarInsn(type.getOpcode(ISTORE), 2 * i);
                    code.visitVarInsn(type.getOpcode(ILOAD), 2 * i);
                }
            }
            code.visitInsn(opcode);
            for (int i = 0; i < before.length(); i++) { // What was loaded must not follow its variable.
                code.visitInsn(LCONST_0);
                code.visitVarInsn(LSTORE, 2 * i);
            }
            for (int i = after.length() - 1; i >= 0; i--)
                code.visitMethodInsn(INVOKESTATIC, "StackShuffles", "take", "(" + after.charAt(i) + ")V", false);
            code.visitInsn(RETURN);
            code.visitMaxs(0, 0);
        }
        Class<?> shuffle = new Check.Loader().define("Shuffle", writer.toByteArray());
        for (Source source : Source.values()) {
            Method method = shuffle.getMethod(source.name());
            line.setLength(0);
            method.invoke(null);
            Check.print(name, before, source, "from the top:", line);
        }
    }

    public static void main(String[] args) throws Exception {
        shuffle("nop", NOP, "IJ", "IJ");
        shuffle("pop", POP, "JI", "J");
        shuffle("pop2", POP2, "III", "I");
        shuffle("pop2", POP2, "IJ", "I");
        shuffle("swap", SWAP, "JII", "JII");
        shuffle("dup", DUP, "I", "II");
        shuffle("dup_x1", DUP_X1, "II", "III");
        shuffle("dup_x2", DUP_X2, "III", "IIII");
        shuffle("dup_x2", DUP_X2, "JI", "IJI");
        shuffle("dup2", DUP2, "II", "IIII");
        shuffle("dup2", DUP2, "J", "JJ");
        shuffle("dup2_x1", DUP2_X1, "III", "IIIII");
        shuffle("dup2_x1", DUP2_X1, "IJ", "JIJ");
        shuffle("dup2_x2", DUP2_X2, "IIII", "IIIIII");
        shuffle("dup2_x2", DUP2_X2, "IIJ", "JIIJ");
        shuffle("dup2_x2", DUP2_X2, "JII", "IIJII");
        shuffle("dup2_x2", DUP2_X2, "JJ", "JJJ");
    }
}
