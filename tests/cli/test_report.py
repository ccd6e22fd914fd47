"""--report, as a browser shows it."""
import html
import json
import os
import re

from harness import process
from harness.testcase import VmTest, once, since

BROWSER = ["chromium", "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
           "--disable-background-networking", "--disable-component-update", *["--no-sandbox"] * (os.geteuid() == 0)]
STEADY = "--seed=1", "--no-slow-threads", "--no-spurious"

# What a question may use. It acts as a reader would, by keys and clicks, and reads only what is on the page.
HELPERS = """
    const all = (selector) => [...document.querySelectorAll(selector)];
    const words = (node) => node.data ?? [...node.childNodes].map(words).join(" ");
    const texts = (selector) => all(selector).map((found) => words(found).replace(/\\s+/g, " ").trim());
    const caption = () => all("#caption > *").map((part) => part.textContent).join(" ").trim();
    const press = (key, target = window) => target.dispatchEvent(new KeyboardEvent("keydown", {key}));
    const click = (selector, text = "") => all(selector).find((found) => found.textContent.includes(text)).click();
    const find = (text) => {
        const box = Object.assign(all("#search")[0], {value: text});
        box.dispatchEvent(new Event("input"));
        press("Enter", box);
    };
    const atEachStep = (look) => {
        const seen = [];
        press("Home");
        for (let last; last !== texts("#position")[0]; press("ArrowRight")) {
            last = texts("#position")[0];
            seen.push(look());
        }
        return seen;
    };
    const marks = () => all(".line:has(.chip)").map((line) =>
        [line.querySelector(".text").textContent.trim(), ...[...line.querySelectorAll(".chip")].map((c) => c.title)]);
    const scrolling = () => all("html, #code, #locks, #lanes").filter((box) =>
        box.scrollHeight > box.clientHeight + 1 || box.scrollWidth > box.clientWidth + 1).map((box) => box.id);"""


class ReportTest(VmTest):
    def page(self, *arguments, status=0):
        self.assert_status(self.vm("--report=run.html", *arguments), status)
        page = (self.folder / "run.html").read_text()
        self.assertNotRegex(page, r"<[^>]* (src|href)=|@import", "the page must need no other file")
        return page

    def ask(self, page, question, sizes=((1280, 720),)):
        """What a script returns that runs in the page, in a window of each size. An error in the page fails."""
        watch = "<head><script>onerror = (message) => parent.errors.push(message);</script>"
        probe = f"<script>{HELPERS} parent.answers[name] = (() => {{ {question} }})();</script></body>"
        inner = html.escape(page.replace("<head>", watch, 1).replace("</body>", probe))
        frames = "".join(f'<iframe name={i} width={width} height={height} srcdoc="{inner}"></iframe>'
                         for i, (width, height) in enumerate(sizes))
        path = self.write("probe.html", f"""<meta charset=utf-8><script>var answers = [], errors = []; onload = () =>
            document.body.textContent = JSON.stringify([errors, answers]);</script><body>{frames}</body>""".encode())
        shown = process.run([*BROWSER, f"--user-data-dir={self.folder}/browser", "--dump-dom", path.as_uri()])
        body = re.search("<body>(.*)</body>", self.assert_status(shown, 0).stdout, re.DOTALL)[1]
        errors, answers = json.loads(html.unescape(body))
        self.assertEqual(errors, [])
        return answers if len(sizes) > 1 else answers[0]

    def data(self, page):
        return json.loads(re.search('<script id="data"[^>]*>(.*?)</script>', page, re.DOTALL)[1])

    def program(self, source, compiler="javac"):
        """Compiles a class, leaves its source beside it, and gives its name."""
        name = re.search(r"public class (\w+)", source)[1]
        self.compile(source, compiler=compiler)
        self.write(f"{name}.java", source.lstrip("\n"))
        return name


