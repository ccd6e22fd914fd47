// Compiled against one version of some classes and run against another: each change has its LinkageError,
// thrown only when the instruction runs, and again each time.
// remove: Gone GoneParent GoneException
public class StaleClasses {
    static void twice(String label, Check.Action action) {
        Check.attempt(label, action);
        Check.kind(label + ", again", action);
    }

    static void mentionsGone(boolean run) {
        if (run) new Gone();
    }

    public static void main(String[] args) {
        twice("missing class", () -> new Gone());
        twice("missing class, never reached", () -> mentionsGone(false));
        twice("missing superclass", () -> new Orphan());
        twice("array of a missing class", () -> Check.print(new Gone[1].length));
        twice("null against a missing class", () -> { Object o = null; Check.print(o instanceof Gone, (Gone) o); });
        twice("object against a missing class", () -> Check.print((Object) args instanceof Gone));
        twice("missing catch type", () -> Catcher.run());
        twice("missing field", () -> new Changed().removedField++);
        twice("field of another type", () -> Changed.retyped++);
        twice("missing method", () -> new Changed().removedMethod(1, new String[0][]));
        twice("missing method on null", () -> ((Changed) null).removedMethod(1, null));
        twice("missing constructor", () -> new Changed(1L));
        twice("field now static", () -> new Changed().nowStaticField++);
        twice("field no longer static", () -> Changed.wasStaticField++);
        twice("method now static", () -> new Changed().nowStatic());
        twice("method no longer static", () -> Changed.wasStatic());
        twice("field now final", () -> new Changed().nowFinal = 1);
        twice("static field now final", () -> Changed.nowFinalStatic = 1);
        twice("field now private", () -> new Changed().nowPrivateField++);
        twice("method now private", () -> new Changed().nowPrivate());
        twice("class now abstract", () -> new NowAbstract());
        twice("class now an interface", () -> new NowInterface());
        twice("static call, now in an interface", () -> NowInterface.helper());
        twice("interface now a class", () -> NowClass.helper());
        twice("superclass now an interface", () -> new ExtendsNowInterface());
        twice("superinterface now a class", () -> new ImplementsNowClass());
        twice("superclass now final", () -> new ExtendsNowFinal());
        twice("overridden method now final", () -> new OverridesNowFinal());
        twice("superclass now sealed", () -> new ExtendsNowSealed());
        twice("no longer implements", () -> { Runnable r = new WasRunnable(); r.run(); });
        twice("no implementation", () -> new Unfinished().callAdded());
        twice("no implementation of the interface", () -> Grown.callAdded(new Implementer()));
        twice("super method now abstract", () -> new Unfinished().callSuper());
        twice("two defaults", () -> new Both().which());
        Check.kind("each extends the other", () -> new Chicken());
        twice("method moved up", () -> Check.print(new Changed().movedUp(), Changed.CONSTANT));
    }
}

class Gone {}
class GoneParent {}
class GoneException extends RuntimeException {}
class Orphan extends GoneParent {}
class Catcher { static void run() { try { System.out.flush(); } catch (GoneException e) { throw e; } } }
class ExtendsNowInterface extends NowInterface {}
class ImplementsNowClass implements NowClass {}
class ExtendsNowFinal extends NowFinal {}
class ExtendsNowSealed extends NowSealed {}
class OverridesNowFinal extends Changed { void nowFinalMethod() {} }
class Unfinished extends Parent { void callSuper() { super.nowAbstract(); } }
class Implementer implements Grown {}
class Both implements Left, Right {}
interface Left { default void which() {} }
class Chicken extends Egg {}

class Changed {
    static final int CONSTANT = 1;
    int removedField, nowStaticField, nowFinal, nowPrivateField;
    static int retyped, wasStaticField, nowFinalStatic;
    Changed() {}
    Changed(long removed) {}
    long removedMethod(int i, String[][] s) { return 0; }
    void nowStatic() {}
    static void wasStatic() {}
    void nowPrivate() {}
    void nowFinalMethod() {}
    String movedUp() { return "old"; }
}
class NowAbstract {}
class NowInterface { static void helper() {} }
interface NowClass { static void helper() {} }
class NowFinal {}
class NowSealed {}
class WasRunnable implements Runnable { public void run() {} }
abstract class Parent { void callAdded() {} void nowAbstract() {} }
interface Grown { static void callAdded(Grown g) {} }
interface Right {}
class Egg {}
//--- later Changes.java
class Above { String movedUp() { return "new"; } }
class Changed extends Above {
    static final int CONSTANT = 2;
    static long retyped;
    static int nowStaticField;
    int wasStaticField;
    final int nowFinal = 0;
    static final int nowFinalStatic = 0;
    private int nowPrivateField;
    static void nowStatic() {}
    void wasStatic() {}
    private void nowPrivate() {}
    final void nowFinalMethod() {}
}
abstract class NowAbstract {}
interface NowInterface { static void helper() {} }
class NowClass { static void helper() {} }
final class NowFinal {}
sealed class NowSealed { static final class Permitted extends NowSealed {} }
class WasRunnable { public void run() {} }
abstract class Parent { void callAdded() { added(); } abstract void added(); abstract void nowAbstract(); }
interface Grown { static void callAdded(Grown g) { g.added(); } void added(); }
interface Right { default void which() {} }
//--- later Egg.j
.class Egg
.super Chicken
