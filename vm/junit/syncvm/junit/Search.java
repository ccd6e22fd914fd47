package syncvm.junit;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** One run of syncvm for one test, from the ordinary JVM. */
final class Search {
    private static final int STATUS_PROGRAM_FAULT = 3;
    private static final int LONGEST_NAME = 200;
    private static final int LINES_AT_START = 40;
    private static final int LINES_AT_END = 260;
    private static final Set<Integer> RELEASES = Set.of(17, 21, 25);

    /** The properties that describe a JVM, a machine or a build, and so are not handed on. */
    private static final Pattern NOT_THE_TESTS = Pattern.compile(
            "(java|sun|jdk|os|user|file|line|path|native|std(in|out|err)|awt|surefire|maven|env|org\\.gradle|idea"
            + "|syncvm)\\..*");
    private static final Pattern OPTIONS_HANDED_ON = Pattern.compile(
            "--enable-preview|--add-(opens|exports)=(java|jdk)\\..*=ALL-UNNAMED|-Xss.*"
            + "|-D(java\\.util\\.|java\\.library\\.path=|user\\.(language|country|timezone)=|file\\.encoding=).*");
    private static final Pattern GOOD_VERDICT = Pattern.compile("\"verdict\": \"(passed|proved)\"");
    private static final Pattern FAILED_ASSUMPTION = Pattern.compile(
            "\"message\": \"an uncaught org\\.(opentest4j\\.TestAborted|junit\\.(internal\\.)?AssumptionViolated)");

    private final Explore settings;
    private final Class<?> testClass;
    private final String name;
    private final Path folder = outputFolder();

    Search(Explore settings, Class<?> testClass, String method) {
        this.settings = settings;
        this.testClass = testClass;
        this.name = fileName(testClass.getName() + "." + method);
    }

    /** A name that is too long for a file, or that only odd letters tell from another, gets a hash. */
    private static String fileName(String test) {
        String plain = test.replaceAll("[^\\w.-]", "_");
        if (plain.length() <= LONGEST_NAME && test.matches("\\p{ASCII}*")) {
            return plain;
        }
        return plain.substring(0, Math.min(plain.length(), LONGEST_NAME)) + "-" + Integer.toHexString(test.hashCode());
    }

    /**
     * Runs {@link Child} with these arguments. True if the test passes, and false if one of its assumptions does not
     * hold. Anything else is an AssertionError.
     */
    boolean run(String... test) throws IOException, InterruptedException {
        Files.createDirectories(folder);
        Files.deleteIfExists(file("json"));
        Files.deleteIfExists(file("html"));
        Files.write(file("args"), environment());
        int status = execute(command(test));
        String summary = Files.exists(file("json")) ? read(file("json")) : "";
        boolean hasVerdict = isReplay() ? Files.exists(file("html")) : GOOD_VERDICT.matcher(summary).find();
        if (status == 0 && hasVerdict) {
            System.out.print(isReplay() ? "" : name + ": " + read(file("log")));
            return true;
        }
        if (FAILED_ASSUMPTION.matcher(summary).find()) {
            return false;
        }
        if (status != STATUS_PROGRAM_FAULT || !Files.exists(file("html"))) {
            throw failure("syncvm gave no verdict, and ended with status " + status + ".\n" + shortLog());
        }
        throw failure("a thread schedule fails this test.\n" + shortLog() + "\nThe report: " + file("html"));
    }

    // ---- The command ----

    private boolean isReplay() {
        return !settings.replay().isEmpty();
    }