class Monitors(ReportTest):
    def test_threads_move_through_the_doors(self):
        self.compile_folder("examples/lessons")
        steps = self.ask(self.page(*STEADY, "--wake=fifo", "BoundedBuffer"), """
            return atEachStep(() => [caption(), texts(".entry .chip"), texts(".owner .chip"), texts(".wait .chip"),
                                     texts(".door.used b"), marks()]);""")
        first = next(i for i, step in enumerate(steps) if "notifyAll" in step[0])
        self.assertEqual(steps[first][1:5], [[], ["main"], ["ann", "bob"], []])
        self.assertEqual([step[1:5] for step in steps[first:] if step[4]][:4], [
            [["ann"], ["main"], ["bob"], ["4"]],
            [["ann", "bob"], ["main"], [], ["4"]],
            [["ann", "bob"], [], [], ["5"]],
            [["bob"], ["ann"], [], ["2"]]])
        self.assertEqual(steps[first][5], [["notifyAll();", "main"], ["while (slot == null) wait();", "ann", "bob"]])
        self.assertEqual(sum("Waking up was no use" in step[0] for step in steps), 1)

    @once
    def test_every_living_thread_is_at_a_line_or_in_the_last_row(self):
        self.compile_folder("examples/lessons")
        steps = self.ask(self.page(*STEADY, "BoundedBuffer"), """
            const names = (selector) => all(selector).map((chip) => chip.title).sort();
            const living = () => all(".label").filter((label) => !/not started|ended/.test(label.title));
            return atEachStep(() => [names(".unplaced .chip"), names("#code .chip"),
                                     living().map((label) => label.firstChild.title).sort()]);""")
        self.assertIn(["ann"], [unplaced for unplaced, _, _ in steps])
        self.assertEqual([shown for _, shown, _ in steps], [living for _, _, living in steps])

    @once
    def test_the_lock_word_goes_from_free_to_owned_to_inflated_and_back(self):
        name = self.program("""
            public class Word {
                static final Object lock = new Object();
                public static void main(String[] args) throws Exception {
                    System.out.println("start");
                    synchronized (lock) { lock.wait(1); }
                    System.gc();
                    System.out.println("end");
                }
            }""")
        steps = self.ask(self.page(*STEADY, name),
                         'return atEachStep(() => [texts(".word b")[0], all(".rooms").length]);')
        self.assertEqual(steps[:7], [["free", 0], ["owned", 1], *[["inflated", 1]] * 4, ["free", 0]])

    @once
    def test_a_hundred_threads_can_be_searched_and_followed(self):
        name = self.program("""
            public class Crowd {
                static int tickets = 100;
                static synchronized void buy() {
                    tickets--;
                }
                public static void main(String[] args) throws Exception {
                    synchronized (Crowd.class) {
                        for (int i = 0; i < 100; i++) new Thread(Crowd::buy, "buyer-" + i).start();
                        Thread.sleep(1);
                    }
                }
            }""")
        crowd, found, lane, zoomed = self.ask(self.page(*STEADY, name), """
            find("main frees");
            const crowd = [texts(".entry .more"), marks()[0][0], scrolling()];
            find("buyer-7 writes");
            const found = [caption(), texts("#matches")];
            const label = all(".label.chosen")[0].getBoundingClientRect();
            const lanes = all("#lanes")[0].getBoundingClientRect();
            click("#zoom-fit");
            all("#timeline")[0].dispatchEvent(new MouseEvent("click", {clientX: lanes.right - 20}));
            return [crowd, found, label.top >= lanes.top && label.bottom <= lanes.bottom,
                    texts("#position")[0].match(/\\d+/g).map(Number)];""")
        self.assertEqual(crowd, [["+88"], "static synchronized void buy() {", ["lanes"]])
        self.assertRegex(found[0], r"^buyer-7 writes \d+ to tickets$")
        self.assertEqual((found[1], lane), (["1 of 1"], True))
        self.assertGreater(zoomed[0], 0.95 * zoomed[1])


