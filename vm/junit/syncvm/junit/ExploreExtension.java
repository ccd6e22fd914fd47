package syncvm.junit;

import java.lang.reflect.Method;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeTestExecutionCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.LifecycleMethodExecutionExceptionHandler;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;
import org.junit.jupiter.api.extension.TestExecutionExceptionHandler;
import org.junit.platform.commons.support.AnnotationSupport;
import org.opentest4j.TestAbortedException;

/**
 * What {@link Explore} does under JUnit 5. On the ordinary JVM it runs a search in place of the test's set-up, body
 * and tear-down. In the child it marks where they begin and end.
 */
public final class ExploreExtension implements BeforeTestExecutionCallback, InvocationInterceptor, AfterEachCallback,
        TestExecutionExceptionHandler, LifecycleMethodExecutionExceptionHandler {
    /** Makes the extension; JUnit calls this. */
    public ExploreExtension() {
    }

    /** The search runs here, and not in place of the body, where a {@code @Timeout} would time it. */
    @Override
    public void beforeTestExecution(ExtensionContext context) throws Exception {
        if (Child.isRunning()) {
            return;
        }
        Search search = new Search(settingsOf(context), context.getRequiredTestClass(), nameOf(context));
        if (!search.run("jupiter", context.getUniqueId())) {
            throw new TestAbortedException("an assumption does not hold in syncvm");
        }
    }

    @Override
    public void interceptBeforeEachMethod(Invocation<Void> invocation, ReflectiveInvocationContext<Method> method,
            ExtensionContext context) throws Throwable {
        runInChildOnly(invocation, context);
    }

    @Override
    public void interceptTestMethod(Invocation<Void> invocation, ReflectiveInvocationContext<Method> method,
            ExtensionContext context) throws Throwable {
        runInChildOnly(invocation, context);
    }

    @Override
    public void interceptTestTemplateMethod(Invocation<Void> invocation, ReflectiveInvocationContext<Method> method,
            ExtensionContext context) throws Throwable {
        runInChildOnly(invocation, context);
    }

    @Override
    public void interceptAfterEachMethod(Invocation<Void> invocation, ReflectiveInvocationContext<Method> method,
            ExtensionContext context) throws Throwable {
        runInChildOnly(invocation, context);
    }

    @Override
    public <T> T interceptTestFactoryMethod(Invocation<T> invocation, ReflectiveInvocationContext<Method> method,
            ExtensionContext context) {
        throw new UnsupportedOperationException("@Explore cannot search a @TestFactory: use a @ParameterizedTest");
    }

    @Override
    public void afterEach(ExtensionContext context) {
        if (Child.hasBegun()) {
            Child.finish(context.getExecutionException().orElse(null));
        }
    }

    @Override
    public void handleBeforeEachMethodExecutionException(ExtensionContext context, Throwable thrown)
            throws Throwable {
        rethrowUnlessGuard(thrown);
    }

    @Override
    public void handleTestExecutionException(ExtensionContext context, Throwable thrown)
            throws Throwable {
        rethrowUnlessGuard(thrown);
    }

    @Override
    public void handleAfterEachMethodExecutionException(ExtensionContext context, Throwable thrown)
            throws Throwable {
        rethrowUnlessGuard(thrown);
    }

    /** The ordinary JVM only skips the methods, but a {@code @Timeout} times even that. */
    private static void rethrowUnlessGuard(Throwable thrown) throws Throwable {
        if (Child.isRunning() || !(thrown instanceof TimeoutException)) {
            throw thrown;
        }
    }

    private static void runInChildOnly(Invocation<Void> invocation, ExtensionContext context) throws Throwable {
        if (Child.isRunning()) {
            Child.start(context.getRequiredTestClass());
            invocation.proceed();
        } else {
            invocation.skip();
        }
    }

    /** The annotation of the method, or else of the nearest class around it. */
    private static Explore settingsOf(ExtensionContext context) {
        return AnnotationSupport.findAnnotation(context.getElement(), Explore.class).orElseGet(() -> settingsOf(
                context.getParent().orElseThrow(() -> new IllegalStateException("the test has no @Explore"))));
    }

    /** Each run of a parameterized or repeated test has its number. */
    private static String nameOf(ExtensionContext context) {
        String id = context.getUniqueId();
        String number = id.matches(".*:#\\d+]") ? "-" + id.substring(id.lastIndexOf('#') + 1, id.length() - 1) : "";
        return context.getRequiredTestMethod().getName() + number;
    }
}
