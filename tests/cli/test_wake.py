"""--wake: the order in which threads leave a monitor's wait set and entry set."""
from harness.testcase import VmTest

# Threads a to f queue up in that order, with priorities 3, 9, 1, 7, 5, 7; each writes its name as it leaves.
QUEUE = """
    public class Queue {
        static final Object lock = new Object();
        static final StringBuffer order = new StringBuffer();
        static final int[] PRIORITIES = {3, 9, 1, 7, 5, 7};

        static Thread[] queueUp(Thread.State state) {
            Thread[] threads = new Thread[PRIORITIES.length];
            for (int i = 0; i < threads.length; i++) {
                threads[i] = new Thread(() -> {
                    synchronized (lock) {
                        try {
                            if (state == Thread.State.WAITING) lock.wait();
                        } catch (InterruptedException e) {
                            throw new AssertionError(e);
                        }
                        order.append(Thread.currentThread().getName());
                    }
                }, String.valueOf((char) ('a' + i)));
                threads[i].setPriority(PRIORITIES[i]);
                threads[i].start();
                while (threads[i].getState() != state) Thread.yield();
            }
            return threads;
        }

        public static void main(String[] args) throws InterruptedException {
            for (int round = 0; round < 10; round++) {
                Thread[] threads;
                if (args[0].equals("enter")) {
                    synchronized (lock) { threads = queueUp(Thread.State.BLOCKED); }
                } else {
                    threads = queueUp(Thread.State.WAITING);
                    for (int woken = 1; woken <= threads.length; woken++) {
                        synchronized (lock) {
                            if (args[0].equals("notify")) lock.notify(); else lock.notifyAll();
                        }
                        while (order.length() < woken) Thread.yield();
                    }
                }
                for (Thread thread : threads) thread.join();
                System.out.println(order);
                order.setLength(0);
            }
        }
    }"""


class Wake(VmTest):
    def orders(self, policy, how):
        self.compile(QUEUE)
        return set(self.assert_status(self.vm(f"--wake={policy}", "Queue", how), 0).stdout.split())

    def assert_order(self, policy, expected):
        for how in ("enter", "notify", "notifyAll"):
            with self.subTest(how):
                self.assertEqual(self.orders(policy, how), {expected})

    def test_fifo(self):
        self.assert_order("fifo", "abcdef")

    def test_lifo(self):
        self.assert_order("lifo", "fedcba")

    def test_priority_keeps_equals_in_order_of_arrival(self):
        self.assert_order("priority", "bdfeac")

    def test_random(self):
        """Ten rounds agree by chance once in 720 ** 9 runs."""
        for how in ("enter", "notify", "notifyAll"):
            orders = self.orders("random", how)
            self.assertGreater(len(orders), 1)
            self.assertEqual({"".join(sorted(order)) for order in orders}, {"abcdef"})
