// Rare outcomes of resolution and selection (JVMS 5.4.3, 5.4.5, 5.4.6), from classes that changed after their users were compiled.
public class LinkingCorners {
    public static void main(String[] args) {
        Check.show("overrides through a class in between", () -> a.Top.call(new b.Bottom()));
        Check.kind("made abstract again", () -> ((Base) new Leaf()).name());
        Check.kind("an interface's method that is not public", () -> ((Runnable) Shy.make()).run());
        Check.kind("a class that became an interface", () -> Changed.hello());
        Check.kind("a constructor that only the superclass has", () -> new Child(1));
        Check.attempt("a final field outside its constructor", () -> new Frozen().thaw());
        Check.attempt("a static one", () -> Frozen.thawStatic());
    }
}
//--- a/Top.java
package a;
public class Top {
    String name() { return "Top"; }
    public static String call(Top top) { return top.name(); }
}
//--- a/Middle.java
package a;
public class Middle extends Top { @Override protected String name() { return "Middle"; } }
//--- b/Bottom.java
package b;
public class Bottom extends a.Middle { @Override protected String name() { return "Bottom"; } }
//--- Before.java
class Base { Base() {} Base(int i) {} String name() { return "Base"; } }
class Between extends Base {}
class Leaf extends Between {}
class Child extends Base { Child(int i) {} }
class Changed { static void hello() {} }
//--- later After.java
abstract class Between extends Base { @Override abstract String name(); }
class Child extends Base {}
interface Changed { static void hello() {} }
//--- Shy.j
.class public Shy
.super java/lang/Object
.implements java/lang/Runnable
.method <init>()V
    .limit stack 1
    .limit locals 1
    aload_0
    invokespecial java/lang/Object/<init>()V
    return
.end method
.method static make()Ljava/lang/Object;
    .limit stack 2
    new Shy
    dup
    invokespecial Shy/<init>()V
    areturn
.end method
.method protected run()V
    .limit locals 1
    return
.end method
//--- Frozen.j
; version: 53.0
.class public Frozen
.super java/lang/Object
.field final own I
.field static final shared I
.method <init>()V
    .limit stack 1
    .limit locals 1
    aload_0
    invokespecial java/lang/Object/<init>()V
    return
.end method
.method thaw()V
    .limit stack 2
    .limit locals 1
    aload_0
    iconst_1
    putfield Frozen/own I
    return
.end method
.method static thawStatic()V
    .limit stack 1
    iconst_1
    putstatic Frozen/shared I
    return
.end method
