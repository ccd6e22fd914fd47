// Damages one byte of a class file at a time, and prints whether the class links or which error refuses it.
// The arguments are a seed, a count, and optionally a folder in which to keep the damaged files.
// args: 1 3000
import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntSupplier;

public class Mutants {
    /** A class to damage, with the version to give it: 49 is verified by inference, and 50 by both methods. */
    record Subject(String name, int version) {}

    static final Subject[] SUBJECTS = {
        new Subject("Flow", 61), new Subject("Flow", 50), new Subject("Flow", 49),
        new Subject("Heir", 61), new Subject("Heir", 49), new Subject("Heir", 46),
        new Subject("Modern", 61), new Subject("Shape", 61), new Subject("Subroutines", 46),
    };

    public static void main(String[] args) throws IOException {
        Random random = new Random(Long.parseLong(args[0]));
        List<byte[]> originals = new ArrayList<>();
        for (Subject subject : SUBJECTS) {
            byte[] bytes = Check.bytesOf(subject.name());
            ByteBuffer.wrap(bytes).putInt(4, subject.version());
            Check.print(subject.name(), subject.version(), verdict(bytes));
            originals.add(bytes);
        }
        StringBuilder lines = new StringBuilder();
        for (int i = 0; i < Integer.parseInt(args[1]); i++) {
            byte[] bytes = originals.get(i % SUBJECTS.length).clone();
            int offset = chooseOffset(bytes, random);
            bytes[offset] = damage(bytes[offset], random);
            if (args.length > 2) Files.write(Path.of(args[2], i + ".class"), bytes);
            Subject subject = SUBJECTS[i % SUBJECTS.length];
            lines.append(i + " " + subject.name() + " " + subject.version() + " [" + offset + "]="
                         + (bytes[offset] & 0xff) + " " + verdict(bytes) + "\n");
        }
        System.out.print(lines);
    }

    /**
     * Spares the count of interfaces. Raising it makes two faults, and which one is reported depends on whether
     * a VM loads each interface as it reads it, or checks the whole file first.
     */
    static int chooseOffset(byte[] bytes, Random random) {
        int body = endOfConstants(bytes), first = random.nextInt(4) == 0 ? 0 : body;
        int offset = first + random.nextInt(bytes.length - first);
        return offset == body + 6 || offset == body + 7 ? chooseOffset(bytes, random) : offset;
    }

    static byte damage(byte old, Random random) {
        return (byte) switch (random.nextInt(4)) {
            case 0 -> old ^ 1 << random.nextInt(8);
            case 1 -> old + 1;
            case 2 -> old - 1;
            default -> random.nextInt(202); // an opcode
        };
    }

    static int endOfConstants(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes);
        int at = 10;
        for (int index = 1; index < in.getChar(8); index++) {
            int tag = bytes[at];
            if (tag == 5 || tag == 6) index++;
            at += switch (tag) {
                case 1 -> 3 + in.getChar(at + 1);
                case 5, 6 -> 9;
                case 7, 8, 16 -> 3;
                case 15 -> 4;
                default -> 5;
            };
        }
        return at;
    }

    /** No subject has a static initializer, so initializing one links it and runs nothing. */
    static String verdict(byte[] bytes) {
        try {
            Check.Loader loader = new Check.Loader();
            Class.forName(loader.define(null, bytes).getName(), true, loader);
            return "ok";
        } catch (LinkageError | ClassNotFoundException | SecurityException refusal) {
            return refusal.getClass().getSimpleName();
        }
    }
}

class Flow {
    static final long LIMIT = 1L << 40;
    static final String NAME = "flow";
    long total;

    long sum(int[] values, double scale) {
        long sum = 0;
        for (int value : values) sum += value > 0 ? (long) (value * scale) : -1;
        return total += sum;
    }

    static int choose(int key, byte[] bytes, float[][] grid) {
        switch (key) {
            case 1: key += 300;
            case 2: return bytes[key]++;
            case 3: grid = new float[key][2];
        }
        switch (key) {
            case -5: return grid.length;
            case 900: return (int) grid[0][1];
            default: return key >>> 3;
        }
    }

    Number guard(Object lock, boolean small) throws IOException {
        Number result = small ? (Number) Integer.valueOf(1) : (Number) Long.valueOf(total);
        try {
            synchronized (lock) {
                if (lock instanceof String[]) ((String[]) lock)[0] = NAME;
            }
        } catch (IllegalStateException | ArithmeticException e) {
            throw new IOException(small ? "small" : null, e);
        } finally {
            total--;
        }
        return result;
    }
}

class Heir extends AbstractList<Object> implements Cloneable, Serializable {
    private final Object[] items;

    Heir(boolean large) {
        this(new Object[large ? 9 : 1]);
    }

    Heir(Object[] items) {
        this.items = items.clone();
        modCount++;
    }

    @Override
    public Object get(int index) {
        List<Object> list = index == 0 ? this : new ArrayList<>(index > 1 ? index : 1);
        Serializable any = items;
        return list.isEmpty() ? any : list.get(0);
    }

    @Deprecated
    @Override
    public int size() {
        return super.hashCode() + items.length;
    }

    Object copy(Heir other) throws CloneNotSupportedException {
        other.removeRange(0, other.modCount);
        return other.clone();
    }
}

record Modern(int size, List<String> names) implements java.util.Iterator<String> {
    public boolean hasNext() {
        return size > 0;
    }

    public String next() {
        java.util.Iterator.super.remove();
        return List.of("a").get(size);
    }

    IntSupplier later(char mark) {
        return () -> (names.get(0) + mark).length() + size;
    }

    static class Inner {}
}

sealed interface Shape {
    final class Square implements Shape {
        public int size() {
            return 1;
        }
    }

    int CORNERS = 4;

    int size();

    default int sides() {
        return twice(size());
    }

    private static int twice(int value) {
        return 2 * value;
    }
}

//--- Subroutines.j
.class Subroutines
.super java/lang/Object

.method <init>(I)V
    .limit stack 2
    .limit locals 3
    jsr Early
    aload_0
    invokespecial java/lang/Object/<init>()V
    return
Early:
    astore_2
    iinc 1 1
    ret 2
.end method

.method static nested(IJLjava/lang/String;)J
    .limit stack 4
    .limit locals 8
    .catch all from Try to Handler using Handler
Try:
    iload_0
    ifeq Other
    iconst_1
    istore 4
    jsr Outer
    iload 4
    i2l
    lreturn
Other:
    aload_3
    astore 4
    jsr Outer
    aload 4
    invokevirtual java/lang/String/length()I
    pop
    lload_1
    lreturn
Handler:
    astore 4
    jsr Outer
    aload 4
    athrow
Outer:
    astore 5
    lload_1
    jsr Inner
    lstore_1
    iload_0
    ifgt Leave
    ret 5
Leave:
    lconst_0
    lreturn
Inner:
    astore 6
    dup2
    ladd
    fconst_1
    fstore 7
    ret 6
.end method
