// Which error comes first, and what it says, where classes, handles, nests and modules do not fit together.
// jars: asm
import static org.objectweb.asm.Opcodes.*;

import java.lang.module.*;
import java.security.ProtectionDomain;
import java.util.*;
import java.util.function.Consumer;
import org.objectweb.asm.*;

public class LinkingFailures {
    static class Definer extends ClassLoader {
        Definer(ClassLoader parent) { super(parent); }

        Class<?> define(int access, String name, String parent, Consumer<ClassWriter> body) {
            ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
            writer.visit(V17, access, name, null, parent, null);
            body.accept(writer);
            byte[] bytes = writer.toByteArray();
            return defineClass(null, bytes, 0, bytes.length, new ProtectionDomain(null, null));
        }

        void run(String name, String host, Consumer<MethodVisitor> code) throws Throwable {
            Class<?> made = define(ACC_PUBLIC, name, OBJECT, writer -> {
                if (host != null) writer.visitNestHost(host);
                MethodVisitor method = writer.visitMethod(ACC_PUBLIC | ACC_STATIC, "go", "()V", null, null);
                code.accept(method);
                method.visitInsn(RETURN);
                method.visitMaxs(0, 0);
            });
            try {
                made.getMethod("go").invoke(null);
            } catch (java.lang.reflect.InvocationTargetException e) {
                throw e.getCause();
            }
        }
    }

    static final String OBJECT = "java/lang/Object";

    static void attempt(String label, Check.Action action) {
        try {
            action.run();
            Check.print(label, "ok");
        } catch (Throwable t) {
            Check.print(label, t.toString().replaceAll("@\\p{XDigit}+", "@"));
        }
    }

    static void handles() {
        for (Handle handle : List.of(
                new Handle(H_INVOKESTATIC, OBJECT, "vanished", "(Lno/Such;)V", false),
                new Handle(H_NEWINVOKESPECIAL, OBJECT, "<init>", "(Lno/Such;)V", false),
                new Handle(H_GETSTATIC, OBJECT, "vanished", "Lno/Such;", false),
                new Handle(H_INVOKESTATIC, OBJECT, "hashCode", "()I", false),
                new Handle(H_GETFIELD, "java/lang/String", "hash", "I", false),
                new Handle(H_INVOKEVIRTUAL, "java/lang/invoke/MethodHandle", "invokeExact", "(Lno/Such;)V", false),
                new Handle(H_INVOKEVIRTUAL, "[I", "clone", "()Ljava/lang/Object;", false)))
            attempt(handle.toString(), () -> new Definer(null).run("Holder", null, code -> code.visitLdcInsn(handle)));
    }

    static void nests() {
        for (String host : new String[] {"p/Missing", "p/Vault", "q/Far"}) {
            Definer loader = new Definer(null);
            loader.define(ACC_PUBLIC, "q/Far", OBJECT, writer -> writer.visitNestMember("p/Visitor"));
            loader.define(ACC_PUBLIC, "p/Vault", OBJECT, writer -> writer.visitField(ACC_PRIVATE | ACC_STATIC, "coins", "I", null, null));
            attempt(host, () -> loader.run("p/Visitor", host, code -> code.visitFieldInsn(GETSTATIC, "p/Vault", "coins", "I")));
        }
    }

    static void seals() {
        Definer loader = new Definer(null);
        loader.define(ACC_PUBLIC, "p/r/Sealed", OBJECT, writer -> List.of("q/s/Shy", "Bare", "p/r/Away").forEach(writer::visitPermittedSubclass));
        attempt("other package", () -> loader.define(0, "q/s/Shy", "p/r/Sealed", writer -> {}));
        attempt("no package", () -> loader.define(0, "Bare", "p/r/Sealed", writer -> {}));
        attempt("other module", () -> new Definer(loader).define(ACC_PUBLIC, "p/r/Away", "p/r/Sealed", writer -> {}));
        attempt("not listed", () -> loader.define(ACC_PUBLIC, "p/r/Stranger", "p/r/Sealed", writer -> {}));
    }

    static void modules() {
        ModuleReference empty = new ModuleReference(ModuleDescriptor.newModule("hollow").build(), null) {
            @Override public ModuleReader open() { throw new UnsupportedOperationException(); }
        };
        ModuleFinder finder = new ModuleFinder() {
            public Optional<ModuleReference> find(String name) { return Optional.of(empty).filter(r -> name.equals("hollow")); }
            public Set<ModuleReference> findAll() { return Set.of(empty); }
        };
        Configuration graph = ModuleLayer.boot().configuration().resolve(finder, ModuleFinder.of(), List.of("hollow"));
        ClassLoader home = new Definer(null);
        for (ClassLoader loader : List.of(home, home, new Definer(null)))
            attempt("module", () -> ModuleLayer.boot().defineModules(graph, name -> loader));
    }

    public static void main(String[] args) {
        handles();
        nests();
        seals();
        modules();
        Class<?> element = new Definer(null).define(ACC_PUBLIC, "Element", OBJECT, writer -> {});
        Check.print("array's domain", element.arrayType().getProtectionDomain() == element.getProtectionDomain(),
            element.arrayType().getProtectionDomain() == int[].class.getProtectionDomain());
    }
}
