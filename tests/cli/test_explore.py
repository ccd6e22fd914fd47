"""--seed, --explore, --save, --replay and --races."""
import re
import shlex

from harness import process
from harness.cache import ROOT
from harness.testcase import VmTest

BUGS = sorted(path.stem for path in (ROOT / "examples/bugs").glob("*.java")
              if path.stem != "Run" and "--memory=jmm" not in path.read_text())  # test_memory has those


class Gallery(VmTest):
    def check(self, name):
        self.compile_folder("examples/bugs")
        found = self.assert_status(self.vm("--explore=2000", "--save=bug.schedule", name), 3)
        first, second = (self.assert_status(self.vm("--replay=bug.schedule", name), 3) for _ in range(2))
        self.assertEqual((first.stdout, first.stderr), (found.stdout, second.stderr))
        self.assertIn(first.stderr, found.stderr)
        self.assertIn("no failure in 200 schedules",
                      self.assert_status(self.vm("--explore=200", "--races", f"{name}Fixed"), 0).stderr)


for bug in BUGS:
    setattr(Gallery, f"test_{bug}", lambda self, name=bug: self.check(name))


class Shrinking(VmTest):
    def test_it_adds_no_spurious_wake_up_where_there_are_to_be_none(self):
        self.compile_folder("examples/bugs")
        result = self.assert_status(self.vm("--explore", "--no-spurious", "IfAroundWait"), 3)
        self.assertNotIn("spurious wake-up", result.stderr)

    def test_the_turns_of_a_loop_are_folded_only_where_they_are_alike(self):
        source = """
            public class Turns {
                static final Object a = new Object(), b = new Object();
                static int n;
                public static void main(String[] args) {
                    for (int i = 0; i < 5; i++) {
                        synchronized (a) { }
                        synchronized (b) { }
                    }
                    for (int i = 0; i < 3; i++) {
                        synchronized (a) { }
                        n = i;
                    }
                    throw new Error();
                }
            }"""
        self.compile(source)
        steps = self.assert_status(self.vm("--explore", "Turns"), 3).stderr.split("Its steps, in order:")[1]
        self.assertEqual(re.findall(r"locks \w|writes n = \d|\(the last.*", steps),
                         ["locks a", "locks b", "(the last 2 steps, 4 times more)",
                          *(deed for i in range(3) for deed in ("locks a", f"writes n = {i}"))])


class Seeds(VmTest):
    def test_a_seed_decides_everything(self):
        self.compile_folder("tests/cli/programs")
        runs = [self.assert_status(self.vm(f"--seed={seed}", "--trace", "Contended", "30"), 0).stderr
                for seed in (5, 5, 6)]
        self.assertEqual(runs[0], runs[1])
        self.assertNotEqual(runs[0], runs[2])

    def test_time_is_virtual_and_spinning_makes_progress(self):
        self.compile("""
            public class Hour {
                static boolean done;
                public static void main(String[] args) throws Exception {
                    long start = System.nanoTime();
                    new Thread(() -> { while (!done) continue; }).start();
                    Thread.sleep(3_600_000);
                    done = true;
                    System.out.println((System.nanoTime() - start) / 60_000_000_000L);
                }
            }""")
        for seed in range(4):
            self.assert_prints(self.vm(f"--seed={seed}", "Hour"), "60\n")

    def test_blocking_input_lets_others_run_and_is_named(self):
        self.compile("""
            import java.net.*;
            public class Echo {
                public static void main(String[] args) throws Exception {
                    ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                    new Thread(() -> {
                        try (Socket client = new Socket(server.getInetAddress(), server.getLocalPort())) {
                            client.getOutputStream().write(7);
                        } catch (Exception e) { throw new Error(e); }
                    }).start();
                    System.out.println(server.accept().getInputStream().read());
                }
            }""")
        result = self.vm("--seed=1", "Echo")
        self.assert_prints(result, "7\n")
        self.assertIn("cannot replay", result.stderr)

    def test_hand_offs_through_the_library_raise_no_alarm(self):
        self.compile_folder("tests/cli/programs")
        result = self.assert_status(self.vm("--explore=150", "--races", "HandOffs"), 0)
        self.assertRegex(result.stderr, r"^syncvm: no failure in 150 schedules.*no proof.*\n$")

    def test_a_race_names_the_variable_and_both_accesses(self):
        self.compile_folder("examples/bugs")
        self.assertRegex(self.assert_status(self.vm("--races", "WrongLock"), 3).stderr,
                         r'race on WrongLock.count:.*\n  \w+ by "job-.", holding WrongLock#.\n.*WrongLock.java:\d+.*\n'
                         r'  \w+ by "job-.", holding WrongLock#.\n')
        for seed in range(2, 14):  # whatever the order, and however the threads start and end
            self.assertIn("Data race", self.assert_status(self.vm("--races", f"--seed={seed}", "WrongLock"), 3).stderr)
        self.assertIn("of names", self.assert_status(self.vm("--races", "SharedList"), 3).stderr)


