// Record patterns (JLS 14.30), and MatchException for an accessor that throws or a class compiled later.
// since: 21
public class RecordPatterns {
    sealed interface Term {}
    record Number(long value) implements Term {}
    record Sum(Term left, Term right) implements Term {}
    record Box<T>(T content) {}
    record Faulty(int value) {
        @Override public int value() { throw new IllegalStateException("from the accessor"); }
    }

    static long evaluate(Term term) {
        return switch (term) {
            case Sum(Number(long left), Number(var right)) when left == right -> 2 * left;
            case Sum(Term left, Term right) -> evaluate(left) + evaluate(right);
            case Number(long value) -> value;
        };
    }

    static String open(Object o) {
        if (o instanceof Box<?>(Box<?>(String text))) return "twice boxed " + text;
        if (o instanceof Box<?>(String text)) return "boxed " + text;
        return o instanceof Box<?>(var content) ? "anything: " + content : "no box";
    }

    public static void main(String[] args) {
        Check.print(evaluate(new Sum(new Sum(new Number(4), new Number(4)), new Sum(new Number(1), new Number(1L << 40)))));
        Check.print(open(new Box<>(new Box<>("a"))), open(new Box<>("b")), open(new Box<>(null)), open(null));
        Check.kind("a null component", () -> evaluate(new Sum(null, null)));
        try {
            if (new Faulty(1) instanceof Faulty(int value)) Check.print(value);
        } catch (MatchException e) {
            Check.print(e, e.getCause());
        }
        for (Pet pet : Pets.all()) Check.show("sealed", () -> switch (pet) { case Cat cat -> "cat"; });
        for (Suit suit : Suit.values()) Check.show("enum", () -> switch (suit) { case HEARTS -> "hearts"; });
    }
}
//--- Pets.java
sealed interface Pet permits Cat {}
record Cat() implements Pet {}
enum Suit { HEARTS }
class Pets { static Pet[] all() { return null; } }
//--- later Pets.java
sealed interface Pet permits Cat, Dog {}
record Cat() implements Pet {}
record Dog() implements Pet {}
enum Suit { SPADES, HEARTS }
class Pets { static Pet[] all() { return new Pet[] {new Cat(), new Dog()}; } }