    private List<String> command(String... test) {
        List<String> command = new ArrayList<>(List.of(System.getProperty("syncvm.command", "syncvm")));
        if (isReplay()) {
            command.add("--replay=" + settings.replay());
        } else {
            command.add("--explore=" + (settings.all() ? "all" : String.valueOf(settings.schedules())));
            command.addAll(List.of("--seed=" + settings.seed(), "--save=" + file("schedule"),
                    "--summary=" + file("json")));
            addIf(command, !settings.timeLimit().isEmpty(), "--for=" + settings.timeLimit());
            addIf(command, settings.steps() != 0, "--steps=" + settings.steps());
            addIf(command, settings.mustEnd(), "--must-end");
        }
        command.addAll(List.of("--report=" + file("html"), "@" + file("args"), Child.class.getName()));
        command.addAll(List.of(test));
        return command;
    }

    /** The lines of an argument file with all that the search and its replay have in common. */
    private List<String> environment() {
        List<String> words = new ArrayList<>(List.of("-ea", "--slow-threads=" + settings.slowThreads()));
        addIf(words, RELEASES.contains(Runtime.version().feature()), "--jdk=" + System.getProperty("java.home"));
        addIf(words, settings.races(), "--races");
        addIf(words, !settings.spurious(), "--no-spurious");
        for (String ignored : settings.ignore()) {
            words.add("--ignore=" + ignored);
        }
        for (String option : ManagementFactory.getRuntimeMXBean().getInputArguments()) {
            addIf(words, OPTIONS_HANDED_ON.matcher(option).matches(), option);
        }
        for (String property : new TreeSet<>(System.getProperties().stringPropertyNames())) {
            addIf(words, !NOT_THE_TESTS.matcher(property).matches(),
                    "-D" + property + "=" + System.getProperty(property));
        }
        words.add("--class-path=" + ClassPath.of(testClass));
        words.addAll(List.of(settings.options()));
        for (String option : System.getProperty("syncvm.options", "").split("\\s+")) {
            addIf(words, !option.isEmpty(), option);
        }
        words.replaceAll(Search::quoted);
        return words;
    }

    private static void addIf(List<String> words, boolean isWanted, String word) {
        if (isWanted) {
            words.add(word);
        }
    }

    private static String quoted(String word) {
        return '"' + word.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n").replace("\r", "\\r") + '"';
    }

    // ---- The process and its files ----

    private int execute(List<String> command) throws IOException, InterruptedException {
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true)
                .redirectOutput(file("log").toFile());
        // These may hold agents, which syncvm refuses. What matters in them is among the options already.
        builder.environment().keySet().removeAll(Set.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS"));
        Process process;
        try {
            process = builder.start();
        } catch (IOException e) {
            throw failure("cannot run syncvm (" + e.getMessage() + "). Put it on the PATH, or name it with "
                    + "-Dsyncvm.command=FILE.");
        }
        Thread atExit = new Thread(process::destroyForcibly);
        Runtime.getRuntime().addShutdownHook(atExit);
        try {
            process.getOutputStream().close();
            return process.waitFor();
        } finally {
            process.destroyForcibly();
            Runtime.getRuntime().removeShutdownHook(atExit);
        }
    }

    private static Path outputFolder() {
        String build = Files.isDirectory(Path.of("target")) || !Files.isDirectory(Path.of("build")) ? "target" : "build";
        return Path.of(System.getProperty("syncvm.output", build + "/syncvm-reports")).toAbsolutePath();
    }

    private Path file(String extension) {
        return folder.resolve(name + "." + extension);
    }

    private static String read(Path file) throws IOException {
        return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
    }

    private String shortLog() throws IOException {
        List<String> lines = new ArrayList<>(List.of(read(file("log")).split("\n")));
        if (lines.size() > LINES_AT_START + LINES_AT_END) {
            lines.subList(LINES_AT_START, lines.size() - LINES_AT_END).clear();
            lines.add(LINES_AT_START, "(more in " + file("log") + ")");
        }
        return String.join("\n", lines);
    }

    /** Its stack would show only this class and JUnit. */
    private static AssertionError failure(String message) {
        AssertionError failure = new AssertionError(message);
        failure.setStackTrace(new StackTraceElement[0]);
        return failure;
    }
}
