// A loader that is not parallel-capable gives up its lock inside loadClass, and a second thread asks for the same class.
// Java 17 wakes the first thread and lets it finish alone; later releases call loadClass again.
public class LoaderWaits extends ClassLoader {
    static class Payload {}
    static final String NAME = "LoaderWaits$Payload";
    int calls;

    @Override protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        if (!name.equals(NAME)) return super.loadClass(name, resolve);
        try {
            if (++calls == 1) wait(); // the VM has locked this loader
        } catch (InterruptedException e) {
            throw new ClassNotFoundException(name, e);
        }
        Class<?> loaded = findLoadedClass(name);
        byte[] bytes = Check.bytesOf(NAME);
        return loaded != null ? loaded : defineClass(name, bytes, 0, bytes.length);
    }

    public static void main(String[] args) throws Exception {
        for (boolean interrupted : new boolean[] {false, true}) {
            LoaderWaits loader = new LoaderWaits();
            Class<?>[] found = new Class<?>[1];
            Thread first = Check.startUntil(Thread.State.WAITING, "first", () -> found[0] = Class.forName(NAME, false, loader));
            if (interrupted) Thread.currentThread().interrupt();
            Class<?> second = Class.forName(NAME, false, loader);
            Check.print(Thread.interrupted());
            synchronized (loader) { loader.notifyAll(); }
            Check.join(first);
            Check.print(second == found[0], loader.calls);
        }
    }
}
