package syncvm.junit;

import java.io.File;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.LinkedHashSet;
import java.util.Set;

/** Finds the class path that a test runs with, however its build tool has arranged that. */
final class ClassPath {
    private final Set<String> entries = new LinkedHashSet<>();

    private ClassPath() {
    }

    static String of(Class<?> testClass) {
        ClassPath path = new ClassPath();
        path.addSourceOf(testClass);
        path.addLoader(testClass.getClassLoader());
        path.addProperty("java.class.path");
        path.addProperty("jdk.module.path");
        // A build tool may keep JUnit's launcher and engine off the class path, but they are among our callers.
        StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE).forEach(frame -> {
            if (frame.getClassName().startsWith("org.junit.") || frame.getClassName().startsWith("syncvm.")) {
                path.addSourceOf(frame.getDeclaringClass());
            }
        });
        return String.join(File.pathSeparator, path.entries);
    }

    private void addLoader(ClassLoader innermost) {
        for (ClassLoader loader = innermost; loader != null; loader = loader.getParent()) {
            if (loader instanceof URLClassLoader) {
                for (URL url : ((URLClassLoader) loader).getURLs()) {
                    add(url);
                }
            }
        }
    }

    private void addProperty(String name) {
        for (String entry : System.getProperty(name, "").split(File.pathSeparator)) {
            if (!entry.isEmpty()) {
                entries.add(Path.of(entry).toAbsolutePath().normalize().toString());
            }
        }
    }

    private void addSourceOf(Class<?> type) {
        CodeSource source = type.getProtectionDomain().getCodeSource();
        if (source != null && source.getLocation() != null) {
            add(source.getLocation());
        }
    }

    private void add(URL url) {
        if (!url.getProtocol().equals("file")) {
            return;
        }
        try {
            entries.add(Path.of(url.toURI()).normalize().toString());
        } catch (URISyntaxException | IllegalArgumentException unescaped) {
            entries.add(url.getPath());
        }
    }
}
