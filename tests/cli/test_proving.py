"""--explore=all and --outcomes."""
import json
import random
import re
import shlex

from harness import process
from harness.cache import ROOT
from harness.testcase import VmTest, once, since

BUGS = sorted(path.stem for path in (ROOT / "examples/bugs").glob("*.java")
              if path.stem != "Run" and "--memory=jmm" not in path.read_text())


class Proving(VmTest):
    def setUp(self):
        super().setUp()
        self.compile_folder("tests/cli/proving")

    def search(self, *arguments, status=0, **how):
        """Gives the summary of --explore=all, with what was said under "said"."""
        result = self.vm("--explore=all", "--summary=summary.json", *arguments, **how)
        if "does not tell which pages" in result.stderr or "cannot copy this process" in result.stderr:
            self.skipTest("a sanitizer's memory cannot be put back")
        if status is not None:
            self.assert_status(result, status)
        summary = json.loads((self.folder / "summary.json").read_text())
        self.assertEqual(summary["verdict"], {0: "proved", 3: "failed", 4: "incomplete"}[result.status])
        self.assertEqual("proved" in result.stderr, result.status == 0, result)
        return {**summary, "said": result.stderr}

    def outcomes(self, *arguments, **how):
        """The complete list. It is only called so if it has all that the random schedules found."""
        summary = self.search("--outcomes", *arguments, status=None, **how)
        self.assertRegex(summary["said"], "list is complete")
        return {(each["status"], each["output"], each["failure"]): each for each in summary["outcomes"]}

    def repeat(self, command):
        return process.run(shlex.split(command), cwd=self.folder)


class Classics(Proving):
    def test_philosophers_who_eat_for_ever_are_proved_but_may_starve(self):
        summary = self.search("Diners")
        self.assertIn(f"All {summary['states']} states were visited", summary["said"])
        self.assertRegex(summary["said"], "(?s)sequentially consistent.*never ends.*starvation is possible")
        self.assertRegex(summary["starvation"], r'"Thread-\d" can wait for ever at Diners')

    def test_petersons_lock_is_proved_and_starves_nobody(self):
        self.assertIsNone(self.search("Peterson")["starvation"])
        self.assertEqual(self.search("Peterson", "wrong", status=3)["failure"]["kind"], "exception")

    @once
    def test_a_buffer_with_notify_fails_exactly_when_threads_outnumber_twice_its_capacity(self):
        for sizes in (1, 1, 1), (1, 2, 1), (2, 2, 2), (2, 3, 1), (2, 1, 4), (3, 3, 3), (3, 4, 3):
            capacity, producers, consumers = sizes
            with self.subTest(sizes):
                self.search("Buffer", "notify", *map(str, sizes), status=3 * (producers + consumers > 2 * capacity))
        self.search("Buffer", "notifyAll", "1", "3", "2")

    @once
    def test_twelve_increments_can_end_at_2_and_that_schedule_saves_replays_steps_and_plays(self):
        found = self.search("--save=saved", "--report=page.html", "Increments", "12", "not 2", status=3)
        self.assertRegex(found["said"], r"after \d+ states, a schedule fails.*now [3-5]\)")
        self.assertIn("AssertionError", (self.folder / "page.html").read_text())
        for more in [], ["--step"]:
            again = self.vm("--replay=saved", *more, "Increments", "12", "not 2", stdin="next\ncontinue\n")
            self.assertEqual((again.status, again.stdout), (3, "2\n"), again)

    def test_a_livelock_is_a_failure_that_replays(self):
        failure = self.search("Polite", status=3)["failure"]
        self.assertEqual((failure["kind"], failure["message"]), ("hang", "a livelock"))
        self.assertIn("Livelock", self.assert_status(self.repeat(failure["replay"]), 3).stderr)

    @once
    def test_a_program_that_never_ends_fails_if_it_must_end(self):
        self.assertEqual(self.search("--must-end", "--steps=3000", "Peterson", status=3)["failure"]["kind"], "endless")


class Homework(Proving):
    def test_it_is_proved_with_no_word_of_random_numbers_or_the_clock(self):
        for name in "pool", "queue", "semaphore", "condition", "sum", "spinner", "interrupt", "phaser", "exchanger":
            with self.subTest(name):
                self.assertNotRegex(self.search("Homework", name)["said"], "Random|clock|data race on")

    @since(21)
    def test_virtual_threads(self):
        self.compile("""
            class Virtual {
                static int count;
                public static void main(String[] args) throws Exception {
                    try (var pool = java.util.concurrent.Executors.newVirtualThreadPerTaskExecutor()) {
                        for (int i = 0; i < 2; i++) pool.submit(() -> count++);
                    }
                    System.out.print(count);
                }
            }""")
        self.assertEqual({output for _, output, _ in self.outcomes("Virtual")}, {"1", "2"})


