// The verifier lets any object pass for an interface, so invokespecial inside one checks its receiver as it runs.
// jars: asm
import java.lang.reflect.*;
import org.objectweb.asm.*;

public class SpecialReceivers extends ClassLoader implements Opcodes {
    static Class<?> club() {
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        writer.visit(V1_8, ACC_PUBLIC | ACC_INTERFACE | ACC_ABSTRACT, "Club", null, "java/lang/Object", null);
        MethodVisitor inner = writer.visitMethod(ACC_PRIVATE, "inner", "()I", null, null);
        inner.visitInsn(ICONST_5);
        inner.visitInsn(IRETURN);
        inner.visitMaxs(0, 0);
        MethodVisitor outer = writer.visitMethod(ACC_PUBLIC | ACC_STATIC, "outer", "(Ljava/lang/Object;)I", null, null);
        outer.visitVarInsn(ALOAD, 0);
        outer.visitMethodInsn(INVOKESPECIAL, "Club", "inner", "()I", true);
        outer.visitInsn(IRETURN);
        outer.visitMaxs(0, 0);
        byte[] bytes = writer.toByteArray();
        return new SpecialReceivers().defineClass("Club", bytes, 0, bytes.length);
    }

    public static void main(String[] args) throws Exception {
        Class<?> club = club();
        Object member = Proxy.newProxyInstance(club.getClassLoader(), new Class<?>[] {club}, (proxy, method, values) -> null);
        for (Object receiver : new Object[] {"a stranger", member, "a stranger", null}) {
            try {
                Check.print(club.getMethod("outer", Object.class).invoke(null, receiver));
            } catch (InvocationTargetException e) {
                Check.print(receiver == null ? e.getCause().getClass() : e.getCause());
            }
        }
    }
}
