// What the class library gained up to 21 and leans on the VM for, or on its intrinsics.
// since: 21
import java.lang.reflect.Method;
import java.nio.charset.Charset;
import java.time.Duration;
import java.util.*;

public class NewerLibrary {
    protected static final class Nested {}
    private interface Private { int CONSTANT = 1; }

    public static void main(String[] args) throws Exception {
        for (Class<?> type : new Class<?>[] {Nested.class, Private.class, Nested[].class, int.class, new Object() {}.getClass()})
            Check.print(type.accessFlags(), type.getModifiers(), type.isInterface(), type.isArray(), type.isPrimitive());
        Method main = NewerLibrary.class.getMethod("main", String[].class);
        Check.print(main.accessFlags(), main.getParameters()[0].accessFlags(), Private.class.getField("CONSTANT").accessFlags());

        Thread sleeper = Check.startUntil(Thread.State.TIMED_WAITING, "sleeper",
                                          () -> Check.kind("sleep", () -> Thread.sleep(Duration.ofDays(1))));
        Check.print(sleeper.join(Duration.ofNanos(1)), sleeper.isVirtual(), sleeper.threadId() > Thread.currentThread().threadId());
        Check.kind("stop", sleeper::stop);
        sleeper.interrupt();
        Check.print(sleeper.join(Duration.ofDays(1)));
        long before = System.nanoTime();
        Thread.sleep(1, 500_000);
        Check.print(System.nanoTime() - before >= 1_500_000);

        for (String text : List.of("banana", "b\u00e4n\u00e4na", "b\u0101n\u0101na"))
            Check.print(text.indexOf('n', 0, 2), text.indexOf('n', 3, 5), text.indexOf('a', 6, 6), text.indexOf("na", 3, 5),
                        text.indexOf('\u0101', 2, 6), text.hashCode());
        Check.kind("a range past the end", () -> "abc".indexOf('a', 0, 4));
        Check.print(new StringBuilder().repeat('x', 3).repeat("\u0101b", 2).length(), Charset.defaultCharset());
        Check.print(Math.unsignedMultiplyHigh(-1, -1), Math.clamp(1L << 40, 0, 9), Math.ceilDiv(7, 2),
                    Integer.compress(0xcafe, 0xff0), Long.expand(0xab, 0xf0f0), Float.float16ToFloat(Float.floatToFloat16(0.1f)));
        Check.print(2e-3, 2e23, 1.0E-323, "" + 2e23f, new LinkedHashSet<>(List.of(1, 2, 3)).reversed());
    }
}
