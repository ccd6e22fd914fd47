"""--trace, --trace-file and --disassemble."""
import signal

from harness import process, traces
from harness.cache import RELEASE, ROOT
from harness.testcase import VmTest, until


class Trace(VmTest):
    def traced(self, *arguments, status=0):
        self.assert_status(self.vm("--trace-file=trace.jsonl", *arguments), status)
        return traces.read(self.folder / "trace.jsonl")

    def test_a_block_and_a_method_take_the_same_lock_in_different_ways(self):
        self.compile_examples("KitchenSync", "HeatSync")
        for name, ways in (("KitchenSync", ["monitorenter", "monitorexit"]), ("HeatSync", ["method", "return"])):
            events = [event for event in self.traced("--call=reverseOrder", name) if "monitor" in event]
            self.assertEqual([(event["monitor"], event["via"]) for event in events], [(f"{name}#1", w) for w in ways])
            self.assertRegex(events[0]["at"], rf"^{name}\.reverseOrder\({name}\.java:\d+\)$")
            listing = self.assert_status(self.vm("--disassemble", name), 0).stdout
            self.assertIn("monitorenter" if name == "KitchenSync" else "ACC_SYNCHRONIZED", listing)

    def test_a_deadline_is_told_as_a_timeout_however_long_ago_it_was(self):
        self.compile("""
            import java.util.Date;
            import java.util.concurrent.locks.*;
            public class Until {
                public static void main(String[] args) throws Exception {
                    Lock lock = new ReentrantLock();
                    lock.lock();
                    lock.newCondition().awaitUntil(new Date(System.currentTimeMillis() + 5000));
                    lock.newCondition().awaitUntil(new Date(Long.MIN_VALUE));
                }
            }""")
        ahead, past = (event["timeout"] for event in self.traced("--seed=1", "Until") if event["event"] == "wait")
        self.assertIn(ahead, (4999, 5000))
        self.assertEqual(past, 1)

    def test_contended_runs_keep_the_rules(self):
        self.compile_folder("tests/cli/programs")
        for options in ([], ["--wake=random"], ["--seed=1"], ["--seed=2"], ["--seed=3"], ["--seed=4"]):
            events = self.traced(*options, "Contended", "300")
            traces.check_rules(events)
            self.assertEqual({event["monitor"] for event in events if event["event"] == "wake"},
                             {"Contended#1", "java.util.concurrent.locks.ReentrantLock#1"})

    def test_the_library_is_left_out_unless_asked_for(self):
        self.compile("public class Quiet { public static void main(String[] a) { System.out.println(1); } }")
        self.assertEqual([event["text"] for event in self.traced("Quiet") if event["event"] != "end"], ["1\n"])
        lock = "java.util.concurrent.locks.ReentrantLock#1" if RELEASE == 21 else "java.io.PrintStream#1"
        self.assertIn(lock, {e.get("monitor") for e in self.traced("--trace-library", "Quiet")})

    def test_calls_and_bytecodes(self):
        self.compile("""
            public class Sum {
                static long add(int a) { long b = a + 2L; return b; }
                public String toString() { throw new AssertionError("tracing ran the program's code"); }
                public static void main(String[] args) { synchronized (new Sum()) { add(40); } }
            }""")
        events = self.traced("--trace=calls,bytecodes", "Sum")
        steps = [(e["offset"], e["opcode"], e["stack"], e["locals"]) for e in events
                 if e["event"] == "bytecode" and e["at"].startswith("Sum.add")]
        self.assertEqual(steps[3:5], [(5, "ladd", ["40L", "2L"], {}), (6, "lstore_1", ["42L"], {"b": "42L"})])
        self.assertEqual([(e["event"], e["method"]) for e in events if "method" in e][-3:],
                         [("call", "Sum.add"), ("return", "Sum.add"), ("return", "Sum.main")])

    def test_the_file_is_whole_after_a_hang_an_exception_and_an_interrupt(self):
        self.compile("""
            public class Ends {
                public static synchronized void main(String[] args) throws Exception {
                    Thread.currentThread().setName("a\\"\\n</script>\\ud800");
                    System.out.println("ready");
                    Ends.class.wait(Long.parseLong(args[0]));
                }
            }""")
        self.assertEqual(self.traced("Ends", "0", status=3)[-1]["thread"], 'a"\n</script>\ufffd')
        self.assertIn("exception", [event.get("via") for event in self.traced("Ends", "-1", status=1)])
        child = self.start_vm("--trace-file=trace.jsonl", "Ends", "1000000")
        child.stdout.readline()
        child.send_signal(signal.SIGTERM)
        self.assert_status(process.finish(child), 128 + signal.SIGTERM)
        self.assertEqual(traces.read(self.folder / "trace.jsonl")[0]["event"], "acquire")

    def test_outputs_that_cannot_be_written(self):
        self.compile("public class Hi { public static void main(String[] a) { System.out.println(1); } }")
        for option in ("--trace-file", "--report", "--save"):
            self.assert_refused(self.vm(f"{option}=missing/file", "Hi"), 1, "cannot write missing/file")
        for option in ("--trace-file", "--report"):
            self.assertIn("No space left", self.assert_status(self.vm(f"{option}=/dev/full", "Hi"), 1).stderr)
        self.assert_refused(self.vm("--trace=locks", "Hi"), 2, "monitors,calls,bytecodes")

    @until(21)  # on 25, main has another tid
    def test_version_1_is_still_written_as_it_was(self):
        self.compile_folder("examples/lessons")
        sample = traces.read(ROOT / "tests/cli/samples/trace-v1.jsonl")
        events = self.traced("NestedHolds")
        self.assertEqual([{key: new[key] for key in old} for old, new in zip(sample, events, strict=True)], sample)
