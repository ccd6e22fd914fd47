"""The two examples, and --call, which runs their textbook versions."""
from harness.testcase import VmTest

INTACT, REVERSED = "[0, 1, 2, 3, 4, 5, 6, 7, 8, 9]", "[9, 8, 7, 6, 5, 4, 3, 2, 1, 0]"
REVERSAL = """
    for (int i = 0, j = intArray.length - 1; i < j; i++, j--) {
        int kept = intArray[j];
        intArray[j] = intArray[i];
        intArray[i] = kept;
    }"""
ARRAY = "private int[] intArray = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9};"
TEXTBOOK = {
    "KitchenSync.java": f"class KitchenSync {{ {ARRAY} void reverseOrder() {{ synchronized (this) {{{REVERSAL}}} }} }}",
    "HeatSync.java": f"class HeatSync {{ {ARRAY} synchronized void reverseOrder() {{{REVERSAL}}} }}",
}


class Examples(VmTest):
    def test_both_leave_the_array_intact(self):
        self.compile_examples("KitchenSync", "HeatSync")
        for name in ("KitchenSync", "HeatSync"):
            self.assertIn(f"after:  {INTACT}", self.assert_like_java(name).stdout)

    def test_an_odd_number_of_calls_reverses_it(self):
        self.compile_examples("KitchenSync", "HeatSync")
        for name in ("KitchenSync", "HeatSync"):
            self.assertIn(f"after:  {REVERSED}", self.assert_status(self.vm(name, "9", "100001"), 0).stdout)


class Call(VmTest):
    def test_textbook_classes(self):
        self.compile(TEXTBOOK)
        for name in ("KitchenSync", "HeatSync"):
            self.assert_prints(self.vm("--call=reverseOrder", name), f"intArray = {REVERSED}\n")
            self.assert_prints(self.vm("--call=reverseOrder", "--threads=4", name), f"intArray = {INTACT}\n")
        self.assert_prints(self.vm("--call=reverseOrder", "--threads=51", "HeatSync.class"), f"intArray = {REVERSED}\n")

    def test_a_class_without_main_is_told_about_call(self):
        self.compile(TEXTBOOK)
        self.assert_refused(self.vm("KitchenSync"), 1, "main", "--call=reverseOrder")

    def test_each_call_has_a_thread_of_its_own_and_all_run_at_once(self):
        self.compile("""
            class Meeting {
                int arrived;
                private Meeting() { System.out.println("one instance"); }
                private synchronized long meet() throws InterruptedException {
                    arrived++;
                    notifyAll();
                    while (arrived < 5) wait();
                    return arrived;
                }
            }""")
        self.assert_prints(self.vm("--call=meet", "--threads=5", "Meeting"), "one instance\narrived = 5\n")

    def test_a_static_method_needs_no_instance(self):
        self.compile("""
            class Counter {
                static long count;
                int perInstance;
                Counter() { throw new AssertionError(); }
                static synchronized void bump() { count++; }
            }""")
        self.assert_prints(self.vm("--call=bump", "--threads=3", "Counter"), "count = 3\n")

    def test_fields_of_every_type_are_printed_as_java_would(self):
        self.compile("""
            class Sample extends Base {
                boolean z = true; byte b = -1; char c = 'c'; short s = -2; long l = 1L << 40; float f = 0.1f;
                double d = 1e10; Object none; char[] chars = {'a'}; Object[] objects = {null, java.util.List.of(1)};
            }
            class Base { int inherited; void run() { inherited++; } }""")
        self.assert_prints(self.vm("--call=run", "Sample"),
                           "inherited = 1\nz = true\nb = -1\nc = c\ns = -2\nl = 1099511627776\nf = 0.1\nd = 1.0E10\n"
                           "none = null\nchars = [a]\nobjects = [null, [1]]\n")

    def test_an_exception_is_shown_and_fails_the_run(self):
        self.compile("class Faulty { int calls; synchronized void run() { calls++; throw new Error(\"broken\"); } }")
        result = self.assert_status(self.vm("--call=run", "--threads=2", "Faulty"), 1)
        self.assertEqual(result.stdout, "calls = 2\n")
        self.assertEqual(result.stderr.count("java.lang.Error: broken\n\tat Faulty.run(Faulty.java:1)"), 2)

    def test_what_cannot_be_called(self):
        self.compile("""
            class Needy { Needy(int i) {} void run() {} void take(int i) {} }
            abstract class Abstract { void run() {} }""")
        self.assert_refused(self.vm("--call=rnu", "Needy"), 1, "no method rnu", "run")
        self.assert_refused(self.vm("--call=take", "Needy"), 1, "take", "no arguments")
        self.assert_refused(self.vm("--call=run", "Needy"), 1, "constructor")
        self.assert_refused(self.vm("--call=run", "Abstract"), 1, "abstract")
