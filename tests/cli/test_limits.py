"""Running out of stack, threads or memory is a Java error, and a fault of the VM is reported."""
import signal

from harness import process
from harness.testcase import VmTest

RECURSIONS = """
    import java.lang.invoke.*;
    public class Deep {
        interface Job { void run() throws Throwable; }
        static void reflect() throws Throwable {
            try { Deep.class.getDeclaredMethod("reflect").invoke(null); }
            catch (java.lang.reflect.InvocationTargetException e) { throw e.getCause(); }
        }
        static final MethodHandle[] handle = new MethodHandle[1];
        static void handled() throws Throwable { handle[0].invokeExact(); }
        public String toString() { return "a" + this; }
        static class Looping extends ClassLoader {
            protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
                return Class.forName(name + "", false, new Looping());
            }
        }
        static void all() {
            for (Job job : new Job[] {Deep::reflect, Deep::handled, () -> new Deep().toString(),
                                      () -> new Looping().loadClass("A")}) {
                try { job.run(); } catch (Throwable t) { System.out.println(t.getClass().getSimpleName()); }
            }
        }
        public static void main(String[] args) throws Throwable {
            handle[0] = MethodHandles.lookup().findStatic(Deep.class, "handled", MethodType.methodType(void.class));
            handle[0] = handle[0].asType(handle[0].type());
            all();
            new Thread(null, Deep::all, "small", 1).start();
        }
    }"""


class Limits(VmTest):
    def capped(self, kilobytes, *arguments):
        return process.run(["sh", "-c", f'ulimit -v {kilobytes} && exec "$@"', "sh", *self.vm_command, *arguments],
                           cwd=self.folder)

    def test_recursion_through_the_vm_overflows_cleanly(self):
        self.compile(RECURSIONS)
        for options in ([], ["--no-shortcuts"], ["--seed=1"], ["-Xss64k"]):
            self.assert_prints(self.vm(*options, "Deep"), "StackOverflowError\n" * 8)

    def test_threads_and_heap_run_out_under_a_cap(self):
        self.compile("""
            public class Greedy {
                public static void main(String[] args) {
                    try { for (var all = new java.util.ArrayList<long[]>();;) all.add(new long[1000]); }
                    catch (OutOfMemoryError e) { System.out.println(e.getMessage()); }
                    try { for (;;) new Thread(java.util.concurrent.locks.LockSupport::park).start(); }
                    catch (OutOfMemoryError e) { System.out.println(e.getMessage().split(":")[0]); }
                    Runtime.getRuntime().halt(0);
                }
            }""")
        for kilobytes in (300_000, 2_000_000):
            self.assert_prints(self.capped(kilobytes, "Greedy"), "Java heap space\nunable to create native thread\n")

    def test_a_deep_hierarchy_and_a_large_class(self):
        levels = "".join(f"class C{i} extends C{i - 1} {{ int f() {{ return super.f() + 1; }} }}"
                         for i in range(1, 200))
        texts = "".join(f'static String s{i}() {{ return "{i:060000}"; }}' for i in range(300))
        self.compile(f"""public class C0 {{ int f() {{ return 1; }} {texts} public static void main(String[] args) {{
            System.out.println(new C199().f() + " " + s299().length()); }} }} {levels}""")
        self.assert_prints(self.capped(1_000_000, "C0"), "200 60000\n")

    def test_a_closed_pipe_is_no_crash(self):
        self.compile("""public class Talk { public static void main(String[] args) throws Exception {
            System.in.read(); System.out.println("anyone?"); System.exit(System.out.checkError() ? 7 : 0); } }""")
        child = self.start_vm("Talk")
        child.stdout.close()
        child.stdin.close()
        self.assertEqual(child.wait(), 7)

    def test_a_fault_prints_the_version_and_the_java_stack(self):
        self.compile("""
            public class Wild {
                public static void main(String[] args) throws Exception {
                    var field = sun.misc.Unsafe.class.getDeclaredField("theUnsafe");
                    field.setAccessible(true);
                    sun.misc.Unsafe unsafe = (sun.misc.Unsafe) field.get(null);
                    new Thread(() -> unsafe.putInt(8, 1)).start();
                }
            }""")
        result = self.vm("Wild")
        self.assertIn(result.status, (-signal.SIGSEGV, -signal.SIGABRT))
        self.assertRegex(result.stderr, r"(?s)syncvm.*\d+\.\d+\.\d+.*Wild.lambda\$main\$0")
