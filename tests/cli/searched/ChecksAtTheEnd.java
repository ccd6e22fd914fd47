// A long run is let go on to its end, where it checks its result.
// options: --explore
// status: 3
// says: AssertionError: lost
public class ChecksAtTheEnd {
    static int count;

    public static void main(String[] args) throws Exception {
        Runnable adds = () -> { for (int i = 0; i < 20_000; i++) count++; };
        Thread other = new Thread(adds);
        other.start();
        adds.run();
        other.join();
        if (count != 40_000) throw new AssertionError("lost");
    }
}