class Values(ReportTest):
    def test_a_lost_update_is_one_click_away(self):
        self.compile_folder("examples/bugs")
        heading, where, steps, read, write = self.ask(self.page("--explore", "LostUpdate", status=3), """
            const opening = [texts("#heading")[0], marks(), texts(".key-step")];
            all(".key-step")[1].click();
            const read = [texts(".stack .cells").filter((stack) => stack !== "empty"), texts(".touched")];
            all(".key-step")[2].click();
            const write = texts(".touched.changed");
            all(".key-step")[3].click();
            return [...opening, read, [write, texts(".touched"), texts("#caption .alarm").length]];""")
        self.assertEqual(heading, "main dies of AssertionError: an update was lost "
                                  "Before that, an update of counter.count was lost.")
        self.assertEqual(where, [["if (!holds) throw new AssertionError(what);", "main"]])
        self.assertEqual([step.split(" ", 1)[1] for step in steps],
                         ["reads 0", "reads 0", "writes 1", "writes 1", "throws"])
        self.assertEqual(read, [["counter 0", "counter 0"], ["0 read"]])
        self.assertEqual(write, [["0 1 written"], ["1 lost update"], 1])

    @once
    def test_a_race_marks_both_accesses_and_a_locked_update_is_not_lost(self):
        self.compile_folder("examples/bugs")
        self.assertEqual(self.ask(self.page(*STEADY, "--races", "LostUpdate", status=3), """
            return [texts("#heading"), texts(".key-step.current"), atEachStep(() => texts(".touched .alarm")).flat()];
            """), [["Data race on counter.count: nothing orders these two accesses."], ["job-2 reads 1"],
                   ["race", "race"]])
        self.assertEqual(self.ask(self.page("--seed=2", "LostUpdateFixed"), """
            return [all("#finding")[0].hidden, texts("#position")[0].split(" of")[0]];"""), [True, "Step 1"])

    @once
    def test_a_stale_read_is_shown_beside_the_newest_value(self):
        name = self.program("""
            public class Publish {
                static int answer;
                static boolean ready;
                public static void main(String[] args) {
                    new Thread(() -> { if (ready && answer != 42) throw new Error(); }, "reader").start();
                    answer = 42;
                    ready = true;
                }
            }""")
        steps, values, details = self.ask(self.page("--explore", "--memory=jmm", name, status=3), """
            click(".key-step", "stale");
            return [texts(".key-step"), texts(".touched, .stack .cell"), texts("#diagnosis")[0]];""")
        self.assertEqual(steps, ["main writes 42", "reader reads a stale 0", "reader throws"])
        self.assertEqual(values, ["0", "42 read as 0"])
        self.assertIn("Stale read of answer", details)

    @once
    def test_frames_have_names_without_debugging_information(self):
        source = """
            public class Frames {
                static long total;
                static void add(long amount, String why) {
                    double half = amount / 2.0;
                    synchronized (why) {
                        total += amount;
                    }
                }
                public static void main(String[] args) {
                    int round = 3;
                    for (String why : new String[] {"gift"})
                        add(round + 4, why);
                }
            }"""
        for compiler in "javac", "javac-bare":
            self.assertEqual(self.ask(self.page(self.program(source, compiler)), """
                find("reads");
                return texts(".frame");"""), ['Frames.add line 6 amount 7L why "gift" half 3.5 operand stack 0L',
                                              'Frames.main line 12 args String[] round 3 why "gift"'])

    def test_the_contents_of_each_collection(self):
        lists = {"ArrayList<>()", "Vector<>()", "PriorityQueue<>()", "ArrayDeque<>(2)", "LinkedList<>()", "HashSet<>()",
                 "TreeSet<>()", "ConcurrentLinkedQueue<>()", "CopyOnWriteArrayList<>()"}
        made = {f"c{i}": f"fill(new {new})" for i, new in enumerate(sorted(lists))}
        maps = "HashMap", "Hashtable", "ConcurrentHashMap", "TreeMap"
        made |= {f"m{i}": f"fill(new {new}<>())" for i, new in enumerate(maps)}
        made |= {"cs": "fill(Collections.synchronizedList(new ArrayList<>()))",
                 "ms": "fill(Collections.synchronizedMap(new HashMap<>()))"}
        atomics = {"new AtomicInteger(1)": "1", "new AtomicLong(2)": "2L", "new AtomicBoolean(true)": "true",
                   'new AtomicReference<>("s")': '"s"'}
        made |= {f"a{i}": new for i, new in enumerate(atomics)}
        name = self.program(f"""
            import java.util.*;
            import java.util.concurrent.*;
            import java.util.concurrent.atomic.*;
            public class Held {{
                static final Object {", ".join(f"{field} = {new}" for field, new in made.items())};
                static Object fill(Collection<Integer> c) {{
                    c.add(1); c.add(2); c.remove(1); c.add(3); c.remove(2); c.add(4);
                    return c;
                }}
                static Object fill(Map<Integer, Character> m) {{ m.put(1, 'x'); return m; }}
                public static void main(String[] args) {{ System.out.println(); }}
            }}""")
        values = {found["name"]: found["values"] for event in self.data(self.page(name))["events"]
                  for found in event.get("objects", [])}
        expected = {"c": [["0", "3"], ["1", "4"]], "m": [["1", "'x'"]]}
        self.assertEqual({field: values[field] for field in made},
                         {field: expected.get(field[0]) or [["value", atomics[new]]] for field, new in made.items()})