class NoFalseProof(Proving):
    """-Dsyncvm.explore.alone leaves out the random schedules, so that the graph must find everything."""

    def test_what_is_rare_is_found(self):
        for name in re.findall(r"static void (\w+)\(\)", (self.folder / "Traps.java").read_text()):
            with self.subTest(name):
                outcomes = self.outcomes("-Dsyncvm.explore.alone", "Traps", name, stdin="xy")
                self.assertIn((0, "rare\n", None), outcomes)

    def test_a_future_can_time_out(self):
        self.assertEqual({output for _, output, _ in self.outcomes("-Dsyncvm.explore.alone", "TimedGet")}, {"0", "1"})

    def test_what_is_not_modelled_is_incomplete(self):
        for arguments, reason in [(["Unmodelled", "file"], "uses a file"),
                                  (["Unmodelled", "direct"], "outside the heap"),
                                  (["Unmodelled", "generator"], "generator of random"), (["Weak"], "collector")]:
            with self.subTest(arguments):
                self.assertIn(reason, self.search(*arguments, status=4)["stopped"])

    @once
    def test_what_is_partly_modelled_is_named(self):
        for name, words in {"clock": "reads the clock at Unmodelled.main", "draw": "extremes", "hash": "hashes",
                            "stream": "calls System.setErr at", "setting": "calls Properties.put at"}.items():
            with self.subTest(name):
                self.assertIn(words, " ".join(self.search("Unmodelled", name)["assumptions"]))
        self.assertIn("calls Properties.put at Setting", self.search("Setting")["said"])
        self.assertNotIn("setting", self.search("Unmodelled", "cache")["said"])
        self.assertIn("data race on Increments.total", self.search("Increments", "1")["assumptions"][0])

    @once
    def test_a_search_that_is_stopped_says_how_far_it_got_and_what_grows(self):
        summary = self.search("Meals", status=4)
        self.assertEqual(summary["growing"], "Meals.meals")
        self.assertIn(f"{summary['states']} states, which include all within {summary['depth']} steps", summary["said"])
        self.assertIn("--steps=40", self.search("--steps=40", "Meals", status=4)["stopped"])
        self.assertIn("--steps=1", self.search("--steps=1", "Homework", "queue", status=4)["stopped"])
        self.assertIn("time was up", self.search("--for=1s", "Meals", status=4)["stopped"])

    @once
    def test_a_race_is_found_whatever_path_led_to_its_state(self):
        for name, status in ("lateUnlockedRead", 3), ("spurious", 0):
            self.search("-Dsyncvm.explore.alone", "--races", "Traps", name, status=status)

    def test_an_instance_that_only_the_launcher_holds_is_shared(self):
        self.compile("class Counter { int count; void add() { count++; } }")
        call = "--call=add", "--threads=2", "Counter"
        self.assertEqual({output for _, output, _ in self.outcomes("-Dsyncvm.explore.alone", *call)},
                         {"count = 1\n", "count = 2\n"})
        self.assertIn("count = 1", self.assert_status(self.vm("--explore=200", "--outcomes", *call), 0).stderr)
        self.assertIn("Data race on Counter.count", self.assert_status(self.vm("--races", *call), 3).stderr)


@once
class Gallery(Proving):
    def test_every_bug_fails_and_no_fix_does(self):
        self.compile_folder("examples/bugs")
        for name in BUGS:
            with self.subTest(name):
                is_large = name == "OneAmongMany"
                alone = [] if is_large else ["-Dsyncvm.explore.alone"]
                replay = self.search(*alone, name, status=3)["failure"]["replay"]
                self.assertNotEqual(self.repeat(replay).stderr, "")
                self.search(*alone, f"{name}Fixed", status=4 if is_large else 0)


class Outcomes(Proving):
    def test_each_has_its_count_and_a_command_that_repeats_it(self):
        result = self.vm("--explore=200", "--outcomes", "--summary=summary.json", "Increments", "2", "not 2")
        self.assertRegex(self.assert_status(result, 3).stderr,
                         r"(?s)3 outcomes.*schedules, status 1, an uncaught java.lang.AssertionError "
                         r"\(--seed=\d+\)\n +\| 2")
        outcomes = json.loads((self.folder / "summary.json").read_text())["outcomes"]
        self.assertEqual(sum(each["schedules"] for each in outcomes), 200)
        self.assertEqual({(each["status"], each["output"]) for each in outcomes}, {(1, "2\n"), (0, "3\n"), (0, "4\n")})
        for each in outcomes:
            again = self.repeat(each["replay"])
            self.assertEqual((again.status, again.stdout), (each["status"], each["output"]))

    @once
    def test_the_list_of_all_is_complete_and_its_rarest_replay(self):
        outcomes = self.outcomes("Increments", "6")
        self.assertEqual(set(outcomes), {(0, f"{total}\n", None) for total in range(2, 13)})
        self.assertIsNone(outcomes[0, "2\n", None]["seed"])
        self.assert_prints(self.repeat(outcomes[0, "2\n", None]["replay"]), "2\n")

    @once
    def test_a_hang_is_an_outcome_and_can_be_saved(self):
        self.compile_folder("examples/bugs")
        self.assertEqual({(status, failure) for status, _, failure in self.outcomes("LockOrder")},
                         {(0, None), (3, "a hang")})
        self.assert_status(self.vm("--explore=200", "--outcomes", "--save=saved", "LockOrder"), 3)
        self.assertIn("Deadlock", self.assert_status(self.vm("--replay=saved", "LockOrder"), 3).stderr)

    @once
    def test_a_damaged_word_is_refused(self):
        self.assert_refused(self.vm("--replay=turns:rules.1,6.10", "Polite"), 1, "damaged")


