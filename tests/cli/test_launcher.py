"""The ways to name a program, and the options that syncvm shares with java."""
import os

from harness import process
from harness.cache import RELEASE
from harness.testcase import VmTest

ECHO = {"pkg/Echo.java": """
    package pkg;
    public class Echo {
        public static void main(String[] args) {
            System.out.println(Helper.join(args) + " " + System.getProperty("word"));
        }
    }
    class Helper { static String join(String[] words) { return String.join("|", words); } }"""}
MODULE = {"app/module-info.java": "module app {}", "app/pkg/Echo.java": ECHO["pkg/Echo.java"]}


class ClassPath(VmTest):
    def test_every_spelling(self):
        self.compile(ECHO, "out")
        for words in (["-cp", "out"], ["-classpath", "missing:out"], ["--class-path", "out/"], ["--class-path=out"]):
            self.assert_prints(self.vm(*words, "pkg.Echo", "a", "", "-cp"), "a||-cp null\n")
        self.assert_prints(self.vm("-cp", "out", "pkg/Echo"), " null\n")
        self.assert_prints(self.vm("pkg.Echo", cwd=self.folder / "out"), " null\n")

    def test_the_variable_yields_to_the_option(self):
        self.compile(ECHO, "out")
        self.assert_like_java("pkg.Echo", env={"CLASSPATH": "out"})
        self.assert_like_java("-cp", "out", "pkg.Echo", env={"CLASSPATH": "missing"})
        self.assert_like_java("-cp", "missing", "pkg.Echo", env={"CLASSPATH": "out"}, status=1)

    def test_a_star_stands_for_the_jars_of_a_folder(self):
        self.compile(ECHO, "out")
        for name in ("Echo", "Helper"):
            self.jdk_tool("jar", "cf", f"{name}.jar", "-C", "out", f"pkg/{name}.class")
        self.assert_prints(self.vm("-cp", f"{self.folder}/*", "pkg.Echo", "x"), "x null\n")

    def test_a_class_file_runs_from_any_folder(self):
        out = self.compile(ECHO, "out")
        for folder, path in ((self.folder, "out/pkg/Echo.class"), (out, "./pkg/Echo.class"),
                             (out / "pkg", "Echo.class"), (out / "pkg", "../pkg/Echo.class"),
                             (self.folder.parent, out / "pkg/Echo.class")):
            self.assert_prints(self.vm(path, "x", cwd=folder), "x null\n")

    def test_spaces_and_accents_in_any_locale(self):
        out = self.compile(ECHO, "my caf\u00e9")
        for locale in ("C", "C.UTF-8"):
            self.assert_prints(self.vm("-cp", out, "pkg.Echo", env={"LANG": locale}), " null\n")
            self.assert_prints(self.vm(out / "pkg/Echo.class", env={"LANG": locale}), " null\n")
            self.assert_prints(self.vm("pkg.Echo", cwd=out, env={"LANG": locale}), " null\n")


class Targets(VmTest):
    def test_a_jar_with_a_class_path_in_its_manifest(self):
        self.compile(ECHO, "out")
        self.write("manifest", "Main-Class: pkg.Echo\nClass-Path: helper.jar\n")
        self.jdk_tool("jar", "cfm", "app.jar", "manifest", "-C", "out", "pkg/Echo.class")
        self.jdk_tool("jar", "cf", "helper.jar", "-C", "out", "pkg/Helper.class")
        self.assert_prints(self.vm("-Dword=w", "-jar", "app.jar", "x"), "x w\n")
        self.assert_refused(self.vm("-jar", "helper.jar"), 1, "(?i)main", "helper.jar")
        self.assert_refused(self.vm("-jar", "missing.jar"), 1, "missing.jar")
        self.assert_refused(self.vm("-jar", self.write("text.jar", "no zip")), 1, "text.jar")

    def test_a_module(self):
        self.compile(MODULE, "mods")
        self.assert_prints(self.vm("-p", "mods", "-m", "app/pkg.Echo", "x"), "x null\n")
        self.assert_like_java("--module-path=mods", "--add-modules", "app", "pkg.Echo")
        self.jdk_tool("jar", "cfe", "app.jar", "pkg.Echo", "-C", "mods/app", ".")
        self.assert_prints(self.vm("--module-path", "app.jar", "--module", "app"), " null\n")
        result = self.assert_status(self.vm("-m", "missing/Main"), 1)
        self.assertIn("Module missing not found", result.stdout + result.stderr)

    def test_a_source_file(self):
        self.write("pkg/Echo.java", ECHO["pkg/Echo.java"])
        self.assert_prints(self.vm("-Dword=w", "pkg/Echo.java", "a", "b"), "a|b w\n")
        self.write("Broken.java", "class Broken { int i = ; }")
        self.assert_refused(self.vm("Broken.java"), 1, r"Broken.java:1: error")

    def test_an_inherited_main_of_a_class_that_is_not_public(self):
        self.compile("""
            class Heir extends Base { static { System.out.println("Heir"); } }
            class Base { public static void main(String... args) { System.out.println("main"); } }""")
        self.assert_like_java("Heir")


