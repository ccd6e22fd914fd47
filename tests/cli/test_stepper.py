"""--step: what it shows, naming threads, and Ctrl-C."""
import re
import signal

from harness import process
from harness.testcase import VmTest, since

SHOP = """
    public class Shop {
        static class Base { byte flag = 1; }
        static class Till extends Base { long total = 7; Till next; int[] coins = new int[20]; }
        static final Till till = new Till();
        static int sold;
        static void sell() { sold++; }
        static synchronized void lockUp() { }
        public static void main(String[] args) throws Exception {
            System.out.println(till.hashCode());
            Thread ann = new Thread(Shop::sell, "ann"), bob = new Thread(Shop::sell, "bob");
            ann.start();
            bob.start();
            new Thread(() -> { synchronized (till) { synchronized (till) { sold += 0; } } }, "owner").start();
            new Thread(() -> { synchronized (till) { } }, "late").start();
            new Thread(() -> { synchronized (Shop.class) { sold += 0; } }, "keeper").start();
            new Thread(() -> lockUp(), "locker").start();
            ann.join();
            bob.join();
            System.out.println(sold);
        }
    }"""


class Stepper(VmTest):
    def answers(self, *commands, options=(), program="Shop"):
        """What follows each command."""
        self.result = self.assert_status(self.vm("--step", *options, program, stdin="\n".join(commands) + "\n"), 0)
        return self.result.stderr.split("(syncvm) ")[1:len(commands) + 1]

    def test_a_lost_update_by_hand_before_the_threads_have_started_and_its_replay(self):
        self.compile(SHOP)
        said = self.answers("data ann", "data bob", "data ann", "data bob", "c", options=["--save=saved"])
        self.assertIn("no thread 'ann' yet", said[0])
        self.assertEqual([re.findall(r"(ann|bob) .*((?:reads|writes) sold = \d)", each) for each in said[:4]],
                         [[("ann", "reads sold = 0")], [("bob", "reads sold = 0")],
                          [("ann", "writes sold = 1")], [("bob", "writes sold = 1")]])
        self.assertEqual(self.result.stdout.split()[-1], "1")
        replayed, _ = self.answers("data bob", "quit", options=["--replay=saved"])
        self.assertRegex(replayed, r"(?s)ann .*reads sold = 0.*bob .*reads sold = 0.*\* +\d+ bob +next")
        self.assertNotIn("writes sold", replayed)

    def test_the_header_goes_from_free_to_owned_to_inflated(self):
        self.compile(SHOP)
        _, free, _, _, owned, _, inflated, _ = self.answers("step ann", "object till", "event owner", "", "o Shop.till",
                                                            "event late", "o Shop$Till#1", "quit")
        identity = int(self.result.stdout)
        self.assertRegex(free, rf"lock +0x00000000  free\n.* mark +0x{identity:08x}  identity hash: {identity}\n")
        self.assertRegex(owned, rf"lock +0x0000000[1-9a-f]  owned by owner \(holds: 2\)\n.* mark +0x{identity:08x}")
        self.assertRegex(inflated, r"owned by owner .*\n.* mark +0xc\w+  inflated.*\n +entry set: late\n"
                                   rf" +wait set: empty\n +identity hash: {identity}\n")

    def test_the_rows_of_a_layout_cover_the_object(self):
        self.compile(SHOP)
        _, till, coins, mirror, _ = self.answers("step ann", "o till", "o till.coins", "o Till.class", "quit")
        for layout in till, coins, mirror:
            end = 0
            for offset, size in re.findall(r"(?m)^ +(\d+) +(\d+)  ", layout):
                self.assertEqual(int(offset), end, layout)
                end += int(size)
            self.assertIn(f"takes {end} bytes", layout)
        self.assertRegex(till, r"(?s)16 +1  byte flag +1\n.*Till next +null\n.*long total +7L\n")
        self.assertRegex(coins, r"(?s)length +20\n.*84 +4  \[15\] +0\n +88 +16  \(4 more\)")

    def test_what_cannot_be_done_is_explained(self):
        self.compile(SHOP)
        expected = {"o till.next.next": "till.next is null", "o sold": "sold is a primitive", "o nil": "called nil",
                    "o till.coins[20]": "called till.coins[20]", "o till.coins[": "called till.coins[", "o .": "called",
                    "step 99": "no thread '99'.", "frames cat": "no thread 'cat'.", "jump": "no command 'jump'",
                    "help": "run one bytecode", "\ufeff Frames\tcat ": "no thread 'cat'.", "": "no thread 'cat'.",
                    "event ann": "ends", "step ann": "ann has ended", "o \x1b": "called \\x1b"}
        for (command, answer), said in zip(expected.items(), self.answers("step ann", *expected, "quit")[1:]):
            self.assertIn(answer, said, command)

    def test_a_thread_that_cannot_enter_a_method_is_shown_at_its_call(self):
        self.compile(SHOP)
        self.assertRegex(self.answers("event keeper", "event locker", "quit")[1],
                         r"locker +is blocked on Shop.class, to enter lockUp\(\)  at Shop.lambda.*java:16")

    @since(21)
    def test_a_virtual_thread_can_be_named(self):
        self.compile("""
            public class Light {
                static int n;
                public static void main(String[] args) throws Exception {
                    Thread a = Thread.ofVirtual().name("a").start(() -> n++);
                    Thread b = Thread.ofVirtual().name("b").start(() -> n++);
                    a.join();
                    b.join();
                    System.out.println(n);
                }
            }""")
        self.answers("data a", "data b", "data a", "data b", "continue", program="Light")
        self.assertEqual(self.result.stdout, "1\n", self.result)

    def test_ctrl_c_ends_it_at_the_prompt_and_on_the_way_to_a_goal_and_saves_the_schedule(self):
        self.compile("""
            public class Endless {
                public static void main(String[] args) { System.err.println("looping"); while (true) { } }
            }""")
        for typed, awaited in (b"", b"next 0: getstatic"), (b"event\n", b"looping"), (b"step nobody\n", b"looping"):
            child = self.start_vm("--step", "--save=saved", "Endless")
            child.stdin.write(typed)
            child.stdin.flush()
            self.assertTrue(any(awaited in line for line in child.stderr))
            child.send_signal(signal.SIGINT)
            child.wait()  # with its input still open
            self.assert_status(process.finish(child), 130)
            (self.folder / "saved").unlink()

    def test_the_learner_makes_a_deadlock_which_is_saved_and_stepped_again(self):
        self.compile("""
            public class Cross {
                static void take(Object first, Object second) { synchronized (first) { synchronized (second) { } } }
                public static void main(String[] args) {
                    Object a = new Object(), b = new Object();
                    new Thread(() -> take(b, a), "other").start();
                    take(a, b);
                }
            }""")
        commands = "step\ns\nnext\nevent\nevent other\nmonitors\nframes main\nstep nobody\ncontinue\n"
        said = self.assert_status(self.vm("--step", "--save=saved", "Cross", stdin=commands), 3).stderr
        self.assertRegex(said, r"next 4: invokespecial .*\[Object#1, Object#1\]  at Cross.main")
        self.assertEqual(sorted(re.findall(r"(\w+) +owner: (\w+)", said)), [("a", "main"), ("b", "other")])
        self.assertRegex(said, r"locals: first = a, second = b")
        self.assertRegex(said, "(?s)no thread 'nobody'.*Deadlock")
        self.assertIn("Deadlock", self.assert_status(self.vm("--replay=saved", "Cross"), 3).stderr)
        again = self.assert_status(self.vm("--replay=saved", "--step", "Cross", stdin="e\ne\nm\n"), 3).stderr
        self.assertRegex(again, "(?s)owner: other.*Deadlock")
