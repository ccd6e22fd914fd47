// Which versions load: 45 to 61, with a minor version only below 56, and preview features only when enabled.
public class Versions {
    public static class Sample {
        public String toString() { return "runs"; }
    }

    static Object load(int major, int minor) throws Exception {
        byte[] bytes = Check.bytesOf("Versions$Sample");
        java.nio.ByteBuffer.wrap(bytes).putShort(4, (short) minor).putShort(6, (short) major);
        try {
            return new Check.Loader().define("Versions$Sample", bytes).getConstructor().newInstance();
        } catch (LinkageError e) {
            return e.getClass();
        }
    }

    public static void main(String[] args) throws Exception {
        for (int major = 44; major <= 63; major++)
            Check.print(major, load(major, 0), load(major, 3), load(major, 65535));
    }
}
