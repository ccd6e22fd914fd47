// The message says that files carry over from one schedule to the next.
// options: --explore
// status: 3
// says: changes files, such as left-behind.tmp.*carry over
import java.nio.file.*;

public class FileLeftBehind {
    public static void main(String[] args) throws Exception { Files.createFile(Path.of("left-behind.tmp")); }
}