class Options(VmTest):
    def test_an_argument_file(self):
        self.compile(ECHO, "out dir")
        self.write("args", """
            # a comment
            -cp "out dir"   '-Dword=two words'
            pkg.Echo "tab\\there" """)
        self.assertEqual(self.assert_like_java("@args", "@kept").stdout, "tab\there|@kept two words\n")

    def test_a_missing_argument_file(self):
        self.assert_refused(self.vm("@missing"), 2, "missing")

    def test_an_argument_file_from_windows(self):
        self.compile(ECHO, "out")
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be"):
            self.write("args", "-cp \"ou\\\r\n  t\"\r\n-Dword=\u00e9\r\npkg.Echo\r\n".encode(encoding))
            self.assert_prints(self.vm("@args"), " \u00e9\n")

    def test_assertions(self):
        self.compile({"a/b/Probe.java": """
            package a.b;
            public class Probe {
                public static void main(String[] args) {
                    System.out.println(Probe.class.desiredAssertionStatus() + " "
                        + java.util.Stack.class.desiredAssertionStatus());
                }
            }"""})
        for flags in ([], ["-ea"], ["-ea", "-da"], ["-ea:a..."], ["-ea:..."], ["-ea", "-da:a.b..."],
                      ["-ea:a.b.Probe", "-da:a..."], ["-esa"], ["-ea:java.util..."]):
            self.assert_like_java(*flags, "a.b.Probe")

    def test_opens_and_exports(self):
        self.compile("""
            public class Intruder {
                public static void main(String[] args) throws Exception {
                    if (args.length > 0) System.out.println(jdk.internal.misc.VM.isBooted());
                    else System.out.println(String.class.getDeclaredField("value").trySetAccessible());
                }
            }""", flags=["--add-exports=java.base/jdk.internal.misc=ALL-UNNAMED"])
        self.assert_prints(self.vm("Intruder"), "false\n")
        self.assert_prints(self.vm("--add-opens", "java.base/java.lang=ALL-UNNAMED", "Intruder"), "true\n")
        self.assert_refused(self.vm("Intruder", "x"), 1, "IllegalAccessError")
        self.assert_prints(self.vm("--add-exports=java.base/jdk.internal.misc=ALL-UNNAMED", "Intruder", "x"), "true\n")

    def test_the_stack_size_sets_the_depth(self):
        self.compile("""
            public class Depth {
                static int depth;
                static void down() { depth++; down(); }
                public static void main(String[] args) {
                    try { down(); } catch (StackOverflowError e) { System.out.println(depth); }
                }
            }""")
        small, large = (int(self.assert_status(self.vm(size, "Depth"), 0).stdout) for size in ("-Xss512k", "-Xss16m"))
        self.assertGreater(large, 10 * small)

    def test_verbose(self):
        self.compile("public class Collects { public static void main(String[] args) { System.gc(); } }")
        classes = self.assert_status(self.vm("-verbose:class", "Collects"), 0)
        self.assertRegex(classes.stderr, r"(?s)java.lang.Object\b.*\bCollects\b")
        collections = self.assert_status(self.vm("-verbose:gc", "Collects"), 0)
        self.assertRegex(collections.stderr, "(?i)gc")
        self.assertEqual(classes.stdout + collections.stdout, "")

    def test_tuning_flags_are_ignored(self):
        self.compile(ECHO)
        result = self.vm("-Xint", "-Xms8m", "-XX:+UseG1GC", "-Xshare:auto", "-server", "pkg.Echo")
        self.assert_prints(result, " null\n")
        self.assertEqual(result.stderr, "")

    def test_version_and_help(self):
        self.assert_refused(self.vm("-version"), 0, r"syncvm \d", f'"{RELEASE}')
        self.assertRegex(self.assert_status(self.vm("--version"), 0).stdout, r"^syncvm \d")
        usage = self.assert_status(self.vm("--help"), 0).stdout
        for option in ("--class-path", "--call", "--threads", "--wake", "--jdk", "-Xmx"):
            self.assertIn(option, usage)
        self.assert_refused(self.vm(), 2, "Usage")


class Surroundings(VmTest):
    def test_a_closed_output_pipe_is_no_crash(self):
        self.compile("""
            public class Talker {
                public static void main(String[] args) {
                    while (!System.out.checkError()) System.out.println("more");
                    System.exit(7);
                }
            }""")
        child = self.start_vm("Talker")
        self.assertEqual(child.stdout.readline(), b"more\n")
        child.stdout.close()
        self.assertEqual(child.wait(), 7)

    def test_it_starts_with_little_address_space(self):
        self.compile(ECHO)
        limited = ["sh", "-c", 'ulimit -v 1000000 && exec "$@"', "sh", *self.vm_command, "pkg.Echo"]
        self.assert_prints(process.run(limited, cwd=self.folder), " null\n")

    def test_it_runs_through_a_symbolic_link(self):
        self.compile(ECHO)
        os.symlink(self.vm_command[0], self.folder / "link")
        self.assert_prints(process.run([self.folder / "link", "pkg.Echo"], cwd=self.folder), " null\n")

    def test_a_terminated_program_runs_its_hooks(self):
        self.compile("""
            public class Server {
                public static void main(String[] args) throws InterruptedException {
                    Runtime.getRuntime().addShutdownHook(new Thread(() -> System.out.println("hook")));
                    System.out.println("ready");
                    Thread.sleep(Long.MAX_VALUE);
                }
            }""")
        child = self.start_vm("Server")
        self.assertEqual(child.stdout.readline(), b"ready\n")
        child.terminate()
        self.assertEqual(self.assert_status(process.finish(child), 143).stdout, "hook\n")
