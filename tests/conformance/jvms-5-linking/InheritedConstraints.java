// JVMS 5.4.2: a method that a class inherits must mean the same classes as the interface method that it implements.
public class InheritedConstraints {
    public static class Ticket { public long number = 7; }
    public static class Clerk { public long read(Ticket ticket) { return ticket.number; } }
    public interface Desk { long read(Ticket ticket); }
    public static class Office extends Clerk implements Desk {}

    public static class Visit implements Runnable {
        public void run() {
            Desk desk = new Office();
            Check.print(desk.read(new Ticket()));
        }
    }

    /** Defines its own copies of the named classes, and shares the rest. */
    static void visitWithOwn(String... names) throws Exception {
        ClassLoader loader = new ClassLoader(InheritedConstraints.class.getClassLoader()) {
            protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
                if (!java.util.List.of(names).contains(name.substring(name.indexOf('$') + 1))) return super.loadClass(name, resolve);
                Class<?> loaded = findLoadedClass(name);
                byte[] bytes = Check.bytesOf(name);
                return loaded != null ? loaded : defineClass(name, bytes, 0, bytes.length);
            }
        };
        ((Runnable) loader.loadClass("InheritedConstraints$Visit").getConstructor().newInstance()).run();
    }

    public static void main(String[] args) {
        new Ticket();
        Check.kind("one Ticket", () -> visitWithOwn("Visit", "Office", "Desk"));
        Check.kind("two Tickets", () -> visitWithOwn("Visit", "Office", "Desk", "Ticket"));
    }
}
