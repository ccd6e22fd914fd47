// Access checks at link time (JVMS 5.4.4): packages, run-time packages, protected members and nests.
public class AccessControl {
    static class Heir extends lib.Base {
        static void use() { Check.print(protectedStatic(), new Heir().protectedMethod(), new Heir().protectedField); }
    }

    private static String secret = "nest secret";

    public static class Nestmate implements Runnable {
        public void run() { Check.print(secret); }
    }

    public static class Neighbour implements Runnable {
        public void run() { Check.print(PackagePrivate.answer()); }
    }

    static void runInOtherLoader(String name) throws Exception {
        ((Runnable) new Check.Loader(name).loadClass(name).getConstructor().newInstance()).run();
    }

    public static void main(String[] args) {
        Check.attempt("class now package-private", () -> new lib.Hidden());
        Check.attempt("array of it", () -> Check.print(new lib.Hidden[0].length));
        Check.attempt("subclass of it", () -> new lib.Hidden() {});
        Check.attempt("interface now package-private", () -> new lib.Face() {});
        Check.attempt("package-private method", () -> new lib.Base().packageMethod());
        Check.attempt("protected method from outside", () -> new lib.Base().protectedMethod());
        Check.attempt("protected field from outside", () -> new lib.Base().protectedField++);
        Check.attempt("protected static from outside", () -> lib.Base.protectedStatic());
        Check.attempt("private constructor", () -> new lib.Base(1));
        Check.attempt("protected from a subclass", () -> Heir.use());
        Check.attempt("public member of a hidden superclass", () -> Check.print(new lib.Base().inherited()));
        Check.attempt("nestmate", () -> new Nestmate().run());
        Check.kind("nestmate in another loader", () -> runInOtherLoader("AccessControl$Nestmate"));
        Check.attempt("same package", () -> new Neighbour().run());
        Check.kind("same package name in another loader", () -> runInOtherLoader("AccessControl$Neighbour"));
        Check.kind("claims a nest that does not list it", () -> Outer.Inner.peek());
        Check.print(Nestmate.class.getNestHost(), Outer.Inner.class.getNestHost(), Heir.class.isNestmateOf(Nestmate.class),
            AccessControl.class.getNestMembers().length);
        Check.kind("a package that java.base does not export", () -> Intruder.run());
    }
}

class PackagePrivate { static int answer() { return 42; } }
class Outer { private static int hidden; static class Inner { static int peek() { return hidden; } } }
//--- Intruder.j
.class Intruder
.super java/lang/Object
.method static run()V
    .limit stack 1
    invokestatic jdk/internal/misc/VM/isBooted()Z
    pop
    return
.end method
//--- lib/Hidden.java
package lib;
public class Hidden {}
//--- lib/Face.java
package lib;
public interface Face {}
//--- lib/Base.java
package lib;
public class Base {
    public int protectedField;
    public Base() {}
    public Base(int i) {}
    public void packageMethod() {}
    public int protectedMethod() { return 0; }
    public static int protectedStatic() { return 0; }
    public int inherited() { return 0; }
}
//--- later lib/Base.java
package lib;
class Hidden { public Hidden() {} public int inherited() { return 3; } }
interface Face {}
public class Base extends Hidden {
    protected int protectedField;
    public Base() {}
    private Base(int i) {}
    void packageMethod() {}
    protected int protectedMethod() { return 1; }
    protected static int protectedStatic() { return 2; }
}
//--- later Outer.java
class Outer { private static int hidden; }
