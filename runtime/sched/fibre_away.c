/* runtime/sched/fibre_away.c: native code that may block, such as a read of a pipe, under a seed.
 *
 * On the fibres' one kernel thread it would hold all of them up. So the fibre goes away: it lends its stack
 * to a new kernel thread, its helper, for the length of the call. */
#include "runtime/sched/fibres.h"
#include "runtime/sync/thread.h"
#include <pthread.h>
#include <signal.h>
#include <unistd.h>

/* All that a helper does. */
static void *carry_fibre(void *context)
{
    Fibre *fibre = context;
    ucontext_t home;
    fibre->helper = &home;
    thread_set_current(fibre->thread);
    fibre->helper_id = gettid();
    swapcontext(&home, &fibre->context);
    fibre->helper_id = 0;
    fibre_come_back(fibre);
    return NULL;
}

/* Runs on a small stack of its own, since the fibre's may be in use from the moment that the helper starts.
 */
static void start_helper(void)
{
    pthread_t helper;
    if (pthread_create(&helper, NULL, carry_fibre, fibre_current()) != 0)
        give_up("cannot start a thread for blocking input");
    pthread_detach(helper);
    fibres_run_next();
}

void fibres_signal_away(int number)
{
    FOR_EACH_FIBRE(fibre) {
        int id = fibre->helper_id;
        if (id)
            tgkill(getpid(), id, number);
    }
}

void fibre_run_away(Thread *self, void (*work)(void *context), void *context)
{
    static char stack[256 * 1024];
    const Policy *policy = fibres_policy();
    Fibre *fibre = self->fibre;
    if (!policy || fibre->state == FIBRE_AWAY) {
        work(context);
        return;
    }
    if (policy->went_outside)
        policy->went_outside(self->frame->method);
    ucontext_t dispatcher;
    getcontext(&dispatcher);
    dispatcher.uc_stack = (stack_t){.ss_sp = stack, .ss_size = sizeof stack};
    makecontext(&dispatcher, start_helper, 0);
    fibre->state = FIBRE_AWAY;
    fibre->has_jump = false;
    swapcontext(&fibre->context, &dispatcher); /* returns on the helper */
    work(context);
    swapcontext(&fibre->context, fibre->helper); /* returns once the fibre is chosen again */
}