@once
class Sources(ReportTest):
    SOURCE = """
        package shop;
        public class Main {
            public static void main(String[] args) {
                System.out.println("open"); // café
            }
        }"""

    def shown(self, *options):
        return self.data(self.page(*options, "-cp", "build/x/classes", "shop.Main"))["files"][0]["text"]

    def test_the_right_one_is_found_under_the_current_folder_even_in_latin_1(self):
        self.compile(self.SOURCE, into="build/x/classes")
        self.assertIsNone(self.shown())
        self.write("week1/Main.java", self.SOURCE.lstrip().replace("package shop;", ""))
        self.write("week2/Main.java", "package shop;\nclass Main { }\n")
        self.assertIsNone(self.shown())
        self.write("week3/Main.java", "package shop;\n" + "\n" * 20 + "class Main { void main() { } }\n")
        self.write("week4/deep/down/Main.java", self.SOURCE.lstrip().encode("latin-1"))
        self.assertEqual(self.shown(), self.SOURCE.lstrip())

    def test_only_the_declaration_of_the_package_counts(self):
        self.compile(self.SOURCE, into="build/x/classes")
        source = self.SOURCE.lstrip()
        for other in "package shop2;", "package shop.old;", "package old.shop;", "// package shop;":
            self.write("Main.java", source.replace("package shop;", other))
            self.assertIsNone(self.shown(), other)
        self.write("Main.java", source.replace("package shop;", "/* package old; */ package /**/ shop ;"))
        self.assertIn("package old", self.shown())

    def test_links_to_folders_are_followed_even_in_a_circle(self):
        self.compile(self.SOURCE, into="build/x/classes")
        self.write(".elsewhere/week1/Main.java", self.SOURCE.lstrip())
        for name, target in {"again": ".", "broken": "missing", ".elsewhere/up": "..", "work": ".elsewhere"}.items():
            (self.folder / name).symlink_to(target)
        self.assertEqual(self.shown(), self.SOURCE.lstrip())

    def test_copies_that_differ_in_one_word_are_told_apart(self):
        source = """package shop;
            public class Main {
                static int sold;
                static void sell() {
                    { sold++; }
                }
                public static void main(String[] args) {
                    sell();
                    System.out.println(Math.abs(sold));
                }
            }"""
        changes = [("void sell", "synchronized void sell"), ("int sold", "volatile int sold"), ("abs", "negateExact"),
                   ("{ sold++; }", "synchronized (Main.class) { sold++; }"), ("sell();", "sell(); assert sold > 0;")]
        copies = [source, *(source.replace(old, new) for old, new in changes)]
        for number, copy in enumerate(copies):
            self.write(f"{'copy/' * number}Main.java", copy)
        for copy in copies:
            self.compile(copy, into="build/x/classes")
            self.assertEqual(self.shown(), copy)

    def test_the_source_path_comes_first(self):
        self.compile(self.SOURCE, into="build/x/classes")
        self.write("Main.java", self.SOURCE.lstrip())
        self.write(".elsewhere/shop/Main.java", self.SOURCE.lstrip() + "// this one")
        self.assertNotIn("this one", self.shown())
        self.assertIn("this one", self.shown("--source-path=missing:.elsewhere"))

    def test_without_one_the_bytecode_is_shown(self):
        self.compile(self.SOURCE)
        marked, note = self.ask(self.page("shop.Main"), """
            const marked = marks();
            click("#code-tabs button", "Source");
            return [marked, texts("#code h3")];""")
        self.assertEqual(marked, [["invokevirtual java/io/PrintStream.println:(Ljava/lang/String;)V", "main"]])
        self.assertEqual(note, ["Main.java was not found. Give its folder with --source-path."])


