"""Which JDK a program gets, when nobody names one (docs/jdks.md)."""
import unittest

from harness import jdks, process
from harness.cache import RELEASE
from harness.testcase import VmTest, once, until

INSTALLED = jdks.installed()
OLDEST, NEWEST = min(INSTALLED), max(INSTALLED)
PRINT = 'System.out.println(Runtime.version().feature() + " " + java.util.Arrays.toString(args));'
WHICH = f"public class Which {{ public static void main(String[] args) {{ {PRINT} }} }}"
FOR_17 = ["--release", "17"]


def mark(path, release, preview=False):
    """Makes a class file claim that this release's javac wrote it."""
    content = path.read_bytes()
    path.write_bytes(content[:4] + (b"\xff\xff" if preview else b"\0\0") + bytes([0, release + 44]) + content[8:])


@once
@unittest.skipUnless(OLDEST < NEWEST == 25, "needs JDK 25 and an older one")
class Choosing(VmTest):
    def free(self, *arguments, env=None, **how):
        """The VM, with the oldest JDK as JAVA_HOME and no --jdk."""
        env = {"SYNCVM_OPTIONS": "", "JAVA_HOME": str(INSTALLED[OLDEST]), **(env or {})}
        return self.vm(*arguments, env=env, **how)

    def test_17_is_kept_and_otherwise_the_variable_comes_before_the_path(self):
        self.compile(WHICH, flags=FOR_17)
        old, new = ({"JAVA_HOME": str(INSTALLED[release]), "PATH": str(INSTALLED[other] / "bin")}
                    for release, other in ((OLDEST, NEWEST), (NEWEST, OLDEST)))
        usual = 17 if OLDEST == 17 else NEWEST
        self.assert_prints(self.free("Which", env=old), f"{OLDEST} []\n")
        self.assert_prints(self.free("Which", env=new), f"{usual} []\n")
        self.assert_prints(self.free("Which", env={**old, "JAVA_HOME": ""}), f"{usual} []\n")
        self.assert_prints(self.free(f"--jdk={NEWEST}", "Which"), f"{NEWEST} []\n")

    def test_a_newer_class_file_boots_only_its_jdk(self):
        mark(self.compile(WHICH, "out", flags=FOR_17) / "Which.class", NEWEST)
        for words in (["out/Which.class"], ["-cp", "missing:out", "Which"]):
            result = self.free("-verbose:class", *words)
            self.assert_prints(result, f"{NEWEST} []\n")
            self.assertEqual(result.stderr.count("] java.lang.Object source"), 1)

    def test_a_newer_jar_restarts_and_leaves_no_trace(self):
        mark(self.compile("""
            public class Reader {
                public static void main(String[] args) throws Exception {
                    System.out.println(new String(System.in.readAllBytes()) + args[0]
                        + System.getenv().keySet().stream().filter(name -> name.contains("RESTART")).count());
                }
            }""", flags=FOR_17) / "Reader.class", NEWEST)
        self.jdk_tool("jar", "cfe", "app.jar", "Reader", "Reader.class")
        for words in (["-jar", "app.jar"], ["-cp", "app.jar", "Reader"]):
            result = self.free("-showversion", *words, "a b", stdin="input ", env={"JAVA_TOOL_OPTIONS": "-ea"})
            self.assert_prints(result, "input a b0\n")
            self.assertRegex(result.stderr, rf'^Picked up .*\nsyncvm .*\n.*"{NEWEST}.*\n$')

    def test_a_newer_superclass(self):
        self.compile(WHICH.replace("Which", "Which extends Base") + " class Base {}", flags=FOR_17)
        mark(self.folder / "Base.class", NEWEST)
        self.assert_prints(self.free("Which"), f"{NEWEST} []\n")

    def test_a_newer_class_that_an_older_runner_is_given(self):
        self.compile("""
            public class Runner {
                public static void main(String[] args) throws Exception {
                    System.out.println("begun");
                    Class.forName(args.length > 0 ? args[0] : "Case");
                }
            }
            class Case {}""", flags=FOR_17)
        mark(self.folder / "Case.class", NEWEST)
        self.jdk_tool("jar", "cf", "runner.jar", "Runner.class")
        self.assert_prints(self.free("-cp", "runner.jar:.", "Runner", "Case"), "begun\n")
        late = self.assert_status(self.free("-cp", "runner.jar:.", "Runner"), 1)
        self.assertEqual(late.stdout, "begun\n")
        self.assertRegex(late.stderr, rf"(?s)UnsupportedClassVersionError.*\nHint: .*--jdk={NEWEST}\.\n$")

    def test_a_newer_module(self):
        self.compile({"app/module-info.java": "module app {}", "app/p/Which.java": "package p; " + WHICH}, "mods",
                     flags=FOR_17)
        mark(self.folder / "mods/app/module-info.class", NEWEST)
        (self.folder / "jars").mkdir()
        self.assert_status(process.run([INSTALLED[NEWEST] / "bin/jar", "cf", "jars/app.jar", "-C", "mods/app", "."],
                                       cwd=self.folder), 0)
        for path in ("mods", "mods/app", "jars", "jars/app.jar"):
            result = self.free("-p", path, "-m", "app/p.Which")
            self.assert_prints(result, f"{NEWEST} []\n")
            self.assertEqual(result.stderr, "")

    def test_a_preview_class_gets_exactly_its_release(self):
        path = self.compile(WHICH, flags=FOR_17) / "Which.class"
        for release in INSTALLED:
            mark(path, release, preview=True)
            self.jdk_tool("jar", "cfe", "app.jar", "Which", "Which.class")
            for words in (["Which"], ["-jar", "app.jar"]):
                result = self.free("--enable-preview", *words, env={"JAVA_HOME": str(INSTALLED[NEWEST])})
                self.assert_prints(result, f"{release} []\n")

    def test_an_instance_main_in_an_old_class_file(self):
        self.compile(f'class Which {{ static {{ System.out.println("once"); }}'
                     f"void main(String[] args) {{ {PRINT} }} }}", flags=FOR_17)
        self.assert_prints(self.free("Which", "x"), f"once\n{NEWEST} [x]\n")

    def test_a_source_gets_a_compiler_that_takes_it(self):
        self.write("Helper.java", "class Helper { static void help() {} }")
        self.assert_prints(self.free(self.write("Which.java", WHICH)), f"{OLDEST} []\n")
        for source in (f"void main() {{ String[] args = {{}}; {PRINT} }}",
                       WHICH.replace(PRINT, "int _ = 1;" + PRINT),
                       WHICH.replace(PRINT, "Helper.help();" + PRINT),
                       WHICH.replace("public static", "static"),
                       "class First {} " + WHICH):
            with self.subTest(source):
                result = self.free(self.write("Which.java", source))
                self.assert_prints(result, f"{NEWEST} []\n")
                self.assertEqual(result.stderr, "")
        self.assert_prints(self.free("--source", str(NEWEST), self.write("script", WHICH)), f"{NEWEST} []\n")

    def test_a_mistake_in_a_source_is_reported_once_and_alone(self):
        result = self.free(self.write("Which.java", WHICH.replace(PRINT, 'int _ = 1;\nint i = "one";')))
        self.assert_refused(result, 1, r"^\S*Which.java:2: error: incompatible",
                            "\n1 error\nerror: compilation failed\n$")

    def test_a_mistake_is_not_hidden_by_25s_rule_on_folders(self):
        result = self.free(self.write("Which.java", "package elsewhere;\n" + WHICH.replace(PRINT, 'int i = "one";')))
        self.assert_refused(result, 1, "Which.java:2: error: incompatible")

    def test_a_schedule_is_replayed_on_its_release(self):
        self.compile(WHICH, flags=FOR_17)
        self.assert_status(self.free(f"--jdk={NEWEST}", "--seed=1", "--save=run", "Which"), 0)
        self.assert_prints(self.free("--replay=run", "Which"), f"{NEWEST} []\n")

    def test_arguments_from_a_pipe_are_not_lost_to_a_restart(self):
        mark(self.compile(WHICH, flags=FOR_17) / "Which.class", NEWEST)
        self.jdk_tool("jar", "cfe", "app.jar", "Which", "Which.class")
        self.assert_refused(self.free("@/dev/stdin", stdin="-jar app.jar"), 1, f"--jdk={NEWEST}")


