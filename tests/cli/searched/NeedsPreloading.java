// Identity hashes depend on what the library has done before. The failure is shown all the same.
// options: --explore
// status: 3
// says: AssertionError
public class NeedsPreloading {
    public static void main(String[] args) {
        String.format("%,d %s", 1234, java.time.LocalDate.of(2000, 1, 1));
        if (Math.floorMod(new Object().hashCode() + new java.util.Random().nextInt(), 64) == 0)
            throw new AssertionError();
    }
}
