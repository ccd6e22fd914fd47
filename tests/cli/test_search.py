"""How --explore searches: programs that never end, the outside world, its verdict, and rewinding."""
import json
import re
import shlex
import signal

from harness import process
from harness.cache import ROOT
from harness.testcase import VmTest, once

SEARCHED = ROOT / "tests/cli/searched"


class Searched(VmTest):
    """Each program's comments give its options and input, its status, and a pattern for what the VM prints."""

    def check(self, path):
        source = path.read_text()
        headers = dict(re.findall(r"^// (options|stdin|status|says): (.*)$", source, re.MULTILINE))
        self.write(path.name, source)
        self.compile(source)
        options = headers["options"].split()
        result = self.assert_status(self.vm(*options, path.stem, stdin=headers.get("stdin", "")),
                                    int(headers["status"]))
        self.assertRegex(result.stdout + result.stderr, headers.get("says", "no failure|ends in"))
        if result.status == 3:
            again = process.run(shlex.split(result.stderr.splitlines()[-1]), cwd=self.folder)
            self.assertRegex(again.stderr, "Exception in thread|The program ha", f"\n{again}")


for each in sorted(SEARCHED.glob("*.java")):
    setattr(Searched, f"test_{each.stem}", lambda self, path=each: self.check(path))


class Verdicts(VmTest):
    def setUp(self):
        super().setUp()
        self.compile_folder("tests/cli/searched")

    def summary(self):
        return json.loads((self.folder / "summary.json").read_text())

    def test_saved_schedules_end_as_they_were_shown(self):
        for name, *options in (("PollingHang",), ("HangWithHeartbeat", "--steps=5000"), ("NeedsPreloading",),
                               ("NeverEnds", "--steps=500", "--must-end"), ("LongTimeoutBug", "--slow-threads=10s")):
            found = self.assert_status(self.vm("--explore", "--save=saved", *options, name), 3)
            again = self.assert_status(self.vm("--replay=saved", name), 3)
            self.assertIn("this schedule ends in", again.stderr)
            self.assertIn(again.stderr, found.stderr)

    def test_the_summary_of_a_pass_lists_the_outcomes(self):
        self.assert_status(self.vm("--explore=100", "--summary=summary.json", "OnlyPrints"), 0)
        summary = self.summary()
        outcomes = summary.pop("outcomes")
        self.assertEqual(summary, {"format": "syncvm-summary", "version": 1, "verdict": "passed", "schedules": 100,
                                   "cut_short": 0, "states": 0, "failure": None})
        self.assertEqual({(outcome["status"], outcome["output"]) for outcome in outcomes}, {(0, "1\n"), (0, "2\n")})
        self.assertEqual(sum(outcome["schedules"] for outcome in outcomes), 100)
        for outcome in outcomes:
            self.assert_prints(self.vm(f"--seed={outcome['seed']}", "OnlyPrints"), outcome["output"])

    def test_the_summary_of_a_failure_has_its_command(self):
        result = self.vm("--explore", "--slow-threads=10s", "--summary", "summary.json", "LongTimeoutBug")
        self.assertEqual(self.summary()["verdict"], "failed")
        self.assertEqual(self.summary()["failure"], {
            "kind": "exception", "message": "an uncaught java.lang.AssertionError: handled twice",
            "replay": self.assert_status(result, 3).stderr.splitlines()[-1].strip()})

    def test_rewinding_forking_and_jobs_agree(self):
        self.compile_folder("examples/bugs")
        for program in ("FreshSeeds", "PhilosophersFixed", "ExecutorCounter", "PollingHang"):
            results = []
            for how in ("--jobs=1", "--no-rewind", "--jobs=3"):
                result = self.vm("--explore=30", "--summary=summary.json", how, program)
                said = re.sub(r"syncvm: after \d+ s.*\n", "", result.stderr)
                results.append((result.status, result.stdout, said, self.summary()))
            self.assertEqual(results[1:], results[:1] * 2)

    @once
    def test_a_time_limit_lifts_the_limit_on_schedules(self):
        result = self.vm("--explore", "--for=1.5s", "--summary=summary.json", "OnlyPrints")
        self.assertIn("its time was up", result.stderr)
        self.assertEqual(result.status, 0 if self.summary()["schedules"] else 4)

    @once
    def test_a_signal_gives_the_verdict_so_far(self):
        self.compile("""
            import java.nio.file.*;
            public class Stalls {
                public static void main(String[] args) throws Exception {
                    if (!new java.io.File("first").createNewFile() || args.length > 0) {
                        Files.writeString(Path.of("waiting"), "now");
                        java.nio.channels.Selector.open().select();
                    }
                }
            }""")
        for arguments, status, verdict in (([], 0, "passed"), (["at once"], 4, "incomplete")):
            fifo = self.folder / "waiting"
            fifo.unlink(missing_ok=True)
            process.run(["mkfifo", fifo])
            child = self.start_vm("--explore", "--summary=summary.json", "Stalls", *arguments)
            self.assertEqual(process.run(["cat", fifo]).stdout, "now")
            child.send_signal(signal.SIGTERM)
            self.assertIn("it was interrupted", self.assert_status(process.finish(child), status).stderr)
            self.assertEqual((self.summary()["verdict"], self.summary()["schedules"]), (verdict, 1 - len(arguments)))

    @once
    def test_an_endless_program_with_one_thread_is_cut_short_once(self):
        self.compile("class Alone { static int n; public static void main(String[] args) { while (true) n++; } }")
        result = self.vm("--explore", "Alone", timeout=180)
        self.assertRegex(self.assert_status(result, 0).stderr, "in 1 schedules.*\n.*had started no thread")

    def test_steps_cut_a_seeded_run_short(self):
        self.assertIn("cut short after 100 steps",
                      self.assert_status(self.vm("--seed=1", "--steps=100", "NeverEnds"), 0).stderr)

    def test_a_seed_decides_secure_random(self):
        self.compile("""
            class Id { public static void main(String[] args) { System.out.print(java.util.UUID.randomUUID()); } }""")
        first, again, other = (self.assert_status(self.vm(f"--seed={seed}", "Id"), 0).stdout for seed in (1, 1, 2))
        self.assertEqual(first, again)
        self.assertNotEqual(first, other)

    def test_a_large_write_to_a_child_lets_the_reader_run(self):
        self.compile("""
            public class Feeds {
                public static void main(String[] args) throws Exception {
                    Process cat = new ProcessBuilder("cat").start();
                    new Thread(() -> {
                        try (var input = cat.getOutputStream()) { input.write(new byte[1 << 20]); }
                        catch (Exception e) { throw new Error(e); }
                    }).start();
                    System.out.println(cat.getInputStream().readAllBytes().length);
                }
            }""")
        self.assert_prints(self.vm("--seed=1", "Feeds"), "1048576\n")

    @once
    def test_wrong_options_are_refused(self):
        for options, words in ((["--for=3s"], "goes with --explore"), (["--explore", "--for=3"], "ms, s, m or h"),
                               (["--must-end"], "goes with --explore or --seed"), (["--seed=1", "--steps=0"], "from 1"),
                               (["--explore", "--summary=x", "--save=x"], "two options name x"),
                               (["--illegal-native-access=no"], "allow.warn.deny")):
            self.assert_refused(self.vm(*options, "OnlyPrints"), 2, words)
        self.assert_refused(self.vm("--explore", "--summary=no/such", "OnlyPrints"), 1, "cannot write no/such")
        self.assert_status(self.vm("-ms16m", "-mx32m", "OnlyPrints"), 0)
