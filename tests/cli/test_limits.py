"""Under load the VM's memory stays bounded, and a limit that is reached is a Java error."""
from harness import process
from harness.testcase import VmTest


class Limits(VmTest):
    def peak_megabytes(self, *arguments):
        self.compile("""
            import java.nio.file.*;

            public class Churn {
                static volatile Object meeting;

                /** The partner notifies each object that it finds, so every wait here is a real one. */
                static void monitors(int count) throws InterruptedException {
                    Thread partner = new Thread(() -> {
                        for (; ; Thread.yield()) {
                            Object lock = meeting;
                            if (lock != null) synchronized (lock) { lock.notify(); }
                        }
                    });
                    partner.setDaemon(true);
                    partner.start();
                    for (int i = 0; i < count; i++) {
                        Object lock = new byte[1000];
                        synchronized (lock) { meeting = lock; lock.wait(); }
                    }
                }

                static void threads(int count) throws InterruptedException {
                    for (int i = 0; i < count; i++) {
                        Thread thread = new Thread(() -> meeting = new byte[10_000]);
                        thread.start();
                        thread.join();
                    }
                }

                public static void main(String[] args) throws Exception {
                    int count = Integer.parseInt(args[1]);
                    if (args[0].equals("monitors")) monitors(count); else threads(count);
                    for (String line : Files.readAllLines(Path.of("/proc/self/status")))
                        if (line.startsWith("VmHWM:")) System.out.println(line.replaceAll("[^0-9]", ""));
                }
            }""")
        return int(self.assert_status(self.vm("-Xmx8m", "Churn", *arguments), 0).stdout) / 1024

    def test_the_monitors_of_dead_objects_are_given_back(self):
        self.assertLess(self.peak_megabytes("monitors", "100000"), self.peak_megabytes("monitors", "10000") + 4)

    def test_dead_threads_are_given_back(self):
        self.assertLess(self.peak_megabytes("threads", "10000"), self.peak_megabytes("threads", "1000") + 4)

    def test_too_many_threads_is_an_error_that_can_be_caught(self):
        self.compile("""
            import java.util.*;
            import java.util.concurrent.Semaphore;

            public class Crowd {
                public static void main(String[] args) throws InterruptedException {
                    Semaphore door = new Semaphore(0);
                    List<Thread> threads = new ArrayList<>();
                    try {
                        while (threads.size() < 1000) {
                            Thread thread = new Thread(null, door::acquireUninterruptibly, "crowd", 64 << 20);
                            thread.start();
                            threads.add(thread);
                        }
                    } catch (OutOfMemoryError e) {
                        System.out.println(e.getMessage());
                    }
                    door.release(threads.size());
                    for (Thread thread : threads) thread.join();
                    new Thread(() -> System.out.println("room again")).start();
                }
            }""")
        limited = ["sh", "-c", 'ulimit -v 4000000 && exec "$@"', "sh", *self.vm_command, "-Xmx32m", "Crowd"]
        result = self.assert_status(process.run(limited, cwd=self.folder), 0)
        self.assertRegex(result.stdout, "(?m)^unable to create native thread.*\nroom again$")
