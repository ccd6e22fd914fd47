// The verdict says that schedules print different things, and shows two.
// options: --explore
// status: 0
// says: printed 2 different things.*\n.*: 2\n.*: 1\n
public class OnlyPrints {
    static int n;
    public static void main(String[] args) throws Exception {
        Thread a = new Thread(() -> n++), b = new Thread(() -> n++);
        a.start(); b.start(); a.join(); b.join();
        System.out.println(n);
    }
}
