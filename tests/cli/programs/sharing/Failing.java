import java.lang.ref.*;
import java.nio.ByteBuffer;
import java.nio.file.*;
import java.security.MessageDigest;
import java.text.SimpleDateFormat;
import java.util.*;

/** Programs that fail only if threads switch at the right point. The comment before each names its exception. */
public class Failing extends Scenarios {
    static volatile Escaper escaped;
    static volatile boolean done;

    public static void main(String[] args) throws Throwable {
        run(Failing.class, args[0]);
    }

    // AssertionError
    public static void dateFormat() throws Exception {
        SimpleDateFormat format = new SimpleDateFormat("yyyy");
        both(() -> check(format.format(new Date(10_000_000_000L)).equals("1970")),
             () -> check(format.format(new Date(1_000_000_000_000L)).equals("2001")));
    }

    // uncaught java.
    public static void digest() throws Exception {
        MessageDigest digest = MessageDigest.getInstance("MD5");
        byte[] expected = digest.digest(new byte[3]);
        twice(() -> check(Arrays.equals(digest.digest(new byte[3]), expected)));
    }

    // AssertionError
    public static void byteBuffer() throws Exception {
        ByteBuffer buffer = ByteBuffer.allocate(8);
        twice(() -> buffer.putInt(1));
        check(buffer.position() == 8);
    }

    // AssertionError
    public static void creatorOfList() throws Exception {
        List<Integer> list = new ArrayList<>();
        start("reader", () -> check(list.size() != 1));
        list.add(1);
        list.add(2);
    }

    static class Escaper {
        int first, second;

        Escaper() {
            escaped = this;
            first = 1;
            second = 1;
        }
    }

    // AssertionError
    public static void escapeFromConstructor() throws Exception {
        both(Escaper::new, () -> { Escaper seen = escaped; check(seen == null || seen.first <= seen.second); });
    }

    // AssertionError
    public static void halfFilled() throws Exception {
        int[] array = new int[2];
        both(() -> Arrays.fill(array, 1), () -> check(array[0] <= array[1]));
    }

    // AssertionError
    public static void betweenCopies() throws Exception {
        int[] array = new int[1];
        both(() -> { System.arraycopy(new int[] {1}, 0, array, 0, 1); System.arraycopy(new int[1], 0, array, 0, 1); },
             () -> check(array[0] == 0));
    }

    // AssertionError
    public static void aliveAfterLastWrite() throws Exception {
        Thread worker = start("worker", () -> done = true);
        check(!done || !worker.isAlive());
    }

    // IllegalStateException
    public static void fileCheckThenAct() throws Exception {
        Path folder = Files.createTempDirectory(Path.of("."), "race"), file = folder.resolve("f");
        twice(() -> { if (!Files.exists(file)) Files.createFile(file); });
        Files.delete(file);
        Files.delete(folder);
    }

    // NullPointerException
    public static void weakGetTwice() throws Exception {
        WeakReference<Object> reference = new WeakReference<>(new Object());
        both(() -> { if (reference.get() != null) reference.get().hashCode(); }, () -> check(new byte[1000].length > 0));
    }
}
