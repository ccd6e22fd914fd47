"""syncvm-junit.jar, under JUnit 5, JUnit 4 and Maven, all of which run on HotSpot."""
import re
import shlex
import shutil
from pathlib import Path

from harness import process
from harness.cache import JDK, ROOT
from harness.compilers import jars
from harness.testcase import VmTest, once

JUPITER = jars("junit-jupiter-api", "junit-jupiter-engine", "junit-jupiter-params", "junit-platform-commons",
               "junit-platform-engine", "junit-platform-launcher", "opentest4j", "apiguardian-api")
DEBIAN_REPOSITORY = Path("/usr/share/maven-repo")

# Prints one section for each test. Debian's console launcher needs many more jars.
RUN = """
    import org.junit.platform.engine.*;
    import org.junit.platform.engine.discovery.DiscoverySelectors;
    import org.junit.platform.launcher.*;
    import org.junit.platform.launcher.core.*;
    public class Run implements TestExecutionListener {
        public void executionFinished(TestIdentifier test, TestExecutionResult result) {
            if (test.isTest())
                System.out.println("== " + test.getDisplayName() + " " + result.getStatus() + "\\n"
                        + result.getThrowable().map(Throwable::getMessage).orElse(""));
        }
        public static void main(String[] args) {
            LauncherFactory.create().execute(LauncherDiscoveryRequestBuilder.request()
                    .selectors(DiscoverySelectors.selectClass(args[0])).build(), new Run());
        }
    }"""

IMPORTS = """
    import static org.junit.jupiter.api.Assertions.*;
    import java.util.concurrent.*;
    import org.junit.jupiter.api.*;
    import org.junit.jupiter.api.extension.*;
    import syncvm.junit.Explore;
"""


class JUnitTest(VmTest):
    def setUp(self):
        super().setUp()
        self.built = Path(self.vm_command[0]).resolve().parent / "vm/junit"
        self.jar = self.built / "syncvm-junit.jar"
        script = self.write("bin/syncvm", f'#!/bin/sh\nexec {shlex.join(map(str, self.vm_command))} "$@"\n')
        script.chmod(0o755)
        self.command = f"-Dsyncvm.command={script}"


class Jupiter(JUnitTest):
    def run_tests(self, body, *options):
        """{name: (status, message)}"""
        path = f".:{self.jar}:{JUPITER}"
        self.write("Sample.java", (IMPORTS + body).lstrip("\n"))
        self.compile({"Sample.java": IMPORTS + body, "Run.java": RUN}, class_path=path)
        result = self.assert_status(self.java(self.command, *options, "-cp", path, "Run", "Sample", timeout=240), 0)
        sections = re.findall(r"^== (.*?)(?:\(\))? (\w+)\n((?:(?!== ).*\n)*)", result.stdout, re.MULTILINE)
        return {name: (status, message) for name, status, message in sections}

    def test_failures_hold_the_steps_the_command_and_the_report(self):
        body = """
    class Sample {
        int count;
        @Test @Explore void loses() throws Exception {
            Thread other = new Thread(() -> count++);
            other.start();
            count++;
            other.join();
            assertEquals(2, count);
        }
        @Test @Explore void leavesAThreadWaiting() {
            new Thread(() -> new Semaphore(0).acquireUninterruptibly(), "waiter").start();
        }
    }"""
        tests = self.run_tests(body)
        status, message = tests["loses"]
        self.assertEqual(status, "FAILED")
        self.assertRegex(message, r"(?s)expected: <2> but was: <1>.*Its steps.*count.*assertEquals")
        self.assertNotRegex(message, r"org\.junit|AssertionFailureBuilder")
        self.assertIn("Sample", Path(re.search("The report: (.*)", message)[1]).read_text())
        again = process.run(shlex.split(re.search(r"To see it again:\n(.*)", message)[1]), cwd=self.folder)
        self.assertIn("expected: <2> but was: <1>", self.assert_status(again, 3).stderr)
        self.assertRegex(tests["leavesAThreadWaiting"][1], '(?s)The program hangs.*"waiter"')

        body = body.replace("@Explore", '@Explore(replay = "target/syncvm-reports/Sample.loses.schedule")', 1)
        status, message = self.run_tests(body.replace("@Test @Explore void", "void"))["loses"]
        self.assertEqual(status, "FAILED")
        self.assertRegex(message, r"^a thread schedule fails this test.\n.*expected: <2> but was: <1>")

    def test_correct_tests_pass_with_fresh_fixtures_guards_and_idle_pools(self):
        tests = self.run_tests("""
    class LateMachine implements InvocationInterceptor {
        public void interceptTestMethod(Invocation<Void> invocation,
                ReflectiveInvocationContext<java.lang.reflect.Method> method, ExtensionContext test) throws Throwable {
            if (!System.getProperty("java.vm.name").equals("syncvm"))
                assertThrows(InterruptedException.class, new CountDownLatch(1)::await); // until the timeout
            invocation.proceed();
        }
    }
    @ExtendWith(LateMachine.class)
    @Explore(schedules = 100, races = true)
    class Sample {
        static int prepared, setUps;
        ExecutorService pool;
        @BeforeAll static void prepare() { prepared++; }
        @BeforeEach void setUp() { setUps++; pool = Executors.newFixedThreadPool(2); }
        @AfterEach void tearDown() { assertNotNull(pool); }
        @Test @Timeout(value = 1, unit = TimeUnit.MILLISECONDS) void guarded() throws Exception {
            assertEquals(2, prepared + setUps);
            assertEquals("yes", System.getProperty("handed.on"));
            assertEquals(7, pool.submit(() -> 7).get(1, TimeUnit.MILLISECONDS));
            assertTimeoutPreemptively(java.time.Duration.ofMillis(10), () -> pool.submit(() -> { }).get());
        }
        @org.junit.jupiter.params.ParameterizedTest(name = "with {0}")
        @org.junit.jupiter.params.provider.ValueSource(ints = {1, 2})
        void assumes(int n) { Assumptions.assumeTrue(n == 1); }
    }""", "-Dhanded.on=yes")
        self.assertEqual({name: status for name, (status, _) in tests.items()},
                         {"guarded": "SUCCESSFUL", "with 1": "SUCCESSFUL", "with 2": "ABORTED"}, tests)

    def test_every_schedule(self):
        tests = self.run_tests("""
    @Explore(all = true)
    class Sample {
        int count;
        void twice(Runnable job) throws Exception {
            Thread other = new Thread(job);
            other.start();
            job.run();
            other.join();
        }
        @Test void proved() throws Exception {
            twice(() -> { synchronized (this) { count++; } });
            assertEquals(2, count);
        }
        @Test void rare() throws Exception {
            twice(() -> { for (int i = 0; i < 6; i++) count++; });
            assertNotEquals(2, count);
        }
        @Test @Explore(all = true, options = "--wake=random") void unmodelled() throws Exception { twice(() -> { }); }
    }""")
        self.assertEqual({name: status for name, (status, _) in tests.items()},
                         {"proved": "SUCCESSFUL", "rare": "FAILED", "unmodelled": "FAILED"}, tests)
        log = (self.folder / "target/syncvm-reports/Sample.proved.log").read_text()
        self.assertRegex(log, "^syncvm: proved")
        self.assertNotIn("identity hashes", log)
        self.assertRegex(tests["unmodelled"][1], "(?s)no verdict.*incomplete")
        again = process.run(shlex.split(re.search(r"To see it again:\n(.*)", tests["rare"][1])[1]), cwd=self.folder)
        self.assertIn("not equal but was: <2>", self.assert_status(again, 3).stderr)

    @once
    def test_long_and_foreign_names_get_files_of_their_own(self):
        names = ["long" * 70, "long" * 70 + "er", "gr\\u00f6sse", "gr\\u00fcsse"]
        methods = "".join(f"@Test void {name}() {{ }}" for name in names)
        tests = self.run_tests(f"\n    @Explore(schedules = 2) class Sample {{ {methods} }}", "-Dfile.encoding=UTF-8")
        self.assertEqual([status for status, _ in tests.values()], ["SUCCESSFUL"] * len(names), tests)
        self.assertEqual(len([*(self.folder / "target/syncvm-reports").glob("*.log")]), len(names))

    @once
    def test_no_vm_and_no_verdict_are_failures(self):
        body = "\n    class Sample { @Test @Explore void empty() { } }"
        for command, words in (("no-such-syncvm", "cannot run syncvm"), ("true", "no verdict")):
            status, message = self.run_tests(body, f"-Dsyncvm.command={command}")["empty"]
            self.assertEqual(status, "FAILED")
            self.assertIn(words, message)