class OnOneJdk(VmTest):
    def test_a_release_that_syncvm_does_not_run_on(self):
        path = self.compile(WHICH) / "Which.class"
        self.write("jdk24/release", 'JAVA_VERSION="24.0.1"\n')
        self.assert_refused(self.vm("--jdk=jdk24", "Which"), 1, "17, 21 or 25, but jdk24 is Java 24.0.1")
        self.assert_refused(self.vm("--jdk=11", "Which"), 1, "17, 21 or 25, but --jdk asks for Java 11")
        for release, preview, words in ((26, False, "26"), (22, True, "22 exactly")):
            mark(path, release, preview)
            self.assert_refused(self.vm("--enable-preview", "Which"), 1,
                                f"\nHint: this needs Java {words}, .*compile it")

    def test_a_jdk_for_another_processor_is_passed_over(self):
        self.compile(WHICH, flags=FOR_17)
        self.write("foreign/release", 'JAVA_VERSION="17.0.2"\n')
        self.write("foreign/lib/libjava.so", b"\x7fELF" + bytes(100))
        self.assert_refused(self.vm("--jdk=foreign", "Which"), 1, "for this processor")
        self.assert_status(self.vm("Which", env={"SYNCVM_OPTIONS": "", "JAVA_HOME": "foreign"}), 0)

    @until(21)
    def test_what_needs_more_gets_a_hint_and_a_mistake_gets_none(self):
        self.write("Helper.java", "class Helper { static void help() {} }")
        cases = [(25, "void main() {}"), (25, "class Which { void main() {} }"),
                 (25, WHICH.replace(PRINT, "Helper.help();")), (25, WHICH.replace(PRINT, "IO.println();")),
                 (25, WHICH.replace(PRINT, "int _ = 1;")), (21, WHICH.replace(PRINT, "Thread.ofVirtual();")),
                 (21, WHICH.replace(PRINT, "switch ((Object) args) { case String s -> {} default -> {} }"))]
        for release, source in (case for case in cases if case[0] > RELEASE):
            with self.subTest(source):
                self.assert_refused(self.vm(self.write("Which.java", source)), 1,
                                    f"\nHint: this needs Java {release}, not {RELEASE}. .*\n$")
        mistake = self.vm(self.write("Which.java", WHICH.replace(PRINT, "Missing.help();")))
        self.assertNotIn("Hint", self.assert_status(mistake, 1).stderr)


class LinkedImages(VmTest):
    def link(self, *options):
        self.jdk_tool("jlink", "--add-modules=java.base", "--output=image", *options)
        self.compile("""
            public class Show {
                public static void main(String[] args) {
                    System.out.println(System.getProperty("a") + System.getProperty("b") + new java.util.BitSet()
                        + Show.class.desiredAssertionStatus());
                }
            }""")

    def test_stored_options_apply_and_yield_to_the_command_line(self):
        self.link("--add-options=-Da=1 -Db=2 -ea -XX:+UseSerialGC")
        self.assert_prints(self.vm("--jdk=image", "Show"), "12{}true\n")
        self.assert_prints(self.vm("--jdk=image", "-Db=3", "-da", "-cp", self.folder, "Show"), "13{}false\n")
        self.assert_refused(self.vm("--jdk=image", self.write("Which.java", WHICH)), 1, "jdk.compiler")

    @once
    def test_a_compressed_class_is_refused_by_name(self):
        self.link("--compress=2:filter=**/BitSet.class")
        self.assert_refused(self.vm("--jdk=image", "Show"), 1, "java/util/BitSet.*compressed")
