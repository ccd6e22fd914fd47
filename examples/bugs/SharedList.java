import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The bug: an ArrayList is not made to be shared. */
class SharedList {
    public static void main(String[] args) throws Exception {
        List<String> names = new ArrayList<>();
        Run.together(() -> names.add("ann"), () -> names.add("bob"));
        Run.check(names.contains("ann") && names.contains("bob"), "a name was lost");
    }
}

/** The fix: wrap it. */
class SharedListFixed {
    public static void main(String[] args) throws Exception {
        List<String> names = Collections.synchronizedList(new ArrayList<>());
        Run.together(() -> names.add("ann"), () -> names.add("bob"));
        Run.check(names.contains("ann") && names.contains("bob"), "a name was lost");
    }
}
