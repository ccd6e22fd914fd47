// Overriding and selection (JVMS 5.4.5, 5.4.6): package-private methods, defaults, and invokespecial.
// compilers: javac8 javac17 ecj
public class MethodSelection {
    interface Top { default String who() { return "Top"; } }
    interface Left extends Top {}
    interface Right extends Top { default String who() { return "Right over " + Top.super.who(); } }
    interface Again extends Top { String who(); }
    static class Diamond implements Left, Right {}
    static class Plain implements Top {}
    static class MoreSpecific extends Plain implements Right {}
    static class LessSpecific extends Diamond implements Top {}
    static class Concrete { public String who() { return "Concrete"; } }
    static class ClassWins extends Concrete implements Right {}
    static class CallsSuper extends Plain { public String who() { return "CallsSuper over " + super.who(); } }
    abstract static class Miranda implements Again { String ask() { return who(); } }
    static class Late extends Miranda { public String who() { return "Late"; } }

    interface Source<T> { T get(); }
    static class Bridged implements Source<String> { public String get() { return "through a bridge"; } }

    interface Constants { Object FIELD = new String("the interface's field"); }
    static class Inherits implements Constants {}

    public static void main(String[] args) {
        for (Top top : new Top[] {new Diamond(), new Plain(), new MoreSpecific(), new LessSpecific(), new ClassWins(), new CallsSuper(), new Late()})
            Check.print(top.getClass().getSimpleName(), top.who(), top instanceof Plain ? ((Plain) top).who() : "");
        Source<?> source = new Bridged();
        Check.print(new Late().ask(), source.get(), Inherits.FIELD);
        for (p.A a : new p.A[] {new p.A(), new q.B(), new p.C(), new p.Widens(), new q.ThroughWidens()})
            Check.print(a.getClass().getName(), a.callFromP(), a instanceof q.B ? ((q.B) a).callFromQ() : "");
        Check.print(new Skipper().callGrandparent());
    }
}
//--- p/A.java
package p;
public class A { String m() { return "A"; } public String callFromP() { return m(); } }
//--- q/B.java
package q;
public class B extends p.A { String m() { return "B"; } public String callFromQ() { return m(); } }
//--- p/C.java
package p;
public class C extends q.B { String m() { return "C"; } }
//--- p/Widens.java
package p;
public class Widens extends A { protected String m() { return "Widens"; } }
//--- q/ThroughWidens.java
package q;
public class ThroughWidens extends p.Widens { protected String m() { return "ThroughWidens"; } }
//--- Skipper.java
class Grandparent { String name() { return "Grandparent"; } }
class Middle extends Grandparent { String name() { return "Middle"; } }
class Skipper extends Middle { String callGrandparent() { return null; } }
//--- later Skipper.j
; invokespecial names the grandparent, but selection starts at the direct superclass.
.class Skipper
.super Middle
.method <init>()V
    .limit stack 1
    .limit locals 1
    aload_0
    invokespecial Middle/<init>()V
    return
.end method
.method callGrandparent()Ljava/lang/String;
    .limit stack 1
    .limit locals 1
    aload_0
    invokespecial Grandparent/name()Ljava/lang/String;
    areturn
.end method