# ---- Generated programs ----

SIMPLE = ["r = 3 * r + x;", "x = r + {n};", "x++;", "r = 3 * r + v;", "v = {n};", "if (v == 0) y = {n};", "r += y;",
          "r += cells[{bit}]++;", "System.out.print({n});", "r += atom.getAndIncrement();"]
WAITING = ["synchronized (m) {{ if (y == 0) m.wait({timeout}); r += y; }}", "synchronized (m) {{ y = 1; m.notify(); }}",
           "synchronized (m) {{ {a} {b} }}", "synchronized (n) {{ synchronized (m) {{ {a} }} }}",
           "synchronized (m) {{ synchronized (n) {{ {a} }} }}", "Thread.sleep(5);"]
LIBRARY = ["lock.lock(); try {{ {a} {b} }} finally {{ lock.unlock(); }}",
           "if (lock.tryLock()) lock.unlock(); else r += 7;",
           "lock.lock(); try {{ if (y == 0) ready.await(); }} finally {{ lock.unlock(); }}",
           "lock.lock(); y = 2; ready.signal(); lock.unlock();", "permits.acquire(); {a} permits.release();",
           "latch.countDown();", "latch.await();", "queue.put({n});", "r += queue.take();",
           "if (queue.poll() == null) r += 5;", "threads[{bit}].interrupt();",
           "shared.readLock().lock(); {a} shared.readLock().unlock();",
           "shared.writeLock().lock(); {a} shared.writeLock().unlock();"]


def generated(name, seed, statements, threads, length):
    """A program whose threads each run some of these statements. It prints all that they saw."""
    draw = random.Random(seed)

    def statement(choices):
        text = draw.choice(choices)
        inner = {key: statement(SIMPLE) for key in "ab" if f"{{{key}}}" in text}
        return text.format(n=draw.randint(1, 3), bit=draw.randint(0, 1), timeout=draw.choice([0, 10]), **inner)

    bodies = [" ".join(statement(draw.choice([SIMPLE, statements])) for _ in range(length)) for _ in range(threads)]
    made = "\n".join(f"threads[{i}] = new Thread(() -> {{ int r = 0; try {{ {body} }} "
                     f"catch (Exception e) {{ r = -1; }} seen[{i}] = r; }});" for i, body in enumerate(bodies))
    return f"""
        class {name} {{
            static int x, y;
            static volatile int v;
            static final int[] cells = new int[2], seen = new int[{threads}];
            static final Object m = new Object(), n = new Object();
            static final Thread[] threads = new Thread[{threads}];
            static final AtomicInteger atom = new AtomicInteger();
            static final Lock lock = new ReentrantLock();
            static final Condition ready = lock.newCondition();
            static final ReadWriteLock shared = new ReentrantReadWriteLock();
            static final Semaphore permits = new Semaphore(1);
            static final CountDownLatch latch = new CountDownLatch(1);
            static final BlockingQueue<Integer> queue = new {draw.choice(["Array", "Linked"])}BlockingQueue<>(1);
            public static void main(String[] args) throws Exception {{
                {made}
                for (Thread thread : threads) thread.start();
                for (Thread thread : threads) thread.join();
                System.out.print(" " + x + y + v + Arrays.toString(seen));
            }}
        }}"""


@once
class AgainstItself(Proving):
    def compare(self, plainness, seeds, *shape, options=()):
        imports = "".join(f"import java.util.{package}*;" for package in ("", "concurrent.", "concurrent.atomic.",
                                                                          "concurrent.locks."))
        self.compile({"Made.java": imports + "".join(generated(f"Made{seed}", seed, *shape) for seed in seeds)})
        for seed in seeds:
            with self.subTest(seed):
                # With nothing left out, a search has up to a hundred thousand states.
                plain = self.outcomes(f"-Dsyncvm.explore.plain={plainness}", *options, f"Made{seed}", timeout=300)
                self.assertEqual(set(self.outcomes("-Dsyncvm.explore.alone", *options, f"Made{seed}")), set(plain))

    def test_the_outcomes_are_those_of_trying_every_path(self):
        self.compare("paths", range(6), WAITING, 2, 2, options=["--no-spurious"])

    def test_the_outcomes_are_those_of_taking_every_step(self):
        self.compare("steps", range(6), WAITING + LIBRARY, 2, 3)
