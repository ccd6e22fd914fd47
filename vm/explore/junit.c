/* vm/explore/junit.c: the native methods of syncvm.junit.Child. */
#include "vm/explore/junit.h"

#include "natives/jni/bridge.h"
#include "runtime/sched/fibres.h"
#include "vm/explore/control.h"
#include "vm/explore/ending.h"
#include "vm/explore/framework.h"
#include "vm/watch/names.h"
#include "vm/watch/watch.h"

#include <stdlib.h>
#include <unistd.h>

/* The running fibre's. */
static struct {
    uint32_t last_earlier; /* the number of the newest fibre that the test did not start */
    bool has_returned;
} test;

static void begin(JNIEnv *env, jclass child, jclass test_class)
{
    ENTER_VM(env);
    FOR_EACH_FIBRE(fibre) {
        if (fibre->state == FIBRE_AWAY)
            give_up(
                "cannot explore: before the test began, thread \"%s\" was already waiting for a socket, a "
                "pipe or a process. Start it in the test's own set-up.",
                thread_name(fibre->thread));
        test.last_earlier = fibre->number;
    }
    control_start_schedule(self, unwrap_class(test_class)->loader);
}

static void end(JNIEnv *env, jclass child, jthrowable thrown)
{
    ENTER_VM(env);
    if (thrown) {
        ending_note_exception(unwrap(thrown));
        _exit(watch_conclude(EXIT_FAILURE));
    }
    test.has_returned = true;
    for (;;)
        sched_block(self, NO_DEADLINE, C_STACK_HOLDS_REFERENCES);
}

bool junit_bind(Class *main_class)
{
    if (strcmp(main_class->name, "syncvm/junit/Child") != 0)
        return false;
    for (Method *method = main_class->methods; method < main_class->methods + main_class->method_count;
         method++) {
        Symbol signature = symbol_printf("%s%s", method->name, method->descriptor);
        if (strcmp(signature, "begin(Ljava/lang/Class;)V") == 0)
            bridge_register(method, (void *)begin);
        else if (strcmp(signature, "end(Ljava/lang/Throwable;)V") == 0)
            bridge_register(method, (void *)end);
    }
    return true;
}

static bool idles_in_pool(const Thread *thread)
{
    return thread->fibre->state == FIBRE_ASLEEP &&
           (find_frame(thread, "java/util/concurrent/ThreadPoolExecutor", "getTask") ||
            find_frame(thread, "java/util/concurrent/ForkJoinPool", "awaitWork") ||
            (find_frame(thread, "java/util/TimerThread", "mainLoop") &&
             !class_is_under_test(program_frame(thread)->method->owner)));
}

bool junit_test_is_over(void)
{
    if (!test.has_returned)
        return false;
    FOR_EACH_FIBRE(fibre)
        if (fibre->number > test.last_earlier && !fibre->thread->is_daemon && !idles_in_pool(fibre->thread))
            return false;
    return true;
}
