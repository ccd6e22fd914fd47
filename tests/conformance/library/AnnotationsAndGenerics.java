// The attributes that the VM keeps for reflection: annotations of every place, signatures and parameter names.
// javac: -parameters
import java.lang.annotation.*;
import java.lang.reflect.*;
import java.util.*;

public class AnnotationsAndGenerics {
    @Retention(RetentionPolicy.RUNTIME) @Inherited
    @interface Everything {
        boolean z() default true; byte b() default -1; char c() default 'c'; short s() default 2; int i() default 3; long l() default 1L << 40;
        float f() default 0.5f; double d() default -0d; String text() default "\u20ac"; Class<?> type() default int[].class;
        Thread.State state() default Thread.State.NEW; Tag nested() default @Tag("inner"); long[] array() default {1, 2};
    }

    @Retention(RetentionPolicy.RUNTIME) @Repeatable(Tags.class) @interface Tag { String value(); }
    @Retention(RetentionPolicy.RUNTIME) @interface Tags { Tag[] value(); }
    @Retention(RetentionPolicy.RUNTIME) @Target(ElementType.TYPE_USE) @interface Use { int value(); }
    @interface Invisible {}

    @Everything(i = 30, array = {}) @Tag("a") @Tag("b") @Invisible
    static class Box<T extends Comparable<? super T> & java.io.Serializable> extends @Use(1) ArrayList<@Use(2) T> {
        @Tag("field") Map<@Use(3) String, ? extends T[]> field;
        @Tag("constructor") Box(@Tag("size") final int size) {}
        @Tag("method") <E extends Exception> @Use(4) List<T> method(int plain, @Tag("second") Set<? super E> second) throws E, @Use(5) Error { return null; }
    }

    static class Heir extends Box<String> { Heir() { super(0); } }
    record Pair(@Tag("component") @Use(6) List<String> left) {}

    public static void main(String[] args) throws Exception {
        Everything everything = Heir.class.getAnnotation(Everything.class);
        Method[] elements = Everything.class.getDeclaredMethods();
        Arrays.sort(elements, Comparator.comparing(Method::getName));
        for (Method element : elements) Check.print(element.getName(), element.invoke(everything), element.getDefaultValue());
        Check.print(Box.class.getAnnotations().length, Box.class.getAnnotationsByType(Tag.class), Heir.class.getDeclaredAnnotations());
        Check.print(Box.class.toGenericString(), Box.class.getAnnotatedSuperclass(), Heir.class.getGenericSuperclass(), Box.class.getTypeParameters()[0].getBounds());
        Field field = Box.class.getDeclaredField("field");
        Check.print(field.toGenericString(), field.getAnnotations(), field.getAnnotatedType());
        for (Executable e : List.of(Box.class.getDeclaredMethod("method", int.class, Set.class), Box.class.getDeclaredConstructor(int.class)))
            Check.print(e.toGenericString(), e.getAnnotations(), e.getParameterAnnotations(), e.getParameters(), e.getAnnotatedReturnType(), e.getAnnotatedExceptionTypes());
        RecordComponent left = Pair.class.getRecordComponents()[0];
        Check.print(left.getAnnotations(), left.getAnnotatedType(), left.getGenericSignature());
        Check.print(Thread.class.getMethod("stop").getAnnotation(Deprecated.class).since(), String.class.getMethod("charAt", int.class).getParameters());
    }
}
