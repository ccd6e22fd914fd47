"""A program that cannot start, a wrong option and an unsupported feature each get one clear message."""
from harness.cache import JDK
from harness.testcase import VmTest

HELLO = {"pkg/Hello.java": """
    package pkg;
    public class Hello { public static void main(String[] args) { System.out.println("hello"); } }"""}


class CannotStart(VmTest):
    def assert_explained(self, result, *patterns):
        self.assert_refused(result, 1, *patterns)
        self.assertNotIn("\tat ", result.stderr)
        self.assertLessEqual(len(result.stderr.splitlines()), 6, result)

    def assert_both_explained(self, content, *patterns):
        """Whether the class is given by its name or by its path."""
        self.write("pkg/Hello.class", content)
        for target in ("pkg.Hello", "pkg/Hello.class"):
            self.assert_explained(self.vm(target), "Hello", *patterns)

    def hello(self):
        return (self.compile(HELLO) / "pkg/Hello.class").read_bytes()

    def test_a_missing_class(self):
        self.assert_explained(self.vm("Missing"), "Could not find or load main class Missing", "-cp")
        self.assert_explained(self.vm("out/Missing.class"), "Missing")
        self.assert_explained(self.vm("Missing.java"), "Missing.java")

    def test_a_near_miss_is_told_what_to_type(self):
        out = self.compile(HELLO, "out")
        for words, folder in ((["Hello"], self.folder), (["-cp", "out", "pkg.hello"], self.folder),
                              (["Hello"], out / "pkg")):
            advice = self.vm(*words, cwd=folder)
            self.assert_explained(advice, r"type: syncvm \S+$")
            self.assert_prints(self.vm(advice.stderr.split()[-1], cwd=folder), "hello\n")

    def test_a_class_that_was_never_compiled(self):
        self.write("Draft.java", "class Draft {}")
        self.assert_explained(self.vm("Draft"), "javac", "Draft.java")

    def test_a_class_file_outside_its_package_folder(self):
        self.assert_explained(self.vm(self.write("Hello.class", self.hello())), "pkg/Hello.class")

    def test_a_truncated_file(self):
        whole = self.hello()
        for length in (0, 9, len(whole) // 2, len(whole) - 1):
            self.assert_both_explained(whole[:length], "(?i)truncated|empty")

    def test_a_newer_version(self):
        whole = self.hello()
        self.assert_both_explained(whole[:7] + bytes([65]) + whole[8:], "65", "javac --release 17")

    def test_source_code_renamed_to_class(self):
        self.assert_both_explained(HELLO["pkg/Hello.java"], "source code", r"\.java")

    def test_preview_features_need_their_option(self):
        whole = self.hello()
        self.assert_both_explained(whole[:4] + b"\xff\xff" + whole[6:], "--enable-preview")
        self.assert_prints(self.vm("--enable-preview", "pkg.Hello"), "hello\n")

    def test_a_missing_superclass(self):
        self.compile("class Orphan extends Parent { public static void main(String[] args) {} } class Parent {}")
        (self.folder / "Parent.class").unlink()
        self.assert_explained(self.vm("Orphan"), "NoClassDefFoundError: Parent")

    def test_a_main_of_the_wrong_shape(self):
        self.compile("""
            class Instance { public void main(String[] args) {} }
            class Hidden { static void main(String[] args) {} }
            class Bare { public static void main() {} }""")
        for name in ("Instance", "Hidden", "Bare"):
            self.assert_explained(self.vm(name), name, r"public static void main\(String\[\] args\)")

    def test_a_verify_error_says_where_and_what(self):
        self.compile({"Unsound.j": """
            .class public Unsound
            .super java/lang/Object
            .method public static main([Ljava/lang/String;)V
                .limit stack 1
                .limit locals 1
                iconst_0
                monitorenter
                return
            .end method
            """})
        self.assert_refused(self.vm("Unsound"), 1, "VerifyError", "main", "monitorenter", r"\b1\b", r"\bint")

    def test_a_missing_or_wrong_jdk(self):
        self.compile(HELLO)
        self.write("jdk11/release", 'JAVA_VERSION="11.0.2"\n')
        self.write("hollow/release", 'JAVA_VERSION="17.0.2"\n')
        self.assert_explained(self.vm("--jdk=missing", "pkg.Hello"), "missing", "17")
        self.assert_explained(self.vm("--jdk=pkg", "pkg.Hello"), "not a JDK")
        self.assert_explained(self.vm("--jdk=jdk11", "pkg.Hello"), "11.0.2", "17")
        self.assert_explained(self.vm("--jdk=hollow", "pkg.Hello"), "hollow")
        self.assert_prints(self.vm(f"--jdk={JDK}", "pkg.Hello"), "hello\n")
        self.assert_prints(self.vm("pkg.Hello", env={"JAVA_HOME": "jdk11", "PATH": str(self.folder)}), "hello\n")


class WrongOptions(VmTest):
    def test_each_is_named(self):
        for words, pattern in ((["--nonsense"], "--nonsense"), (["--wake=sideways"], r"fifo\|lifo"),
                               (["-Xmxlots"], "-Xmx"), (["-Xmx99999999999999999999"], "-Xmx"), (["-Xmx1k"], "small"),
                               (["-Xss-1"], "-Xss"), (["--call="], "--call"), (["--threads=2"], "--call"),
                               (["--call=m", "--threads=0"], "--threads"), (["--call=m", "--threads=x"], "--threads")):
            with self.subTest(words):
                self.assert_refused(self.vm(*words, "Main"), 2, pattern)

    def test_a_missing_value(self):
        for option in ("-cp", "-jar", "-m", "--add-opens"):
            self.assert_refused(self.vm(option), 2, option)


class Unsupported(VmTest):
    def test_options(self):
        for option, feature in (("-javaagent:agent.jar", "agents"), ("-agentlib:missing", "JVMTI"),
                                ("-XX:StartFlightRecording", "JFR"), ("-Djava.security.manager", "SecurityManager")):
            self.assert_refused(self.vm(option, "Main"), 2, "not support", feature)

    def test_installing_a_security_manager(self):
        self.compile("""
            public class Guard {
                public static void main(String[] args) { System.setSecurityManager(new SecurityManager()); }
            }""")
        self.assert_refused(self.vm("Guard"), 1, "UnsupportedOperationException", "not support.*SecurityManager")

    def test_a_flight_recording(self):
        self.compile("""
            public class Recorder {
                public static void main(String[] args) { new jdk.jfr.Recording().start(); }
            }""")
        self.assert_refused(self.vm("Recorder"), 1, "Flight Recorder|JFR", "not support")
