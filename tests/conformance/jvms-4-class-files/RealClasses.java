// Links every class of the JDK and of some large jars, with all of them verified.
// For the jars, it also shows which classes are loaded to link each one. They are jars that lack nothing: where a
// class is missing, what was loaded before it depends on the order in which methods are verified.
// options: -Xverify:all --add-modules ALL-SYSTEM
// args: jdk
// args: clojure guava junit4 rhino
// timeout: 240
import java.io.File;
import java.io.IOException;
import java.lang.module.ModuleReader;
import java.lang.module.ResolvedModule;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Stream;

public class RealClasses {
    public static void main(String[] args) throws IOException {
        for (String name : args) {
            if (name.equals("jdk")) linkModules();
            else linkJar(new File("/usr/share/java", name + ".jar"));
        }
    }

    static List<String> classNames(Stream<String> files) {
        return files.filter(file -> file.endsWith(".class") && !file.contains("-"))
            .map(file -> file.substring(0, file.length() - ".class".length()).replace('/', '.')).sorted().toList();
    }

    /** Reflection links a class without initializing it. */
    static void link(String name, ClassLoader loader) {
        try {
            Class.forName(name, false, loader).getConstructors();
        } catch (LinkageError | ClassNotFoundException refusal) {
            Check.print(name, refusal.getClass().getSimpleName());
        }
    }

    static void linkModules() throws IOException {
        List<ResolvedModule> modules = new ArrayList<>(ModuleLayer.boot().configuration().modules());
        modules.sort(Comparator.comparing(ResolvedModule::name));
        for (ResolvedModule module : modules) {
            try (ModuleReader reader = module.reference().open()) {
                List<String> names = classNames(reader.list());
                for (String name : names) link(name, ModuleLayer.boot().findLoader(module.name()));
                Check.print(module.name(), names.size());
            }
        }
    }

    static void linkJar(File file) throws IOException {
        Set<String> asked = new TreeSet<>();
        URL[] path = {file.toURI().toURL()};
        try (JarFile jar = new JarFile(file);
             URLClassLoader loader = new URLClassLoader(path, ClassLoader.getPlatformClassLoader()) {
                 @Override
                 protected Class<?> findClass(String name) throws ClassNotFoundException {
                     asked.add(name);
                     return super.findClass(name);
                 }
             }) {
            for (String name : classNames(jar.stream().map(JarEntry::getName))) {
                link(name, loader);
                asked.remove(name);
                if (!asked.isEmpty()) Check.print(name, "needs", asked);
                asked.clear();
            }
        }
    }
}