@once
class Limits(ReportTest):
    def test_a_long_run_keeps_its_ends_and_its_state(self):
        name = self.program("""
            public class Long {
                static int early, count;
                static final Object outer = new Object(), inner = new Object();
                static void spin() { for (int i = 0; i < 15_000; i++) synchronized (inner) { count++; } }
                public static void main(String[] args) {
                    spin();
                    synchronized (outer) {
                        early = 7;
                        spin();
                        System.out.println("end");
                    }
                }
            }""")
        page = self.page(name)
        self.assertLess(len(page), 8_000_000)
        first, notice, owners, values = self.ask(page, """
            const first = caption();
            for (let i = 0; i < 79; i++) press("PageDown");
            for (let i = 0; i < 99 && !texts("#caption small")[0]; i++) press("ArrowRight");
            const notice = texts("#caption small")[0];
            find("prints");
            return [first, notice, texts(".lock:has(.owner .chip) h3"), texts("#objects .field").slice(0, 2)];""")
        self.assertEqual(first, "main takes inner")
        self.assertRegex(notice, r"^The run was long: [\d,]+ events before this one are left out\.$")
        self.assertEqual((owners, values), (["outer"], ["early 7", "count 30000"]))

    def test_threads_that_a_gap_has_no_room_for_are_not_shown_where_they_once_were(self):
        name = self.program("""
            public class Many {
                static final Object lock = new Object();
                public static void main(String[] args) throws Exception {
                    Thread early = new Thread(() -> { synchronized (lock) { } }, "early");
                    synchronized (lock) {
                        early.start();
                        Thread.sleep(1);
                        for (int i = 0; i < 2500; i++) synchronized (args) { }
                    }
                    early.join();
                    for (int i = 0; i < 8000; i++) synchronized (new Object()) { }
                }
            }""")
        self.assertEqual(self.ask(self.page(*STEADY, name), """
            find("early blocks");
            const before = texts(".status")[1];
            press("End");
            return [before, texts(".status")[1], texts(".entry .chip")];"""), ["blocked on lock", "left out", []])

    def test_names_values_and_source_stay_text(self):
        name = self.program("""
            public class Marked {
                static String text;
                public static void main(String[] args) { // </script><u>
                    Thread.currentThread().setName("</script><u>name");
                    text = "<u>value";
                    System.out.printf("<!-- %s%n", "<u>");
                    throw new Error("<u>message");
                }
            }""")
        underlined, steps, output, source = self.ask(self.page(name, status=1), """
            const steps = atEachStep(() => [caption(), all("u").length]);
            return [steps.map((step) => step[1]), steps.map((step) => step[0]), texts("#output > *")[0],
                    texts("#code")];""")
        self.assertEqual((set(underlined), output), ({0}, "<!-- <u>"))
        self.assertEqual(steps[:2],
                         ['</script><u>name writes "<u>value" to text', "</script><u>name prints <!-- <u>"])
        self.assertIn("// </script><u>", source[0])

    def test_a_run_with_no_steps_says_so(self):
        name = self.program("public class Idle { public static void main(String[] args) { } }")
        self.assertRegex(self.ask(self.page(name), "return texts('#caption')[0];"), "^The program used no lock")


