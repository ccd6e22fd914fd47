"""Running out of stack, threads or memory is a Java error, and a fault of the VM is reported."""
import signal
import struct

from harness import compilers, process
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


def class_file(name, superclass="java/lang/Object", interfaces=(), access=0x21):
    """A class with no members."""
    names = [name, superclass, *interfaces]
    pool = b"".join(struct.pack(f">BH{len(text)}sBH", 1, len(text), text.encode(), 7, 2 * i + 1)
                    for i, text in enumerate(names))
    indices = [access, 2, 4, len(interfaces), *range(6, 2 * len(names) + 1, 2), 0, 0, 0]
    return struct.pack(">IIH", 0xcafebabe, 52, 2 * len(names) + 1) + pool + struct.pack(f">{len(indices)}H", *indices)


class Limits(VmTest):
    def capped(self, kilobytes, *arguments):
        return process.run(["sh", "-c", f'ulimit -v {kilobytes} && exec "$@"', "sh", *self.vm_command, *arguments],
                           cwd=self.folder)

    def test_recursion_through_the_vm_overflows_cleanly(self):
        self.compile(RECURSIONS)
        for options in ([], ["--no-shortcuts"], ["--seed=1"], ["-Xss64k"]):
            self.assert_prints(self.capped(1_000_000, *options, "Deep"), "StackOverflowError\n" * 8)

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

    def test_hierarchies_deeper_and_wider_than_any_program_has(self):
        self.compile("""public class Load { public static void main(String[] names) throws Exception {
            for (String name : names)
                try { System.out.println(Class.forName(name).getName()); }
                catch (StackOverflowError e) { System.out.println("overflow"); } } }""")
        for i in range(20_000):
            self.write(f"C{i}.class", class_file(f"C{i}", f"C{i - 1}" if i else "java/lang/Object"))
        for i in range(1000):  # each extends the two before it, so the paths to the first are past counting
            self.write(f"I{i}.class", class_file(f"I{i}", interfaces=[f"I{j}" for j in (i - 1, i - 2) if j >= 0],
                                                 access=0x601))
        self.write("Wide.class", class_file("Wide", interfaces=["I999"]))
        self.assert_prints(self.capped(1_000_000, "Load", "C1000", "Wide", "C19999"), "C1000\nWide\noverflow\n")

    def test_classes_without_end_run_out_of_memory(self):
        self.compile("""
            public class Breeder extends ClassLoader {
                static class Kid { String text = "%s"; }
                public static void main(String[] args) throws Exception {
                    byte[] bytes = Breeder.class.getResourceAsStream("Breeder$Kid.class").readAllBytes();
                    try { for (;;) new Breeder().defineClass(null, bytes, 0, bytes.length); }
                    catch (OutOfMemoryError e) { System.out.println(e.getMessage()); }
                }
            }""" % ("x" * 20_000))
        self.assert_prints(self.capped(500_000, "Breeder"), "Metaspace\n")

    def test_locking_without_end_overflows_the_stack_and_frees_the_lock(self):
        self.compile({"Knot.j": """
            .class public Knot
            .super java/lang/Object
            .method public static tie(Ljava/lang/Object;)V
                .limit stack 1
                .limit locals 1
            Again:
                aload_0
                monitorenter
                goto Again
            .end method
            """})
        self.compile("""public class Tie { public static void main(String[] args) throws Exception {
            try { Class.forName("Knot").getMethod("tie", Object.class).invoke(null, "lock"); }
            catch (Exception e) { System.out.println(e.getCause() + " " + Thread.holdsLock("lock")); } } }""")
        self.assert_prints(self.capped(1_000_000, "Tie"), "java.lang.IllegalMonitorStateException false\n")

    def test_too_little_memory_to_start_is_a_message(self):
        self.compile("public class Hi { public static void main(String[] args) { System.out.println(1); } }")
        for kilobytes in range(20_000, 100_000, 8_000):
            result = self.capped(kilobytes, "Hi")
            self.assertTrue(result.stdout == "1\n" or (result.status == 1 and result.stderr), result)
        self.assert_prints(self.capped(100_000, "Hi"), "1\n")

    def test_a_mapped_file_that_shrinks_is_an_internal_error(self):
        self.compile("""
            import java.nio.*;
            import java.nio.channels.FileChannel;
            public class Mapped {
                public static void main(String[] args) throws Exception {
                    var file = new java.io.RandomAccessFile("data", "rw");
                    ByteBuffer map = file.getChannel().map(FileChannel.MapMode.READ_WRITE, 0, 1 << 16);
                    file.setLength(0);
                    for (Runnable use : new Runnable[] {() -> map.get(9), () -> map.putLong(9, 1),
                            () -> map.get(0, new byte[99]), () -> map.mismatch(ByteBuffer.allocate(99))}) {
                        try { synchronized (map) { use.run(); } }
                        catch (InternalError e) { System.out.println(Thread.holdsLock(map)); }
                    }
                    file.setLength(10);
                    System.out.println(map.put(9, (byte) 7).get(9));
                }
            }""")
        for options in ([], ["--no-shortcuts"], ["--seed=1"]):
            self.assert_prints(self.vm(*options, "Mapped"), "false\n" * 4 + "7\n")

    def test_a_field_named_like_one_of_the_library(self):
        self.compile("""public class Own extends java.io.FileInputStream {
            long fd = 8;
            Own() throws Exception { super("Own.class"); }
            public static void main(String[] args) throws Exception { System.out.println(new Own().read()); } }""")
        self.assert_prints(self.vm("--seed=1", "Own"), "202\n")

    def test_recursion_in_native_code(self):
        compilers.compile_library(self.write("dive.c", """
            #include <jni.h>
            void Java_Dive_back(JNIEnv *env, jclass type)
            { (*env)->CallStaticVoidMethod(env, type, (*env)->GetStaticMethodID(env, type, "back", "()V")); }
            int Java_Dive_down(JNIEnv *env, jclass type) { return env ? Java_Dive_down(env, type) + 1 : 0; }"""),
                                  self.folder)
        self.compile("""
            public class Dive {
                static native void back();
                static native int down();
                public static void main(String[] args) {
                    System.loadLibrary("dive");
                    try { back(); } catch (StackOverflowError e) { System.out.println("overflow"); }
                    new Thread(Dive::down).start();
                }
            }""")
        result = self.assert_status(self.vm("-Djava.library.path=.", "Dive"), -signal.SIGSEGV)
        self.assertEqual(result.stdout, "overflow\n")
        self.assertRegex(result.stderr, r"(?s)syncvm \d.*at Dive.down")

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
