// Two users of generated classes and of objects made without their constructors.
import java.io.*;
import java.lang.reflect.*;
import java.lang.reflect.Proxy;
import java.util.*;

public class ProxiesAndSerialization {
    public interface Service { long add(int a, long b); void fail() throws IOException; default String greet() { return "default"; } }
    interface Private { int value(); }

    static class Base { int made = 1; Base() { Check.print("Base's constructor runs"); } }
    static class Node extends Base implements Serializable {
        static { System.out.flush(); } // A static initialiser is part of the computed serialVersionUID.
        final long id;
        transient String skipped = "transient";
        Node next;
        Object[] payload = {new int[] {1}, Thread.State.NEW, new Point(1, 2.5), new TreeMap<>(Map.of("k", 'v')), String.class};
        Node(long id) { this.id = id; made = 2; }
    }
    record Point(int x, double y) implements Serializable {}

    public static void main(String[] args) throws Exception {
        Object proxy = Proxy.newProxyInstance(Service.class.getClassLoader(), new Class<?>[] {Service.class, Private.class, Runnable.class}, (self, method, arguments) ->
            switch (method.getName()) {
                case "add" -> (int) arguments[0] + (long) arguments[1];
                case "greet" -> InvocationHandler.invokeDefault(self, method) + " through the handler";
                case "toString" -> "a proxy";
                case "value" -> "not an int";
                default -> throw new IOException(method.getName());
            });
        Service service = (Service) proxy;
        Check.print(service.add(1, 1L << 40), service.greet(), proxy, Proxy.isProxyClass(proxy.getClass()));
        Check.attempt("declared", service::fail);
        Check.attempt("undeclared", ((Runnable) proxy)::run);
        Check.show("wrong result", ((Private) proxy)::value);
        Check.print(Proxy.newProxyInstance(null, new Class<?>[] {Runnable.class}, (p, m, a) -> null).getClass().getModule().isNamed());

        Node node = new Node(1L << 40);
        node.next = node;
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) { out.writeObject(node); }
        Node copy = (Node) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
        Check.print(Arrays.hashCode(bytes.toByteArray()), ObjectStreamClass.lookup(Node.class).getSerialVersionUID(), ObjectStreamClass.lookup(int[].class).getSerialVersionUID());
        Check.print(copy.id, copy.made, copy.skipped, copy.next == copy, copy.payload);
    }
}