class Hangs(ReportTest):
    def test_five_philosophers_fit_the_screen(self):
        self.compile_folder("examples/bugs")
        small, large = self.ask(self.page("--explore", "Philosophers", status=3), """
            const opening = [texts("#heading")[0], marks(), texts(".node").length, texts(".edge").sort().join()];
            const scrolls = [scrolling()];
            click("#lock-tabs button", "Now");
            const forks = all(".lock").map((fork) => [...fork.querySelectorAll("h3, .chip, .word")].map(words));
            click(".key-step", "takes forks[2]");
            const taken = caption();
            scrolls.push(...atEachStep(scrolling));
            return [opening, forks, taken, scrolls.flat(), parseFloat(getComputedStyle(all(".line")[0]).fontSize)];""",
                                sizes=((1280, 720), (1920, 1080)))
        jobs = [f"job-{seat + 1}" for seat in range(5)]
        self.assertEqual(small[:4], [
            ["Deadlock: a cycle of threads, each waiting for the next",
             [["synchronized (forks[right]) {", *jobs], ["for (Thread thread : threads) thread.join();", "main"]],
             10, ",".join(["held by"] * 5 + ["waits for"] * 5)],
            [[f"forks[{seat}]", jobs[seat - 1], jobs[seat], "inflated"] for seat in range(5)],
            "job-3 takes forks[2]", []])
        self.assertEqual(large[:4], small[:4])
        self.assertGreater(large[4], 1.25 * small[4])

    @once
    def test_threads_that_stop_with_no_event_are_marked(self):
        self.compile_folder("examples/bugs")
        step, places, nodes = self.ask(self.page("--explore", "InitialiserCycle", status=3),
                                       'return [caption(), marks(), texts(".node").length];')
        self.assertRegex(step, "^job-1 waits for the initialisation of .*, and can never go on$")
        self.assertEqual((sorted(place[1] for place in places), nodes), (["job-1", "job-2", "main"], 4))

    @once
    def test_spinning_shows_what_each_thread_waits_for(self):
        name = self.program("""
            public class Polite {
                static volatile boolean ann, bob;
                public static void main(String[] args) {
                    new Thread(() -> { ann = true; while (bob) Thread.yield(); ann = false; }, "ann").start();
                    new Thread(() -> { bob = true; while (ann) Thread.yield(); bob = false; }, "bob").start();
                }
            }""")
        heading, steps = self.ask(self.page("--explore", name, status=3),
                                  'return [texts("#heading")[0], texts(".key-step").sort()];')
        self.assertIn("only spin", heading)
        self.assertEqual(steps, ["ann reads true", "ann writes true", "bob reads true", "bob writes true"])


class Synchronizers(ReportTest):
    def test_each_is_drawn_with_its_holders_and_waiters(self):
        name = self.program("""
            import java.util.concurrent.*;
            import java.util.concurrent.locks.*;
            public class Office {
                static final Semaphore desks = new Semaphore(3);
                static final ReadWriteLock files = new ReentrantReadWriteLock();
                static final CountDownLatch ready = new CountDownLatch(2);
                static final CyclicBarrier meeting = new CyclicBarrier(2);
                static final BlockingQueue<String> tray = new ArrayBlockingQueue<>(3);
                public static void main(String[] args) throws Exception {
                    desks.acquire(2);
                    files.readLock().lock();
                    tray.put("memo");
                    ready.countDown();
                    new Thread(() -> files.writeLock().lock(), "clerk").start();
                    ExecutorService pool = Executors.newSingleThreadExecutor(task -> new Thread(task, "temp"));
                    Future<?> minutes = pool.submit(() -> meeting.await());
                    minutes.get();
                }
            }""")
        cards, dots = self.ask(self.page(*STEADY, name, status=3), """
            click("#lock-tabs button", "Now");
            return [texts(".lock"), all(".lock")[0].querySelector(".pips").innerHTML.match(/full|<i/g)];""")
        self.assertEqual(cards, [
            "desks semaphore 1 permit free Held by main \u00d72",
            "files read-write lock 1 reader Readers main Waits for the write lock clerk",
            "meeting barrier 1 of 2 arrived Waits for the other parties temp",
            "pool executor 1 running, 0 queued Running temp",
            "ready latch 1 to go Counted main",
            'tray queue "memo" 1 of 3',
            "minutes future pending Waits for the result main"])
        self.assertEqual(dots, ["<i", "full", "<i", "<i"])

    @since(21)
    def test_virtual_threads_keep_their_frames_while_unmounted(self):
        name = self.program("""
            public class Light {
                static int done;
                static void work(int id) throws Exception {
                    Thread.sleep(5);
                    synchronized (Light.class) { done += id; }
                }
                public static void main(String[] args) throws Exception {
                    try (var pool = java.util.concurrent.Executors.newVirtualThreadPerTaskExecutor()) {
                        for (int i = 1; i <= 3; i++) { int id = i; pool.submit(() -> { work(id); return null; }); }
                    }
                }
            }""")
        sleepers, frames, total = self.ask(self.page(*STEADY, name), """
            find("virtual runs again");
            const sleepers = marks()[0].length - 1;
            const frames = all(".line .chip").slice(0, 3).map((_, i) => {
                all(".line .chip")[i].click();
                return texts(".frame")[0];
            });
            press("End");
            return [sleepers, frames.sort(), texts("#objects .field")];""")
        self.assertEqual((sleepers, total), (3, ["done 6"]))
        self.assertEqual(frames, [f"Light.work line 4 id {id} operand stack empty" for id in (1, 2, 3)])
