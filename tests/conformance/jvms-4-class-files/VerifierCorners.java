// Where type checking and inference differ from each other or from the specification, and which classes they load.
// The one argument, if given, is a folder in which to keep the classes.
// jars: asm
import static org.objectweb.asm.Opcodes.*;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.objectweb.asm.*;

public class VerifierCorners {
    static final String NEW_OBJECT = "new java/lang/Object; ", INIT = "invokespecial java/lang/Object <init> ()V; ";

    /** Each is a method's name and descriptor, and its code. No class called Absent or Missing exists. */
    static final String[][] METHODS = {
        {"f([I)Ljava/lang/Runnable;", "aload 1; areturn"},
        {"f([I)Ljava/lang/Cloneable;", "aload 1; areturn"},
        {"f([[I)Ljava/lang/Runnable;", "aload 1; areturn"},
        {"f([Ljava/lang/Object;)Ljava/lang/Runnable;", "aload 1; areturn"},
        {"f([Ljava/lang/Object;)LAbsent;", "aload 1; areturn"},
        {"f([I)LAbsent;", "aload 1; areturn"},
        {"f([[I)[Ljava/io/Serializable;", "aload 1; areturn"},
        {"f([[I)[Ljava/lang/Runnable;", "aload 1; areturn"},
        {"f([I)[Ljava/lang/Object;", "aload 1; areturn"},
        {"f([Ljava/lang/Object;)[Ljava/lang/Runnable;", "aload 1; areturn"},
        {"f([LAbsent;)[Ljava/lang/Object;", "aload 1; areturn"},
        {"f([LAbsent;)[Ljava/lang/Runnable;", "aload 1; areturn"},
        {"f([LAbsent;)[[I", "aload 1; areturn"},
        {"f([Z)[B", "aload 1; areturn"},
        {"f(LAbsent;)LAbsent;", "aload 1; areturn"},
        {"f(LAbsent;)Ljava/lang/Object;", "aload 1; areturn"},
        {"f(LAbsent;)Ljava/lang/Runnable;", "aload 1; areturn"},
        {"f(LAbsent;)Ljava/lang/Cloneable;", "aload 1; areturn"},
        {"f(LAbsent;)Ljava/lang/Number;", "aload 1; areturn"},
        {"f(LAbsent;)[I", "aload 1; areturn"},
        {"f(Ljava/lang/Object;)LAbsent;", "aload 1; areturn"},
        {"f()LAbsent;", "aconst_null; areturn"},
        {"f(LAbsent;)V", "aload 1; athrow"},
        {"f(LAbsent;LMissing;)V", "aload 1; aload 1; ifnull a; pop; aload 2; a:; pop; return"},
        {"f(LAbsent;Ljava/lang/Runnable;)V", "aload 1; aload 1; ifnull a; pop; aload 2; a:; pop; return"},
        {"f(Ljava/lang/Runnable;LAbsent;)V", "aload 1; aload 1; ifnull a; pop; aload 2; a:; pop; return"},
        {"f([[I[[J)V", "aload 1; aload 1; ifnull a; pop; aload 2; a:; iconst_0; aaload; pop; return"},
        {"f([I[J)V", "aload 1; aload 1; ifnull a; pop; aload 2; a:; arraylength; pop; return"},
        {"f(IF)V", "iload 1; iload 1; ifeq a; pop; fload 2; a:; return"},
        {"f()V", NEW_OBJECT + "monitorenter; return"},
        {"f()V", NEW_OBJECT + "dup; if_acmpeq a; a:; return"},
        {"f()V", NEW_OBJECT + "ifnull a; a:; return"},
        {"f()V", NEW_OBJECT + "instanceof Absent; return"},
        {"f()V", NEW_OBJECT + "a:; iconst_0; ifne a; " + INIT + "return"},
        {"f()V", NEW_OBJECT + "astore 1; a:; iconst_0; ifne a; return"},
        {"f()V", NEW_OBJECT + "astore 1; jsr s; aload 1; " + INIT + "return; s:; astore 2; ret 2"},
        {"f()V", NEW_OBJECT + "jsr s; " + INIT + "return; s:; astore 2; ret 2"},
        {"f()V", NEW_OBJECT + "jsr s; return; s:; astore 2; ret 2"},
        {"f()V", NEW_OBJECT + "astore 1; a:; aload 1; " + INIT + "b:; return; c:; aload 1; " + INIT + "return; try a b c"},
        {"f()V", "jsr s; return; s:; astore 1; iconst_0; ifeq a; ret 1; a:; ret 1"},
        {"f()V", "jsr s; return; s:; astore 1; jsr s; ret 1"},
        {"f()V", "jsr s; ret 1; s:; astore 1; ret 1"},
        {"f()V", "jsr s; return; s:; astore 1; aload 1; astore 2; ret 2"},
        {"f()V", "jsr s; return; s:; dup; astore 1; pop; ret 1"},
        {"f()V", "jsr s; return; s:; astore 1; jsr t; return; t:; pop; ret 1"},
        {"f()V", "a:; jsr s; return; s:; pop; goto a"},
        {"f()V", "jsr s; iconst_0; jsr s; return; s:; astore 1; ret 1"},
        {"f()V", "goto a; s:; astore 1; ret 1; a:; jsr s"},
        {"f(J)J", "jsr s; lload 1; lreturn; s:; astore 2; ret 2"},
        {"f()V", "return; iadd"},
        {"f()V", "return; iload 9"},
        {"f()V", "a:; aconst_null; athrow; b:; try a b a"},
        {"f()I", "aconst_null; getfield [I length I; ireturn"},
        {"f()I", "getstatic [I length I; ireturn"},
        {"f([I)V", "aload 1; invokevirtual java/lang/Object clone ()Ljava/lang/Object;; return"},
        {"f([I)V", "aload 1; invokevirtual java/lang/Object finalize ()V; return"},
        {"f(Ljava/lang/Object;)V", "aload 1; invokevirtual java/lang/Object finalize ()V; return"},
        {"f(LAbsent;)V", "aload 1; invokevirtual java/lang/Object finalize ()V; return"},
        {"f(LAbsent;)V", "aload 1; invokeinterface java/lang/Runnable run ()V; return"},
        {"f(LAbsent;)V", "aload 1; invokeinterface Missing run ()V; return"},
        {"f([I)V", "aload 1; invokeinterface java/lang/Runnable run ()V; return"},
        {"f()V", "aload 0; invokespecial java/lang/Runnable run ()V; return"},
        {"f()V", "aload 0; invokespecial Absent run ()V; return"},
        {"<init>()V", "aload 0; iconst_0; putfield Corner own I; aload 0; " + INIT + "return"},
        {"<init>()V", "aload 0; iconst_0; putfield Corner other I; aload 0; " + INIT + "return"},
        {"<init>()V", "aconst_null; athrow"},
        {"<init>()V", "a:; aload 0; " + INIT + "b:; return; c:; athrow; try a b c"},
        {"<init>()V", "a:; aload 0; " + INIT + "b:; return; c:; return; try a b c"},
        {"<init>()V", "jsr s; return; s:; astore 1; aload 0; " + INIT + "ret 1"},
    };

