"""What the search sees of shared objects, and what --races reports. The scenarios are in programs/sharing."""
import re

from harness import compilers
from harness.cache import ROOT
from harness.testcase import VmTest, once, since

FOLDER = ROOT / "tests" / "cli" / "programs" / "sharing"
FAULT = 3


class SharingTest(VmTest):
    def scenarios(self, name):
        """Compiles a class, and gives each of its scenarios with the comment before it."""
        sources = {file: (FOLDER / file).read_text() for file in ("Scenarios.java", f"{name}.java")}
        self.compile(sources)
        found = re.findall(r"(?:// (.*)\n)? *public static void (\w+)\(\)", sources[f"{name}.java"])
        self.assertTrue(found)
        return [(scenario, comment) for comment, scenario in found]

    def test_correct_programs_raise_no_alarm(self):
        for scenario, _ in self.scenarios("Correct"):
            with self.subTest(scenario):
                self.assert_status(self.vm("--explore=25", "--races", "Correct", scenario), 0)

    @once
    def test_what_only_a_global_reference_of_native_code_leads_to_is_shared(self):
        compilers.compile_library(self.write("box.c", """
            #include <jni.h>
            static jobject kept;
            void Java_Box_keep(JNIEnv *env, jobject box) { kept = (*env)->NewGlobalRef(env, box); }
            jobject Java_Box_kept(JNIEnv *env, jclass type) { return (*env)->NewLocalRef(env, kept); }"""), self.folder)
        self.compile("""
            public class Box {
                int count;
                native void keep();
                static native Box kept();
                public static void main(String[] args) {
                    System.loadLibrary("box");
                    new Box().keep();
                    new Thread(() -> kept().count++).start();
                    kept().count++;
                }
            }""")
        result = self.assert_status(self.vm("-Djava.library.path=.", "--races", "Box"), FAULT)
        self.assertIn("Data race on Box.count", result.stderr)

    def test_races_are_found(self):
        for scenario, expected in self.scenarios("Racy"):
            with self.subTest(scenario):
                result = self.assert_status(self.vm("--explore=200", "--races", "Racy", scenario), FAULT)
                self.assertIn("Data race on ", result.stderr)
                self.assertIn(expected, result.stderr)
                self.assertRegex(result.stderr, r"holding no lock\n +at Racy\.lambda\$" + scenario)

    def test_shared_state_has_switch_points(self):
        for scenario, exception in self.scenarios("Failing"):
            with self.subTest(scenario):
                self.assertIn(exception, self.assert_status(self.vm("--explore", "Failing", scenario), FAULT).stderr)

    @since(21)
    def test_virtual_threads_order_and_switch(self):
        for scenario, _ in self.scenarios("Virtual"):
            with self.subTest(scenario):
                status = FAULT if scenario == "lostUpdate" else 0
                self.assert_status(self.vm("--explore=100", "--races", "Virtual", scenario), status)
        self.assertIn("AssertionError", self.assert_status(self.vm("--explore", "Virtual", "lostUpdate"), FAULT).stderr)

    @once
    def test_a_race_can_be_accepted_by_name(self):
        self.scenarios("Racy")
        for field, status in (("published", 0), ("data", FAULT)):
            result = self.vm("--explore=50", "--races", f"--ignore=Racy.{field}", "Racy", "lazyFieldOfProgram")
            self.assert_status(result, status)

    @once
    def test_the_detector_says_when_it_forgets_and_then_goes_on(self):
        self.compile("""
            public class Big {
                static int[] array = new int[3_000_000];
                static int data;
                public static void main(String[] args) throws Exception {
                    Thread other = new Thread(() -> {
                        try { Thread.sleep(1_000_000); } catch (InterruptedException e) { }
                        data = 1;
                    });
                    other.start();
                    System.arraycopy(new int[array.length], 0, array, 0, array.length);
                    data = 2;
                }
            }""")
        result = self.assert_status(self.vm("--races", "Big"), FAULT)
        self.assertRegex(result.stderr, r"(?s)race detector has reached its limit of memory.*Data race on Big\.data")
