// The other thread never ends, but the run that is shown does, and so does the command that repeats it.
// options: --explore
// status: 3
// says: throw new IllegalStateException.*\n(.*\n){1,2}.*--steps=
public class ThrowsAndGoesOn {
    static int rounds;

    public static void main(String[] args) {
        new Thread(() -> { while (true) rounds++; }).start();
        if (rounds > 0) throw new IllegalStateException();
    }
}
