// The conversions between a functional interface's types and its method's: boxing, widening, casts and dropped results.
// compilers: javac ecj
import java.lang.invoke.*;
import java.util.*;
import java.util.function.*;

@SuppressWarnings({"unchecked", "rawtypes"})
public class LambdaAdaptations {
    interface Narrow { Object apply(byte b, char c, short s, int i, long l, float f); }
    interface ReturnsFloat { float get(); }

    static String widened(short b, int c, long s, float i, double l, double f) { return b + " " + c + " " + s + " " + i + " " + l + " " + f; }
    static String boxed(Object b, Character c, Number s, Comparable<Integer> i, Long l, java.io.Serializable f) {
        return Arrays.asList(b.getClass(), (int) c, s.getClass(), i, l, f.getClass()).toString();
    }
    static long twice(long n) { return 2 * n; }
    static int anInt() { return 16777217; }
    static long aLong() { return Long.MIN_VALUE; }
    static char aChar() { return '\uffff'; }
    static byte aByte() { return -1; }
    static Integer boxedInt() { return -5; }
    static Character boxedChar() { return 'a'; }
    static Integer noInteger() { return null; }
    static <T> T anything(Object o) { return (T) o; }
    static Object ignore(Object o) { return "ran"; }

    static void link(String label, Class<?> face, MethodType erased, String method, MethodType type, MethodType dynamic) {
        MethodHandles.Lookup lookup = MethodHandles.lookup();
        Check.kind(label, () -> LambdaMetafactory.metafactory(lookup, "apply", MethodType.methodType(face), erased,
            lookup.findStatic(LambdaAdaptations.class, method, type), dynamic));
    }

    public static void main(String[] args) {
        for (Narrow narrow : new Narrow[] {LambdaAdaptations::widened, LambdaAdaptations::boxed})
            Check.print(narrow.apply((byte) -1, '\uffff', (short) -2, 16777217, Long.MAX_VALUE, 0.1f));
        for (LongSupplier s : new LongSupplier[] {LambdaAdaptations::anInt, LambdaAdaptations::aChar, LambdaAdaptations::aByte,
                LambdaAdaptations::boxedInt, LambdaAdaptations::boxedChar})
            Check.print(s.getAsLong());
        for (DoubleSupplier s : new DoubleSupplier[] {LambdaAdaptations::anInt, LambdaAdaptations::aLong, LambdaAdaptations::boxedInt}) Check.print(s.getAsDouble());
        for (ReturnsFloat s : new ReturnsFloat[] {LambdaAdaptations::anInt, LambdaAdaptations::aLong}) Check.print(s.get());
        for (Supplier<?> s : new Supplier<?>[] {LambdaAdaptations::anInt, LambdaAdaptations::aLong, LambdaAdaptations::aChar, LambdaAdaptations::aByte, ""::isEmpty})
            Check.print(s.get().getClass());
        Supplier<Byte> cached = LambdaAdaptations::aByte;
        Check.print("boxes come from valueOf:", cached.get() == cached.get());
        for (Runnable r : new Runnable[] {LambdaAdaptations::aLong, LambdaAdaptations::anInt, LambdaAdaptations::noInteger, Object::new})
            Check.attempt("result dropped", r::run);

        Function<Integer, Long> fromInteger = LambdaAdaptations::twice;
        ToLongFunction<Character> fromCharacter = LambdaAdaptations::twice;
        IntFunction<String> toObject = Objects::toString;
        BinaryOperator<Integer> sum = Integer::sum;
        Comparator<Integer> receiver = Integer::compareTo;
        Check.print(fromInteger.apply(-3), fromCharacter.applyAsLong('a'), toObject.apply(4), sum.apply(1000, 24), receiver.compare(1, 2));

        IntSupplier unboxesNull = LambdaAdaptations::noInteger;
        Check.attempt("null result", unboxesNull::getAsInt);
        Check.attempt("null argument", () -> fromInteger.apply(null));
        Check.attempt("another box", () -> ((Function) fromInteger).apply(1L));
        Function<String, Integer> length = String::length;
        Function<String, Object> lambda = s -> "ran", checksAnyway = LambdaAdaptations::ignore;
        Function<Runnable, Object> ofInterface = r -> "ran";
        Function<int[], Object> ofArray = a -> "ran";
        for (Function raw : new Function[] {length, lambda, checksAnyway, ofInterface, ofArray}) {
            Check.show("wrong class", () -> raw.apply(1.5));
            Check.show("null", () -> raw.apply(null));
        }
        ToIntFunction<Object> genericResult = LambdaAdaptations::<Integer>anything;
        for (Object o : new Object[] {1, 2L, "s", null}) Check.show("generic result", () -> genericResult.applyAsInt(o));
        Function<Object, String> castResult = LambdaAdaptations::anything;
        Check.show("unchecked result", () -> ((Function) castResult).apply(1));

        MethodType objects = MethodType.genericMethodType(1), longs = MethodType.methodType(long.class, long.class);
        link("sound", Function.class, objects, "twice", longs, MethodType.methodType(Long.class, Long.class));
        link("not an interface", Object.class, objects, "ignore", objects, objects);
        link("too few parameters", Function.class, objects, "anInt", MethodType.methodType(int.class), objects);
        link("no conversion", Function.class, objects, "twice", longs, MethodType.methodType(Long.class, Double.class));
    }
}
