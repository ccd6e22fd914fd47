// Files through java.io and java.nio, mapped memory, zip and jar archives, and the JDK's own image.
import static java.nio.file.StandardOpenOption.*;

import java.io.*;
import java.net.*;
import java.nio.*;
import java.nio.channels.*;
import java.nio.file.*;
import java.util.*;
import java.util.jar.*;
import java.util.zip.*;

public class FilesAndArchives {
    public static class Packed { public String toString() { return "loaded from a jar"; } }

    public static void main(String[] args) throws Exception {
        Path folder = Files.createDirectories(Path.of("a folder", "caf\u00e9")), file = folder.resolve("notes.txt");
        try (PrintWriter out = new PrintWriter(file.toFile(), "UTF-8")) { out.println("first \u20ac"); }
        Files.writeString(file, "second\n", APPEND);
        Files.createSymbolicLink(folder.resolve("link"), file.getFileName());
        Check.print(Files.readAllLines(folder.resolve("link")), file.toFile().length(), Files.walk(Path.of("a folder")).sorted().toList());
        Check.show("missing", () -> new FileInputStream("missing"));
        Check.show("missing", () -> Files.size(Path.of("missing")));
        Check.kind("not empty", () -> Files.delete(folder));
        try (RandomAccessFile random = new RandomAccessFile("data", "rw"); FileChannel channel = random.getChannel(); FileLock lock = channel.lock()) {
            random.writeLong(-2);
            MappedByteBuffer mapped = channel.map(FileChannel.MapMode.READ_WRITE, 0, 8192);
            mapped.putInt(8000, 77);
            mapped.force();
            random.seek(8000);
            Check.print(mapped.getLong(0), random.readInt(), channel.size(), lock.isValid());
        }
        try (WatchService watcher = FileSystems.getDefault().newWatchService()) {
            folder.register(watcher, StandardWatchEventKinds.ENTRY_CREATE);
            Files.copy(file, folder.resolve("copy"));
            Check.print(watcher.take().pollEvents().get(0).context());
        }

        byte[] data = "to be, or not to be, ".repeat(5000).getBytes();
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream gzip = new GZIPOutputStream(packed)) { gzip.write(data); }
        Check.print(packed.size(), Arrays.equals(data, new GZIPInputStream(new ByteArrayInputStream(packed.toByteArray())).readAllBytes()));
        for (Checksum sum : List.of(new CRC32(), new CRC32C(), new Adler32())) {
            sum.update(data, 3, 999);
            sum.update(ByteBuffer.allocateDirect(100));
            Check.print(sum.getValue());
        }
        Check.show("damaged", () -> new InflaterInputStream(new ByteArrayInputStream(data)).read());
        try (JarOutputStream jar = new JarOutputStream(new FileOutputStream("made.jar"), new Manifest())) {
            jar.putNextEntry(new ZipEntry("FilesAndArchives$Packed.class"));
            jar.write(Check.bytesOf("FilesAndArchives$Packed"));
        }
        try (URLClassLoader loader = new URLClassLoader(new URL[] {Path.of("made.jar").toUri().toURL()}, null); java.nio.file.FileSystem zip = FileSystems.newFileSystem(Path.of("made.jar"))) {
            Check.print(loader.loadClass("FilesAndArchives$Packed").getConstructor().newInstance(), Files.walk(zip.getPath("/")).sorted().toList());
        }
        Check.print(Files.size(Path.of(URI.create("jrt:/java.base/java/lang/Object.class"))) == Check.bytesOf("java.lang.Object").length, Object.class.getResource("Object.class"));
    }
}
