package syncvm.junit;

import java.util.Arrays;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.junit.runner.JUnitCore;
import org.junit.runner.Request;

/**
 * The main class in syncvm. JUnit finds and prepares one test, once. Each schedule then runs from
 * {@link #start} to {@link #finish}, which vm/explore/junit.c serves.
 */
public final class Child {
    private static boolean isRunning;
    private static boolean hasBegun;

    private Child() {
    }

    /**
     * Runs one test.
     *
     * @param args {@code jupiter UNIQUE_ID} or {@code junit4 CLASS METHOD}
     * @throws ClassNotFoundException if there is no such class
     */
    public static void main(String[] args) throws ClassNotFoundException {
        isRunning = true;
        if (args.length == 2 && args[0].equals("jupiter")) {
            Jupiter.run(args[1]);
        } else if (args.length == 3 && args[0].equals("junit4")) {
            Junit4.run(args[1], args[2]);
        }
        System.err.println("syncvm: JUnit did not get as far as the test " + String.join(" ", args));
        System.exit(1);
    }

    static boolean isRunning() {
        return isRunning;
    }

    static boolean hasBegun() {
        return hasBegun;
    }

    /** The first call returns once in each schedule. Later ones do nothing. */
    static void start(Class<?> testClass) {
        if (!hasBegun) {
            hasBegun = true;
            begin(testClass);
        }
    }

    /** Does not return. With no failure, the schedule goes on until the test's threads are done. */
    static void finish(Throwable failure) {
        if (failure != null) {
            failure.setStackTrace(withoutFramework(failure.getStackTrace()));
            failure.printStackTrace();
        }
        end(failure);
    }

    private static StackTraceElement[] withoutFramework(StackTraceElement[] frames) {
        int first = 0;
        while (first < frames.length && isOfFramework(frames[first])) {
            first++;
        }
        int end = frames.length;
        while (end > first && (isOfFramework(frames[end - 1]) || frames[end - 1].getModuleName() != null)) {
            end--;
        }
        return end > first ? Arrays.copyOfRange(frames, first, end) : frames;
    }

    private static boolean isOfFramework(StackTraceElement frame) {
        return frame.getClassName().startsWith("org.junit.") || frame.getClassName().startsWith("syncvm.junit.");
    }

    private static native void begin(Class<?> testClass);

    private static native void end(Throwable failure);

    /** Each JUnit has a class of its own here, since a project may have only one of them. */
    private static final class Jupiter {
        static void run(String uniqueId) {
            SummaryGeneratingListener listener = new SummaryGeneratingListener();
            LauncherFactory.create().execute(LauncherDiscoveryRequestBuilder.request()
                    .selectors(DiscoverySelectors.selectUniqueId(uniqueId))
                    .configurationParameter("junit.jupiter.execution.timeout.mode", "disabled")
                    .configurationParameter("junit.jupiter.execution.parallel.enabled", "false")
                    .configurationParameter("junit.jupiter.conditions.deactivate", "org.junit.*")
                    .build(), listener);
            listener.getSummary().getFailures().forEach(failure -> failure.getException().printStackTrace());
        }
    }

    private static final class Junit4 {
        static void run(String className, String method) throws ClassNotFoundException {
            Class<?> testClass = Class.forName(className, false, Child.class.getClassLoader());
            new JUnitCore().run(Request.method(testClass, method)).getFailures()
                    .forEach(failure -> failure.getException().printStackTrace());
        }
    }
}
