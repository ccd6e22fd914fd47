import java.io.FileOutputStream;
import java.lang.ref.WeakReference;
import java.nio.ByteBuffer;
import java.util.*;

/** Programs that do what the search does not model, after a thread has started. The argument names one. */
class Unmodelled {
    static volatile int flag;

    public static void main(String[] args) throws Exception {
        ByteBuffer direct = ByteBuffer.allocateDirect(8);
        Jobs.start(() -> flag = 1);
        flag = 2;
        switch (args[0]) {
            case "file" -> new FileOutputStream("written").close();
            case "direct" -> direct.put(0, (byte) 1);
            case "generator" -> new SplittableRandom().nextInt();
            case "clock" -> flag = System.nanoTime() == 42 ? 3 : 4;
            case "draw" -> flag = new Random().nextInt(1000);
            case "stream" -> System.setErr(System.out);
            case "setting" -> System.getProperties().put("flag", "3");
            case "cache" -> String.format("%,d", flag);
            default -> flag = new Object().hashCode() & 1;
        }
    }
}

/** Its threads have no switch point at which there is a choice. */
class Setting {
    public static void main(String[] args) {
        Properties properties = System.getProperties();
        new Thread(() -> properties.put("flag", "1")).start();
    }
}

class Weak {
    public static void main(String[] args) {
        System.out.println(new WeakReference<>(args).get() != null);
    }
}
