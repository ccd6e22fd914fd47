"""Real programs give the output, and the class files, that they give on java."""
import re

from harness.cache import ROOT
from harness.compilers import ECJ, jars
from harness.testcase import VmTest

BENCH = ROOT / "tests" / "bench"
SAMPLE = BENCH / "programs" / "sample"


class Compilers(VmTest):
    def assert_same_classes(self, *compiler):
        sources = sorted(BENCH.glob("*.java"))
        written = {}
        for name, run in (("java", self.java), ("vm", self.vm)):
            self.assert_status(run(*compiler, "-d", name, *sources), 0)
            written[name] = {path.name: path.read_bytes() for path in (self.folder / name).iterdir()}
        self.assertIn("Locks.class", written["java"])
        self.assertEqual(written["vm"].keys(), written["java"].keys())
        self.assertEqual([name for name, content in written["java"].items() if written["vm"][name] != content], [])

    def test_javac(self):
        self.assert_same_classes("-m", "jdk.compiler/com.sun.tools.javac.Main")

    def test_ecj(self):
        self.assert_same_classes("-cp", jars(*ECJ), "org.eclipse.jdt.internal.compiler.batch.Main",
                                 "-17", "-nowarn", "-proc:none")

    def test_javap(self):
        self.assert_like_java("-m", "jdk.jdeps/com.sun.tools.javap.Main", "-c", "-p",
                              "java.util.concurrent.ConcurrentHashMap")


class Languages(VmTest):
    def rhino(self, level):
        self.assert_like_java("-cp", jars("js"), "org.mozilla.javascript.tools.shell.Main", "-opt", level,
                              f"{SAMPLE}.js")

    def test_rhino_interpreting(self):
        self.rhino("-1")

    def test_rhino_compiling(self):
        self.rhino("9")

    def test_h2(self):
        self.assert_like_java("-cp", jars("h2"), "org.h2.tools.RunScript", "-url", "jdbc:h2:mem:t", "-showResults",
                              "-script", f"{SAMPLE}.sql")

    def test_clojure(self):
        self.assert_like_java("-cp", jars("clojure"), "clojure.main", f"{SAMPLE}.clj")


class TestFrameworks(VmTest):
    def test_junit(self):
        junit = jars("junit4", "hamcrest")
        self.compile("""
            import org.junit.*;
            import static org.junit.Assert.*;

            public class SampleTest {
                final Object lock = new Object();
                @Test public void passes() { synchronized (lock) { assertTrue(Thread.holdsLock(lock)); } }
                @Test(expected = IllegalMonitorStateException.class) public void throwsAsExpected() { lock.notify(); }
                @Test(timeout = 3_600_000) public void runsOnAnotherThread() {
                    assertNotEquals("main", Thread.currentThread().getName());
                }
                @Test public void fails() { assertEquals(1, 2); }
                @Test @Ignore public void ignored() { fail(); }
            }""", class_path=junit)
        expected, actual = (self.assert_status(run("-cp", f".:{junit}", "org.junit.runner.JUnitCore", "SampleTest"), 1)
                            for run in (self.java, self.vm))
        self.assertIn("Tests run: 4,  Failures: 1", actual.stdout)
        self.assertEqual(*(re.sub("Time: .*", "", result.stdout) for result in (actual, expected)))

    def test_guava_queue_suite(self):
        result = self.vm("-cp", jars("guava-testlib", "guava", "junit4", "hamcrest"), "org.junit.runner.JUnitCore",
                         "com.google.common.collect.testing.TestsForQueuesInJavaUtil", timeout=180)
        self.assertIn("OK (2035 tests)", self.assert_status(result, 0).stdout)
