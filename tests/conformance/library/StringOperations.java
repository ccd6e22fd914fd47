// The string routines that a VM replaces with its own, over lengths around word sizes and in both encodings.
// Each line is a digest of one operation's results and exceptions.
import static java.nio.charset.StandardCharsets.*;

import java.nio.*;
import java.nio.charset.Charset;
import java.util.*;

public class StringOperations {
    static final Map<String, Long> digests = new TreeMap<>();

    static void note(String operation, Check.Value value) {
        Object result;
        try {
            result = value.get();
        } catch (Throwable t) {
            result = t instanceof NullPointerException ? "NPE" : t;
        }
        long digest = digests.getOrDefault(operation, 0L);
        String text = result instanceof byte[] bytes ? Arrays.toString(bytes) : result.toString();
        for (int i = 0; i < text.length(); i++) digest = digest * 1_000_003 + text.charAt(i);
        digests.put(operation, digest * 31 + (text.equals(new StringBuilder().append(text.toCharArray()).toString()) ? 1 : 2));
    }

    static List<String> samples() {
        List<String> samples = new ArrayList<>(List.of("", "\0", "a", "A", " a\t", "\u00ff", "\u0100", "\u6100\u0061", "\u0061\u6100", "\ud83d\ude00", "\ud83d", "aab", "\u00df\u0130"));
        for (int length : new int[] {3, 7, 8, 16, 33}) {
            String plain = "aaabaab".repeat(5).substring(0, length);
            samples.addAll(List.of(plain, plain + "\u00e9", plain + "\u20ac", "\u20ac" + plain));
        }
        return samples;
    }

    static void single(String s) {
        note("hashCode", () -> new String(s.toCharArray()).hashCode());
        note("case", () -> s.toUpperCase(Locale.ROOT) + s.toLowerCase(Locale.ROOT) + s.trim() + s.strip() + s.isBlank());
        note("builder", () -> new StringBuilder(0).append(s).append('\u00e9').append(s.length()).insert(1, s).append((String) null).append(-1L << s.length()).reverse());
        note("repeat", () -> s.repeat(3));
        for (Charset charset : List.of(UTF_8, ISO_8859_1, US_ASCII, UTF_16)) {
            note("getBytes", () -> s.getBytes(charset));
            note("decode", () -> new String(s.getBytes(UTF_8), charset) + new String(s.getBytes(ISO_8859_1), charset));
            note("coders", () -> charset.decode(charset.encode(CharBuffer.wrap(s.toCharArray()))));
        }
        for (int at : new int[] {Integer.MIN_VALUE, -1, 0, 1, s.length() - 1, s.length(), s.length() + 1, Integer.MAX_VALUE}) {
            note("charAt", () -> s.charAt(at));
            note("codePointAt", () -> s.codePointAt(at));
            note("substring", () -> s.substring(at) + s.substring(1, at));
            note("from chars", () -> new String(s.toCharArray(), 1, at));
            note("getChars", () -> { char[] to = new char[s.length()]; s.getChars(0, s.length() - 1, to, at); return new String(to); });
            note("builder charAt", () -> new StringBuilder(s).charAt(at));
            note("setCharAt", () -> { StringBuilder b = new StringBuilder(s); b.setCharAt(at, '\u0100'); return b; });
            for (int c : new int[] {-1, 0, 'a', 'b', 0xe9, 0xac, 0x161, 0x20ac, 0x1f600, 0x10061})
                note("indexOf char", () -> s.indexOf(c, at) * 100 + s.lastIndexOf(c, at));
        }
        note("replace char", () -> s.replace('a', '\u20ac') + s.replace('\u20ac', 'e'));
        note("null", () -> s.equals(null) + " " + s.equals(new StringBuilder(s)));
        note("null", () -> s.compareTo(null));
        note("null", () -> s.indexOf(null));
    }

    static void pair(String a, String b) {
        note("equals", () -> a.equals(new String(b.toCharArray())) + " " + a.equalsIgnoreCase(b) + a.contentEquals(new StringBuilder(b)));
        note("compareTo", () -> a.compareTo(b) * 100_000L + a.compareToIgnoreCase(b));
        note("concat", () -> a.concat(b));
        note("replace", () -> a.replace(b, "-"));
        note("ends", () -> a.startsWith(b) + " " + a.endsWith(b) + a.contains(b));
        for (int at : new int[] {-1, 1, a.length() - b.length(), Integer.MAX_VALUE}) {
            note("indexOf", () -> a.indexOf(b, at) * 100 + a.lastIndexOf(b, at));
            note("regions", () -> a.startsWith(b, at) + " " + a.regionMatches(at, b, 0, b.length()));
        }
    }

    /** The literal is resolved only when it is reached, and so finds the string that was interned before it. */
    static class Interning {
        static void run() {
            String made = "made at ".concat("run time");
            Check.print("intern:", made.intern() == made, "made at run time" == made, new String(made).intern() == made, "f5a5a608".hashCode());
        }
    }

    public static void main(String[] args) {
        List<String> samples = samples();
        for (String a : samples) {
            single(a);
            for (String b : samples) pair(a, b);
        }
        digests.forEach((operation, digest) -> Check.print(operation, digest));
        Interning.run();
        Check.print(String.format("%5d|%-6s|%08.3f|%x|%,d|%e", 42, "ab", Math.PI, -1L, 1234567, 1e-5), "a,b,,c,".split(","), "x1y22".replaceAll("\\d+", "<$0>"));
    }
}
