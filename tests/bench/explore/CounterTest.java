import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import org.junit.jupiter.api.Test;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import syncvm.junit.Explore;

/** A JUnit 5 test that passes. `CounterTest CLASS` runs it as this class, or as the subclass that explores it. */
public class CounterTest {
    private int count;

    private synchronized void bump() {
        count++;
    }

    @Test
    void countsBoth() throws InterruptedException {
        Thread first = new Thread(this::bump), second = new Thread(this::bump);
        first.start();
        second.start();
        first.join();
        second.join();
        assertEquals(2, count);
    }

    public static void main(String[] args) {
        SummaryGeneratingListener listener = new SummaryGeneratingListener();
        LauncherFactory.create().execute(LauncherDiscoveryRequestBuilder.request().selectors(selectClass(args[0])).build(), listener);
        assertEquals(1, listener.getSummary().getTestsSucceededCount());
    }
}

@Explore(schedules = 1000, options = "--jobs=1")
class ExploredCounterTest extends CounterTest {}
