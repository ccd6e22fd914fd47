// With --must-end, a run that is cut short fails.
// options: --explore --steps=500 --must-end
// status: 3
// says: has not ended after 500 steps.*\n  "counter" is still running\n.*NeverEnds.java
public class NeverEnds {
    static int count;

    public static void main(String[] args) {
        new Thread(() -> { while (true) count++; }, "counter").start();
    }
}
