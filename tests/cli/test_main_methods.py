"""The main methods and source programs that came after Java 17."""
from harness.cache import RELEASE
from harness.testcase import VmTest, since, until

PREVIEW = ["--enable-preview"] if RELEASE == 21 else []
SOURCE_PREVIEW = ["--enable-preview", "--source", "21"] if RELEASE == 21 else []
SHAPES = """
    class Say { static void it(Object what) { System.out.println(what); } }
    class Bare { static void main() { Say.it("static"); } }
    class Instance { static { Say.it("class"); } Instance() { Say.it("new"); } void main() { Say.it("instance"); } }
    class Both { void main(String[] args) { Say.it(args[0]); } static void main() { Say.it("static"); } }
    class Heir extends Instance { Heir() { Say.it("heir"); } }
    class Overrides extends Instance { protected void main() { Say.it("overridden"); } }
    class Shy { private static void main(String[] args) {} void main() { Say.it("not private"); } }
    class Throws { Throws() { throw new IllegalStateException("in the constructor"); } void main() {} }
    class Secret { private Secret() {} void main() {} }
    class Needy { Needy(int i) {} void main() {} }
    class Outer { class Inner { void main() {} } static class Nested { void main() { Say.it("nested"); } } }
    abstract class Vague { void main() {} }
    interface Default { default void main() { Say.it("default"); } }
    class Implements implements Default {}
    interface Static { static void main() { Say.it("interface"); } }
    class StaticHeir extends Bare {}
    class Private { private void main() {} }
    class Counts { int main() { return 0; } }"""
COMPACT = """
    int count;
    synchronized void add() { count++; }
    void main() { add(); System.out.println(getClass().getName() + count); }"""


@since(21)
class NewerMains(VmTest):
    def test_each_shape_runs_as_on_java(self):
        self.compile(SHAPES)
        names = ["Bare", "Instance", "Both", "Heir", "Overrides", "Shy", "Outer$Nested", "Static"]
        for name in names + (["Implements", "StaticHeir"] if RELEASE >= 25 else []):
            with self.subTest(name):
                self.assert_like_java(*PREVIEW, name, "argument")
        self.assert_refused(self.vm(*PREVIEW, "Throws"), 1, 'thread "main" .*in the constructor')

    @since(25)
    def test_each_refusal_opens_as_on_java(self):
        self.compile(SHAPES)
        for name in ("Secret", "Needy", "Outer$Inner", "Vague", "Default", "Private", "Counts"):
            with self.subTest(name):
                expected, actual = (self.assert_status(run(name), 1).stderr for run in (self.java, self.vm))
                self.assertEqual(actual.splitlines()[0], expected.splitlines()[0].rstrip())

    @until(21)
    def test_on_21_they_are_a_preview(self):
        self.compile(SHAPES)
        self.assert_refused(self.vm("Instance"), 1, "Main method not found", "Hint: this needs Java 25")

    def test_a_compact_source_file(self):
        self.assert_like_java(*SOURCE_PREVIEW, self.write("Tally.java", COMPACT))
        self.compile({"Tally.java": COMPACT}, flags=SOURCE_PREVIEW)
        self.jdk_tool("jar", "cfe", "app.jar", "Tally", "Tally.class")
        for words in (["Tally"], ["Tally.class"], ["-jar", "app.jar"]):
            self.assert_prints(self.vm(*PREVIEW, *words), "Tally1\n")
        self.assert_prints(self.vm(*PREVIEW, "--call=add", "--threads=3", "Tally"), "count = 3\n")


class Sources(VmTest):
    def test_what_the_program_sees_is_as_on_java(self):
        self.write("Sees.java", """
            public class Sees {
                public static void main(String[] args) {
                    ClassLoader loader = Sees.class.getClassLoader();
                    System.out.println(loader.getClass());
                    System.out.println(loader == Thread.currentThread().getContextClassLoader());
                    System.out.println(System.getProperty("jdk.launcher.sourcefile"));
                    System.out.println(System.getProperty("sun.java.command"));
                    throw new IllegalStateException(args[0]);
                }
            }""")
        result = self.assert_like_java("Sees.java", "thrown", status=1)
        self.assertRegex(result.stderr, r"IllegalStateException: thrown\n\tat Sees.main\(Sees.java:9\)\n$")

    def test_complaints_and_warnings_are_the_launchers(self):
        for status, source in ((1, "class Odd {}"), (1, ""), (1, "class Odd { int i = ; }"),
                               (0, "class Odd { public static void main(String[] a) { new Integer(1); } }")):
            with self.subTest(source):
                self.write("Odd.java", source)
                expected = self.assert_status(self.java("Odd.java"), status)
                self.assertEqual(self.assert_status(self.vm("Odd.java"), status).stderr, expected.stderr)

    @since(25)
    def test_several_files(self):
        self.write("app/Main.java", "package app; class Main { void main() { IO.println(new util.Greeter()); } }")
        self.write("util/Greeter.java", "package util; public record Greeter() {}")
        self.assert_like_java("app/Main.java")
        self.write("module-info.java", "module whole {}")
        self.assert_like_java("app/Main.java")

    @since(25)
    def test_main_may_be_in_the_class_that_is_named_after_the_file(self):
        self.write("Second.java", 'class First {} class Second { void main() { throw new Error("second"); } }')
        self.assert_refused(self.vm("Second.java"), 1, '^Exception in thread "main" java.lang.Error: second')

    def test_a_search_compiles_once(self):
        self.write("Quiet.java", "class Quiet { public static void main(String[] a) { new Integer(1); } }")
        result = self.assert_status(self.vm("--explore=50", "Quiet.java"), 0)
        self.assertEqual(result.stderr.count("1 warning"), 1)
