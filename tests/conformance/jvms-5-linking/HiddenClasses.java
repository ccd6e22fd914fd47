// Hidden classes: nameless, optionally nestmates, with class data, absent from stack traces, and truly final.
import static java.lang.invoke.MethodHandles.Lookup.ClassOption.*;

import java.lang.invoke.*;
import java.lang.reflect.Field;
import java.util.function.Supplier;

public class HiddenClasses {
    private static String secret = "the host's secret";

    static Supplier<?> instance(MethodHandles.Lookup lookup) throws Throwable {
        return (Supplier<?>) lookup.findConstructor(lookup.lookupClass(), MethodType.methodType(void.class)).invoke();
    }

    static class Peeker implements Supplier<Object> { public Object get() { return secret; } }

    public static void main(String[] args) throws Throwable {
        MethodHandles.Lookup lookup = MethodHandles.lookup();
        byte[] bytes = Check.bytesOf("Template");
        MethodHandles.Lookup lazy = lookup.defineHiddenClassWithClassData(bytes, "class data", false, STRONG);
        Class<?> hidden = lazy.lookupClass();
        Check.print("defined", hidden.isHidden(), hidden.getName().matches("Template/0x\\p{XDigit}+"), hidden.getCanonicalName(),
            hidden.getNestHost() == hidden, hidden.descriptorString().startsWith("LTemplate.0x"), hidden.arrayType().isHidden(),
            hidden.arrayType().getName().startsWith("[LTemplate/0x"));
        Check.print(instance(lazy).get(), instance(lookup.defineHiddenClass(bytes, true)).get());
        Check.kind("by name", () -> Class.forName(hidden.getName()));
        Field field = hidden.getDeclaredField("fixed");
        field.setAccessible(true);
        Check.kind("setting a final field", () -> field.set(instance(lazy), 2));

        byte[] peeker = Check.bytesOf("HiddenClasses$Peeker");
        Check.show("nestmate", () -> instance(lookup.defineHiddenClass(peeker, true, NESTMATE)).get());
        Check.kind("stranger", () -> instance(lookup.defineHiddenClass(peeker, true)).get());
        Check.kind("another package", () -> lookup.defineHiddenClass(Check.bytesOf("java.util.Stack"), true));
        Check.show("an ordinary definition", () -> lookup.defineClass(bytes) == Class.forName("Template"));
    }
}

class Template implements Supplier<Object> {
    static { System.out.println("initialising"); }
    final int fixed = Integer.parseInt("1");

    public Object get() {
        try {
            return java.util.Arrays.asList(Template.class == getClass(), new Template().getClass() == getClass(),
                MethodHandles.classData(MethodHandles.lookup(), "_", String.class), new Throwable().getStackTrace()[0].getMethodName());
        } catch (IllegalAccessException e) {
            throw new AssertionError(e);
        }
    }
}
