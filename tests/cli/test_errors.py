"""A program that cannot start, a wrong option and an unsupported feature each get one clear message."""
from harness import process
from harness.cache import JDK, RELEASE
from harness.testcase import VmTest, until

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
        self.assert_both_explained(whole[:7] + bytes([RELEASE + 45]) + whole[8:], f"{RELEASE + 45}",
                                   f"javac --release {RELEASE}")

    def test_source_code_renamed_to_class(self):
        self.assert_both_explained(HELLO["pkg/Hello.java"], "source code", r"\.java")

    def test_one_kind_of_program_under_the_name_of_another(self):
        self.write("Binary.java", self.hello())
        self.jdk_tool("jar", "cfe", "Zipped.class", "pkg.Hello", "pkg")
        self.write("Wide.class", HELLO["pkg/Hello.java"].encode("utf-16"))
        self.assert_explained(self.vm("Binary.java"), "is a class file")
        self.assert_explained(self.vm("Zipped.class"), "type: syncvm -jar Zipped.class")
        self.assert_explained(self.vm("Wide.class"), "is source code")
        self.assert_explained(self.vm("-jar", "pkg/Hello.class"), "type: syncvm pkg/Hello.class")
        self.assert_explained(self.vm("-jar", "pkg"), "type: syncvm -cp pkg")
        self.assert_explained(self.vm("pkg"), "folder", "type: syncvm -cp pkg")

    def test_source_in_an_encoding_that_javac_does_not_read(self):
        for encoding, pattern in (("utf-8-sig", "byte-order mark"), ("utf-16", "UTF-16"), ("utf-16-be", "UTF-16")):
            self.write("Hello.java", HELLO["pkg/Hello.java"].encode(encoding))
            self.assert_explained(self.vm("Hello.java"), pattern, "Save it as UTF-8")

    def test_a_file_in_another_folder_or_letter_case_is_found(self):
        self.compile(HELLO)
        for name in ("my src/Hello.java", "lib/App.jar", "Args.txt", "runs/Bug.schedule"):
            self.write(name, "")
        self.assert_explained(self.vm("hello.java"), r"Did you mean 'my src/Hello.java'\?")
        self.assert_explained(self.vm("-jar", "lib/app.jar"), "Unable to access jarfile", "mean lib/App.jar")
        self.assert_explained(self.vm("--replay=bug.schedule", "pkg.Hello"), "mean runs/Bug.schedule")
        self.assert_explained(self.vm("pkg/Hello.CLASS"), "type: syncvm pkg/Hello.class")
        self.assert_refused(self.vm("@args.txt"), 2, "mean Args.txt")

    def test_a_class_path_that_was_mistyped(self):
        self.assert_explained(self.vm("-cp", "out;lib", "Main"), "separated by ':'")
        self.assert_explained(self.vm("-cp", "my", "classes", "Main"), "my, which does not exist", "quotes")

    def test_a_class_that_the_locale_cannot_name(self):
        self.compile(r"""public class Order { public static void main(String[] args) { new Caf\u00e9(); } }
            class Caf\u00e9 {}""")
        self.assert_refused(self.vm("Order", env={"LC_ALL": "C"}), 1, "NoClassDefFoundError", "LC_ALL=C.UTF-8")
        self.assert_prints(self.vm("Order", env={"LC_ALL": "C.UTF-8"}), "")

    def test_no_file_is_lost_to_a_slip(self):
        whole = self.hello()
        for option in ("--report", "--trace-file", "--save"):
            self.assert_explained(self.vm(option, "pkg/Hello.class", "argument"), f"{option}=FILE")
            earlier = self.write("earlier", "a run")
            self.assert_explained(self.vm(f"{option}=earlier", "pkg.Helo"), "Helo")
            self.assertEqual(earlier.read_text(), "a run")
        self.assert_refused(self.vm("--replay=earlier", "--report=earlier", "pkg.Hello"), 2, "two options name")
        self.assertEqual((self.folder / "pkg/Hello.class").read_bytes(), whole)

    def test_a_listing_that_cannot_be_written(self):
        self.compile(HELLO)
        command = ["sh", "-c", 'exec "$@" >/dev/full', "sh", *self.vm_command, "--disassemble", "pkg/Hello.class"]
        self.assert_explained(process.run(command, cwd=self.folder), "standard output: No space")

    def test_preview_features_need_their_option(self):
        whole = self.hello()
        self.assert_both_explained(whole[:4] + b"\xff\xff" + whole[6:], "--enable-preview")
        self.assert_prints(self.vm("--enable-preview", "pkg.Hello"), "hello\n")

    def test_a_missing_superclass(self):
        self.compile("class Orphan extends Parent { public static void main(String[] args) {} } class Parent {}")
        (self.folder / "Parent.class").unlink()
        self.assert_explained(self.vm("Orphan"), "NoClassDefFoundError: Parent")

    @until(21)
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

    def test_a_slip_is_told_what_to_type(self):
        for word, pattern in (("--explor=5", r"mean --explore\?"), ("-trace", r"mean --trace\?"),
                              ("--classpath", r"mean -classpath\?"), ("\u2013cp", "dash")):
            self.assert_refused(self.vm(word, "Main"), 2, pattern)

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
        self.assert_refused(self.vm("Guard"), 1, "UnsupportedOperationException", "Security ?Manager")

    def test_a_flight_recording(self):
        self.compile("""
            public class Recorder {
                public static void main(String[] args) { new jdk.jfr.Recording().start(); }
            }""")
        self.assert_refused(self.vm("Recorder"), 1, "Flight Recorder|JFR", "not support")
