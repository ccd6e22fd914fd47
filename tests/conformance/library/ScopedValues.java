// Scoped values are bound for a call, on either kind of thread, and survive a stack overflow.
// since: 25
public class ScopedValues {
    static final ScopedValue<String> USER = ScopedValue.newInstance();

    static void overflow() {
        ScopedValue.where(USER, "deeper").run(ScopedValues::overflow);
    }

    static void bind(String name) {
        ScopedValue.where(USER, name).run(() -> {
            Thread.yield();
            Check.print(USER.get(), ScopedValue.where(USER, "inner").call(USER::get), USER.get());
            Check.kind("overflow", ScopedValues::overflow);
            Check.print(USER.get());
        });
        Check.print(USER.isBound());
    }

    public static void main(String[] args) throws Exception {
        bind("platform");
        Thread.startVirtualThread(() -> bind("virtual")).join();
        Check.attempt("unbound", USER::get);
    }
}