class Junit4(JUnitTest):
    def test_the_rule(self):
        path = f".:{self.jar}:{jars('junit4')}"
        self.compile("""
            import org.junit.*;
            import syncvm.junit.*;
            public class Sample {
                @Rule public final ExploreRule explore = new ExploreRule();
                int count;
                @Before public void setUp() { count += 10; }
                void twice(Runnable job) throws Exception {
                    Thread other = new Thread(job);
                    other.start();
                    job.run();
                    other.join();
                    Assert.assertEquals(12, count);
                }
                @Test @Explore public void loses() throws Exception { twice(() -> count++); }
                @Test(timeout = 100) @Explore(schedules = 100) public void keeps() throws Exception {
                    twice(() -> { synchronized (this) { count++; } });
                }
                @Test public void plain() { Assert.assertNotEquals("syncvm", System.getProperty("java.vm.name")); }
            }""", class_path=path)
        result = self.java(self.command, "-cp", path, "org.junit.runner.JUnitCore", "Sample", timeout=240)
        self.assertRegex(self.assert_status(result, 1).stdout,
                         r"(?s)1\) loses.*expected:<12> but was:<11>.*Tests run: 3,  Failures: 1")


class Maven(JUnitTest):
    @once
    def test_the_example_offline(self):
        shutil.copytree(ROOT / "examples/maven", self.folder / "bank")
        repository = self.folder / "repository"
        self.assert_status(process.run(["cp", "-rs", DEBIAN_REPOSITORY, repository]), 0)
        for file in self.built.glob("syncvm-junit-*"):
            own = repository / "syncvm/syncvm-junit" / file.stem.removeprefix("syncvm-junit-")
            own.mkdir(parents=True, exist_ok=True)
            shutil.copy(file, own)
        versions = ["-Djunit.version=debian"]
        for plugin in ("resources", "compiler", "surefire"):
            folders = (DEBIAN_REPOSITORY / f"org/apache/maven/plugins/maven-{plugin}-plugin").iterdir()
            newest = max((folder.name for folder in folders), key=lambda name: [*map(int, re.findall(r"\d+", name))])
            versions.append(f"-D{plugin}.version={newest}")
        result = process.run(["mvn", "--offline", "--batch-mode", f"-Dmaven.repo.local={repository}", *versions,
                              self.command, "test"], cwd=self.folder / "bank", env={"JAVA_HOME": str(JDK)}, timeout=300)
        self.assertRegex(self.assert_status(result, 1).stdout,
                         r"(?s)depositsAddUp: syncvm: no failure in 1000.*Tests run: 2, Failures: 1, Errors: 0")
        self.assertRegex(result.stdout, r"(?s)neverOverdrawn.*expected: <30> but was: <-40>.*account.withdraw\(70\)")
