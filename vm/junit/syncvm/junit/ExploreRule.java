package syncvm.junit;

import org.junit.AssumptionViolatedException;
import org.junit.rules.TestRule;
import org.junit.runner.Description;
import org.junit.runners.model.Statement;

/**
 * Makes {@link Explore} work under JUnit 4: {@code @Rule public final ExploreRule explore = new ExploreRule();}.
 * Tests with no such annotation run as usual.
 */
public final class ExploreRule implements TestRule {
    /** Makes the rule. */
    public ExploreRule() {
    }

    @Override
    public Statement apply(Statement test, Description description) {
        Class<?> testClass = description.getTestClass();
        Explore ofMethod = description.getAnnotation(Explore.class);
        Explore settings = ofMethod != null ? ofMethod : testClass.getAnnotation(Explore.class);
        if (settings == null) {
            return test;
        }
        return new Statement() {
            @Override
            public void evaluate() throws Exception {
                String name = description.getMethodName();
                if (Child.isRunning()) {
                    Child.start(testClass);
                    Child.finish(thrownBy(test));
                } else if (!new Search(settings, testClass, name).run("junit4", testClass.getName(), name)) {
                    throw new AssumptionViolatedException("an assumption does not hold in syncvm");
                }
            }
        };
    }

    private static Throwable thrownBy(Statement test) {
        try {
            test.evaluate();
            return null;
        } catch (Throwable thrown) {
            return thrown;
        }
    }
}
