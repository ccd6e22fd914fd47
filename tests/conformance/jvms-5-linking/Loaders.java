// User-defined loaders (JVMS 5.3): name spaces, initiating loaders, misbehaving loaders and constraints.
import java.security.*;
import java.util.*;

public class Loaders {
    public static class Token { public static int count; }
    public static class Maker { public static Token shared; public static Token make() { return new Token(); } }
    public interface Taker { void take(Token token); }
    public static class UsesMethod implements Runnable { public void run() { new Token(); Maker.make(); } }
    public static class UsesField implements Runnable { public void run() { new Token(); Check.print(Maker.shared); } }
    public static class LoadsAfterwards implements Runnable { public void run() { Maker.make(); Check.print("linked"); new Token(); } }
    public static class Overrides implements Runnable, Taker { public void run() { new Token(); } public void take(Token token) {} }
    public static class Counts implements Runnable { public void run() { Check.print(++Token.count); } }

    static class Recording extends Check.Loader {
        final List<String> asked = new ArrayList<>();
        Recording(String... own) { super(own); }
        protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            if (name.startsWith("Loaders$")) asked.add(name);
            return super.loadClass(name, resolve);
        }
        Class<?> loaded(String name) { return findLoadedClass(name); }
        Class<?> defineIn(ProtectionDomain domain) {
            byte[] bytes = Check.bytesOf("Loaders$Token");
            Class<?> defined = defineClass(null, java.nio.ByteBuffer.allocateDirect(bytes.length).put(bytes).flip(), domain);
            setSigners(defined, new Object[] {"signer"});
            return defined;
        }
    }

    static void run(ClassLoader loader, String name) throws Exception {
        ((Runnable) loader.loadClass("Loaders$" + name).getConstructor().newInstance()).run();
    }

    static ClassLoader answering(Check.Value answer) {
        return new Check.Loader("Loaders$Counts") {
            protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
                if (!name.equals("Loaders$Token")) return super.loadClass(name, resolve);
                try {
                    return (Class<?>) answer.get();
                } catch (ClassNotFoundException | RuntimeException e) {
                    throw e;
                } catch (Throwable t) {
                    throw new AssertionError(t);
                }
            }
        };
    }

    public static void main(String[] args) throws Exception {
        Token.count = 100;
        Recording own = new Recording("Loaders$Counts", "Loaders$Token"), sharing = new Recording("Loaders$Counts");
        for (Recording loader : List.of(own, own, sharing, sharing)) run(loader, "Counts");
        Check.print(own.asked, sharing.asked, own.loaded("Loaders$Token") == Token.class, sharing.loaded("Loaders$Token") == Token.class);
        Check.print(Class.forName("[[LLoaders$Token;", false, own).getClassLoader() == own, own.loaded("Loaders$Maker"));
        Check.attempt("cast across loaders", () -> Check.print((Token) own.loadClass("Loaders$Token").getConstructor().newInstance()));
        Check.kind("defined twice", () -> own.define("Loaders$Token", Check.bytesOf("Loaders$Token")));
        Check.attempt("in java.*", () -> own.define("java.lang.Token", Check.bytesOf("Loaders$Token")));

        for (String user : List.of("UsesMethod", "UsesField", "LoadsAfterwards", "Overrides"))
            Check.kind("constraint, " + user, () -> run(new Check.Loader("Loaders$" + user, "Loaders$Token"), user));

        Check.attempt("loader returns null", () -> run(answering(() -> null), "Counts"));
        Check.attempt("loader returns another class", () -> run(answering(() -> String.class), "Counts"));
        Check.attempt("loader throws", () -> run(answering(() -> { throw new IllegalStateException("broken"); }), "Counts"));
        int[] calls = {0};
        ClassLoader failsOnce = answering(() -> {
            if (calls[0]++ == 0) throw new ClassNotFoundException("not yet");
            return Token.class;
        });
        Check.attempt("first resolution", () -> run(failsOnce, "Counts"));
        Check.kind("the failure is remembered", () -> run(failsOnce, "Counts"));

        for (String name : List.of("[I", "[[Ljava.lang.String;", "int", "[V", "[", "java/lang/String", "Ljava.lang.String;", "", "[LNope;", "loaders"))
            Check.show("forName " + name, () -> Class.forName(name));
        Check.show("boot loader", () -> Class.forName("Loaders", false, null));
        Check.print(String.class.getClassLoader(), int[].class.getClassLoader(), java.sql.Date.class.getClassLoader().getName(), Loaders.class.getClassLoader().getName());
        ProtectionDomain domain = new ProtectionDomain(null, new Permissions());
        Class<?> signed = new Recording().defineIn(domain);
        Check.print(signed.getProtectionDomain() == domain, signed.getSigners(), String.class.getSigners(), String.class.getPackage());
    }
}
