import java.io.*;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.spi.ToolProvider;

/**
 * Runs javac, ecj and Jasmin many times in one warm JVM.
 * A request is one line: the tool and its arguments, separated by tabs.
 * The reply is the tool's messages, then a line that holds a NUL and "ok" or "failed".
 */
public class CompileServer {
    static boolean compile(String tool, String[] arguments, PrintWriter messages) throws IOException {
        switch (tool) {
            case "javac":
                return ToolProvider.findFirst("javac").orElseThrow().run(messages, messages, arguments) == 0;
            case "ecj":
                return org.eclipse.jdt.core.compiler.batch.BatchCompiler.compile(arguments, messages, messages, null);
            case "jasmin":
                try (InputStream source = new FileInputStream(arguments[0]);
                     OutputStream target = new FileOutputStream(arguments[1])) {
                    jasmin.Main.assemble(source, target, true);
                }
                return new File(arguments[1]).length() > 0;
            default:
                throw new IllegalArgumentException(tool);
        }
    }

    public static void main(String[] args) throws IOException {
        BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        PrintWriter replies = new PrintWriter(System.out, true, StandardCharsets.UTF_8);
        System.setErr(System.out);
        for (String line; (line = requests.readLine()) != null; ) {
            String[] words = line.split("\t");
            boolean ok = false;
            try {
                ok = compile(words[0], Arrays.copyOfRange(words, 1, words.length), replies);
            } catch (RuntimeException e) {
                e.printStackTrace(replies);
            }
            replies.println(ok ? "\n\0ok" : "\n\0failed");
        }
    }
}
