// Patterns in switch (JLS 14.11), which link through SwitchBootstraps.
// since: 21
import java.util.List;

public class PatternSwitch {
    sealed interface Shape permits Dot, Circle, Compass {}
    record Dot() implements Shape {}
    record Circle(double radius) implements Shape {}
    enum Compass implements Shape { NORTH, SOUTH { @Override public String toString() { return "a subclass"; } } }

    static String byType(Object o) {
        return switch (o) {
            case null -> "null";
            case Integer i when i > 9 -> "large int";
            case Integer i -> "int " + i;
            case int[] array -> "ints " + array.length;
            case CharSequence[] array -> "texts " + array.length;
            case Object[] array -> "objects " + array.length;
            case List<?> list when list.isEmpty() -> "empty list";
            case Comparable<?> other -> "comparable " + other;
            default -> "other";
        };
    }

    static String byShape(Shape shape) {
        return switch (shape) {
            case Compass.NORTH -> "north";
            case Compass.SOUTH -> "south";
            case Circle circle -> "circle " + circle.radius();
            case Dot dot -> "dot";
        };
    }

    static String byEnum(Compass compass, boolean lost) {
        return switch (compass) {
            case Compass any when lost -> "lost";
            case NORTH -> "north";
            case Compass other -> "not north: " + other;
        };
    }

    static String byConstant(String text, Integer number, Character letter) {
        return switch (text) { case "a", "b" -> "early"; case String s when s.isEmpty() -> "empty"; case null, default -> "else"; }
            + switch (number) { case 1, 1000 -> " listed"; case Integer i when i < 0 -> " negative"; default -> " else"; }
            + switch (letter) { case 'x' -> " x"; case Character c -> " " + (int) c; };
    }

    static boolean guard(String name, boolean result) {
        Check.print("guard", name);
        return result;
    }

    public static void main(String[] args) {
        for (Object o : new Object[] {null, 1, 10, new int[2], new String[1], new int[3][], List.of(), List.of(1), "s", 2L})
            Check.print(byType(o));
        for (Shape shape : new Shape[] {new Dot(), new Circle(1.5), Compass.NORTH, Compass.SOUTH}) Check.print(byShape(shape));
        Check.kind("no case null", () -> byShape(null));
        Check.print(byEnum(Compass.NORTH, true), byEnum(Compass.NORTH, false), byEnum(Compass.SOUTH, false));
        Check.print(byConstant(new String("b"), 1000, 'x'), byConstant("", -1, 'y'), byConstant(null, 2, '\uffff'));

        // A guard that fails restarts the search at the next case.
        switch ((Object) "text") {
            case String s when guard("first", false) -> Check.print("first");
            case Integer i when guard("never", true) -> Check.print("never");
            case CharSequence s when guard("second", false) -> Check.print("second");
            case String s when guard("third", true) -> Check.print("third");
            default -> Check.print("none");
        }
    }
}