    public static void main(String[] args) throws Exception {
        Check.print(loopWhileConstructing(3));
        int count = 0;
        for (String[] method : METHODS) {
            // Stack maps are not written, so version 55 suits only code without jumps.
            boolean jumps = method[1].contains(":");
            for (int version : jumps ? new int[] {49} : new int[] {49, 55}) {
                byte[] bytes = assemble(version, method[0], method[1]);
                if (args.length > 0) Files.write(Path.of(args[0], count++ + ".class"), bytes);
                Check.Loader loader = new Check.Loader();
                Check.print(version, method[0], method[1], "->", verdict(loader, bytes));
            }
        }
    }

    /** javac makes a backward branch with an uninitialized object on the stack. */
    static Object loopWhileConstructing(int length) {
        return new StringBuilder(switch (length) {
            default -> {
                String text = "";
                while (text.length() < length) text += "x";
                yield text;
            }
        });
    }

    static String verdict(Check.Loader loader, byte[] bytes) throws ClassNotFoundException {
        try {
            Class.forName(loader.define(null, bytes).getName(), true, loader);
            return "ok";
        } catch (LinkageError refusal) {
            return refusal.getClass().getSimpleName();
        }
    }

    static byte[] assemble(int version, String signature, String code) throws ReflectiveOperationException {
        ClassWriter writer = new ClassWriter(0);
        writer.visit(version, ACC_PUBLIC, "Corner", null, "java/lang/Object", null);
        writer.visitField(0, "own", "I", null, null);
        int bracket = signature.indexOf('(');
        MethodVisitor method = writer.visitMethod(0, signature.substring(0, bracket), signature.substring(bracket), null, null);
        Map<String, Label> labels = new HashMap<>();
        for (String name : "a b c s t".split(" ")) labels.put(name, new Label());
        for (String line : code.split("; ")) {
            String[] words = line.split(" ");
            if (line.endsWith(":")) method.visitLabel(labels.get(line.substring(0, 1)));
            else if (words[0].equals("try"))
                method.visitTryCatchBlock(labels.get(words[1]), labels.get(words[2]), labels.get(words[3]), null);
            else instruction(method, Opcodes.class.getField(words[0].toUpperCase()).getInt(null), words, labels);
        }
        method.visitMaxs(4, 4);
        return writer.toByteArray();
    }

    static void instruction(MethodVisitor method, int opcode, String[] words, Map<String, Label> labels) {
        if (words.length == 1) method.visitInsn(opcode);
        else if (words.length == 4 && opcode <= PUTFIELD) method.visitFieldInsn(opcode, words[1], words[2], words[3]);
        else if (words.length == 4) method.visitMethodInsn(opcode, words[1], words[2], words[3], opcode == INVOKEINTERFACE);
        else if (labels.containsKey(words[1])) method.visitJumpInsn(opcode, labels.get(words[1]));
        else if (Character.isDigit(words[1].charAt(0))) method.visitVarInsn(opcode, Integer.parseInt(words[1]));
        else method.visitTypeInsn(opcode, words[1]);
    }
}