class Search(VmTest):
    def setUp(self):
        super().setUp()
        self.compile_folder("examples/bugs")

    def test_jobs_and_the_printed_command_find_the_same_failure(self):
        one, three = (self.assert_status(self.vm("--explore", f"--jobs={n}", "Philosophers"), 3) for n in (1, 3))
        self.assertEqual((one.stdout, one.stderr), (three.stdout, three.stderr))
        again = process.run(shlex.split(one.stderr.splitlines()[-1]), cwd=self.folder)
        self.assertIn("Deadlock", self.assert_status(again, 3).stderr)

    def test_spurious_wake_ups_and_slow_threads_are_named_and_can_be_left_out(self):
        for name, words, option in (("SpuriousWakeUp", "spurious wake-up", "--no-spurious"),
                                    ("SleepAsSynchronisation", "slow thread", "--no-slow-threads")):
            self.assertIn(words, self.assert_status(self.vm("--explore", name), 3).stderr)
            self.assert_status(self.vm("--explore=200", option, name), 0)

    def test_statics_are_fresh(self):
        self.compile("""
            public class Once {
                static int runs;
                public static void main(String[] args) {
                    if (runs++ > 0 || System.setProperty("ran", "yes") != null) System.exit(1);
                }
            }""")
        self.assertNotIn("cut short", self.assert_status(self.vm("--explore=50", "Once"), 0).stderr)

    def test_a_junit_test(self):
        path = ".:/usr/share/java/junit4.jar"
        self.compile("""
            public class CounterTest {
                int count;
                @org.junit.Test public void adds() throws Exception {
                    Thread other = new Thread(() -> count++);
                    other.start();
                    count++;
                    other.join();
                    org.junit.Assert.assertEquals(2, count);
                }
            }""", class_path=path)
        result = self.vm("--explore", "--jobs=2", "-cp", path, "org.junit.runner.JUnitCore", "CounterTest")
        self.assertIn("expected:<2> but was:<1>", self.assert_status(result, 3).stdout)

    def test_schedule_files_as_people_keep_them(self):
        self.assert_status(self.vm("--explore", "--save=saved", "LostUpdate"), 3)
        text = (self.folder / "saved").read_text()
        copies = [text.replace("\n", "\r\n").encode(encoding) for encoding in ("utf-8", "utf-8-sig", "utf-16")]
        for copy in (*copies, text.replace("\n", "\r").encode(), f"\n{text}".replace("\n", " \n\n  ").encode()):
            self.write("copy", copy)
            self.assertIn("an update was lost", self.assert_status(self.vm("--replay=copy", "LostUpdate"), 3).stderr)
        for damaged, words in ((text[:-30], "damaged"), (text.replace("seed ", "seed 1"), "checksum"),
                               ("hello", "not a schedule"), (text.replace("schedule 2", "schedule 9"), "version 9")):
            self.write("copy", damaged)
            self.assert_refused(self.vm("--replay=copy", "LostUpdate"), 1, words)
        self.compile("class LostUpdate { public static void main(String[] args) { } }")
        self.assert_refused(self.vm("--replay=saved", "LostUpdate"), 1, "class LostUpdate has changed")
