// A poller that prints is a hang too, since other schedules end.
// options: --explore
// status: 3
// says: "main" polls
public class PollsAndPrints {
    static volatile int finished;

    public static void main(String[] args) throws Exception {
        for (int i = 0; i < 2; i++) new Thread(() -> finished++).start();
        while (finished != 2) {
            System.out.print(".");
            Thread.sleep(10);
        }
    }
}
