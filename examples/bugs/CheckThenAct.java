import java.util.List;
import java.util.Vector;

/** The bug: each call of the list is synchronized, but the pair is not. */
class CheckThenAct {
    static void addIfAbsent(List<String> names) {
        if (!names.contains("ann")) names.add("ann");
    }

    public static void main(String[] args) throws Exception {
        List<String> names = new Vector<>();
        Run.together(() -> addIfAbsent(names), () -> addIfAbsent(names));
        Run.check(names.size() == 1, "added twice");
    }
}

/** The fix: hold the list's lock around both. */
class CheckThenActFixed {
    static void addIfAbsent(List<String> names) {
        synchronized (names) {
            if (!names.contains("ann")) names.add("ann");
        }
    }

    public static void main(String[] args) throws Exception {
        List<String> names = new Vector<>();
        Run.together(() -> addIfAbsent(names), () -> addIfAbsent(names));
        Run.check(names.size() == 1, "added twice");
    }
}
