// Records' generated methods, and what reflection says of records and sealed types.
// compilers: javac17 ecj
import java.lang.reflect.*;
import java.util.*;

public class RecordsAndSealed {
    sealed interface Shape permits Circle, Empty, Open {}
    record Circle(double radius) implements Shape {
        Circle { if (radius < 0) throw new IllegalArgumentException("radius"); }
    }
    record Empty() implements Shape {}
    non-sealed static class Open implements Shape {}
    record Everything<T>(boolean z, byte b, char c, short s, int i, long l, float f, double d, @Deprecated String text, List<T> list) {}

    public static void main(String[] args) throws Exception {
        Everything<Circle> all = new Everything<>(true, (byte) -1, 'c', (short) 2, 3, 1L << 40, 0.5f, -0d, null, List.of(new Circle(1)));
        Check.print(all, all.hashCode(), all.equals(all), all.equals(null), new Empty(), new Empty().hashCode(), new Empty().equals(new Empty()));
        Check.print(new Circle(Double.NaN).equals(new Circle(Double.NaN)), new Circle(0).equals(new Circle(-0d)));
        Check.show("compact constructor", () -> new Circle(-1));
        for (RecordComponent component : Everything.class.getRecordComponents())
            Check.print(component, component.getGenericType(), component.getAccessor().invoke(all), component.getAccessor().getAnnotations());
        Check.print(Empty.class.isRecord(), Empty.class.getRecordComponents(), Open.class.getRecordComponents(), Record.class.isRecord());
        Check.print(Shape.class.isSealed(), new TreeSet<>(Arrays.stream(Shape.class.getPermittedSubclasses()).map(Class::getName).toList()),
            Open.class.getPermittedSubclasses(), int[].class.isSealed());
        Field radius = Circle.class.getDeclaredField("radius");
        radius.setAccessible(true);
        Check.attempt("a record's fields are truly final", () -> radius.set(new Circle(1), 2d));
    }
}
