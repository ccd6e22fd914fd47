// A lost update leaves main polling for ever.
// options: --explore=200
// status: 3
// says: "main" polls.*\n(.*\n)?.*PollingHang.main
public class PollingHang {
    static volatile int finished;
    public static void main(String[] args) throws Exception {
        for (int i = 0; i < 2; i++) new Thread(() -> finished++).start();
        while (finished != 2) Thread.sleep(10);
    }
}
