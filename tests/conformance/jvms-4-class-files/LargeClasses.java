// Classes near the format's limits: long methods, many members, 255 parameters, a deep stack, a deep hierarchy.
// jars: asm
import static org.objectweb.asm.Opcodes.*;

import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.function.Consumer;
import org.objectweb.asm.*;

public class LargeClasses {
    static ClassWriter begin(String name, String parent) {
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
        writer.visit(V11, ACC_PUBLIC, name, null, parent, null);
        method(writer, 0, "<init>", "()V", code -> {
            code.visitVarInsn(ALOAD, 0);
            code.visitMethodInsn(INVOKESPECIAL, parent, "<init>", "()V", false);
            code.visitInsn(RETURN);
        });
        return writer;
    }

    static void method(ClassWriter writer, int access, String name, String descriptor, Consumer<MethodVisitor> body) {
        MethodVisitor code = writer.visitMethod(ACC_PUBLIC | access, name, descriptor, null, null);
        body.accept(code);
        code.visitMaxs(0, 0);
    }

    public static void main(String[] args) throws Exception {
        ClassWriter writer = begin("Large", "java/lang/Object");
        for (int i = 0; i < 10_000; i++) writer.visitField(ACC_PUBLIC, "f" + i, "J", null, null);
        for (int i = 0; i < 5_000; i++) {
            int value = i;
            method(writer, 0, "m" + i, "()I", code -> { code.visitLdcInsn(value); code.visitInsn(IRETURN); });
        }
        method(writer, 0, "lastMembers", "()J", code -> {
            code.visitVarInsn(ALOAD, 0);
            code.visitInsn(DUP);
            code.visitInsn(DUP);
            code.visitMethodInsn(INVOKEVIRTUAL, "Large", "m4999", "()I", false);
            code.visitInsn(I2L);
            code.visitFieldInsn(PUTFIELD, "Large", "f9999", "J");
            code.visitFieldInsn(GETFIELD, "Large", "f9999", "J");
            code.visitInsn(LRETURN);
        });
        method(writer, 0, "longLoop", "()I", code -> {
            Label top = new Label();
            code.visitInsn(ICONST_0);
            code.visitVarInsn(ISTORE, 1);
            code.visitLabel(top);
            for (int i = 0; i < 21_000; i++) code.visitIincInsn(1, i % 3);
            code.visitVarInsn(ILOAD, 1);
            code.visitLdcInsn(100_000);
            code.visitJumpInsn(IF_ICMPLT, top);
            code.visitVarInsn(ILOAD, 1);
            code.visitInsn(IRETURN);
        });
        method(writer, 0, "deepStack", "()I", code -> {
            for (int i = 0; i < 10_000; i++) code.visitIntInsn(SIPUSH, i);
            for (int i = 1; i < 10_000; i++) code.visitInsn(ISUB);
            code.visitInsn(IRETURN);
        });
        method(writer, 0, "longString", "()I", code -> {
            code.visitLdcInsn("x".repeat(65_535));
            code.visitMethodInsn(INVOKEVIRTUAL, "java/lang/String", "length", "()I", false);
            code.visitInsn(IRETURN);
        });
        method(writer, ACC_STATIC, "last", "(" + "I".repeat(255) + ")I", code -> { code.visitVarInsn(ILOAD, 254); code.visitInsn(IRETURN); });

        Check.Loader loader = new Check.Loader();
        Class<?> large = loader.define("Large", writer.toByteArray());
        Object instance = large.getConstructor().newInstance();
        for (String name : new String[] {"lastMembers", "longLoop", "deepStack", "longString"})
            Check.show(name, () -> large.getMethod(name).invoke(instance));
        Class<?>[] types = new Class<?>[255];
        Object[] values = new Object[255];
        Arrays.fill(types, int.class);
        Arrays.setAll(values, i -> i);
        Check.show("255 parameters", () -> large.getMethod("last", types).invoke(null, values));

        Class<?> deepest = Object.class;
        for (int i = 0; i < 500; i++) deepest = loader.define("Deep" + i, begin("Deep" + i, deepest.getName().replace('.', '/')).toByteArray());
        Check.print("500 deep:", loader.loadClass("Deep250").isInstance(deepest.getConstructor().newInstance()), deepest.isInstance(instance));
        Object manyDimensions = Array.newInstance(int.class, new int[255]);
        Check.print(manyDimensions.getClass().getName().length());
        Check.kind("256 dimensions", () -> Array.newInstance(manyDimensions.getClass(), 1));
    }
}
