// System.exit's status is the process's, even from a static initialiser.
// status: 42
public class ExitStatus {
    static {
        System.out.print("no newline");
        System.out.flush();
        System.exit(42);
    }

    public static void main(String[] args) {
        System.out.println("unreachable");
    }
}
