package syncvm.junit;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Runs a test in syncvm under many thread schedules, and fails it if one of them fails. On a class, it applies to
 * each test. JUnit 4 also needs an {@link ExploreRule}.
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.TYPE, ElementType.ANNOTATION_TYPE})
@ExtendWith(ExploreExtension.class)
public @interface Explore {
    /** How many schedules to try. */
    int schedules() default 1000;

    /** Whether to try every schedule instead. The test then passes only if that proves it. */
    boolean all() default false;

    /** The seed of the first schedule. */
    long seed() default 1;

    /** Stops the search after this long, such as "30s". */
    String timeLimit() default "";

    /** Whether a data race fails the test. */
    boolean races() default false;

    /** Fields, as "Class.field", whose races are accepted, and exceptions that may end a thread. */
    String[] ignore() default {};

    /** Whether wait and park may return for no reason. */
    boolean spurious() default true;

    /** The longest timeout or sleep that may end while another thread could still run, such as "2s". */
    String slowThreads() default "0s";

    /** Whether a schedule that does not end within its limit of steps fails the test. */
    boolean mustEnd() default true;

    /** That limit; 0 leaves it to syncvm. */
    long steps() default 0;

    /** The path of a saved schedule, to run in place of a search. */
    String replay() default "";

    /** More options for syncvm. */
    String[] options() default {};
}
