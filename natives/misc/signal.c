/* natives/misc/signal.c: jdk.internal.misc.Signal. A signal handler can run no Java, so it only counts the
 * signal and wakes the Signal Dispatcher thread. */
#include "natives/library.h"
#include "runtime/call.h"
#include "runtime/events.h"
#include "runtime/sched/fibres.h"
#include "runtime/string.h"
#include <errno.h>
#include <semaphore.h>
#include <signal.h>
#include <string.h>

typedef void (*SignalHandler)(int number);

/* How Java names handlers. Any other value is the address of a C function. */
#define HANDLER_IN_JAVA ((SignalHandler)2)

enum { DISPATCHER_PRIORITY = 9, TICK_NANOS = NANOS_PER_SECOND / 10 };

static _Atomic unsigned undelivered[NSIG];
static sem_t arrivals;
static _Atomic(Thread *) dispatching_fibre;
_Atomic bool program_handles_signals;

static void note_signal(int number)
{
    int interrupted_errno = errno;
    undelivered[number]++;
    sem_post(&arrivals);
    if (dispatching_fibre)
        fibre_wake_soon(dispatching_fibre);
    errno = interrupted_errno;
}

/* Unlike SIG_IGN, a handler is not passed on to child processes. */
static void overlook_signal(int number)
{
}

/* Returns the former handler, or SIG_ERR. */
static SignalHandler install(int number, SignalHandler handler)
{
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART}, former;
    sigfillset(&action.sa_mask);
    return sigaction(number, &action, &former) == 0 ? former.sa_handler : SIG_ERR;
}

/* A process started under nohup, or in the background, goes on ignoring what it was told to. */
static bool is_ignored_shutdown_signal(int number)
{
    struct sigaction action;
    return (number == SIGHUP || number == SIGINT || number == SIGTERM) &&
           sigaction(number, NULL, &action) == 0 && action.sa_handler == SIG_IGN;
}

EXPORT SignalHandler JVM_RegisterSignal(jint number, SignalHandler handler)
{
    if (number == SIGFPE || number == SIGILL || number == SIGSEGV || number == SIGQUIT)
        return SIG_ERR;
    if (is_ignored_shutdown_signal(number))
        return SIG_IGN;
    FOR_EACH_FRAME(frame, thread_current())
        if (handler == HANDLER_IN_JAVA && method_is_in_program(frame->method))
            program_handles_signals = true;
    SignalHandler former = install(number, handler == HANDLER_IN_JAVA ? note_signal : handler);
    return former == note_signal ? HANDLER_IN_JAVA : former;
}

EXPORT jboolean JVM_RaiseSignal(jint number)
{
    return !is_ignored_shutdown_signal(number) && raise(number) == 0;
}

/* name is without "SIG". */
EXPORT jint JVM_FindSignal(const char *name)
{
    static const struct {
        const char *name;
        int number;
    } signals[] = {
    /* clang-format off */
#define X(name) {#name, SIG##name},
        X(ABRT) X(ALRM) X(BUS) X(CHLD) X(CLD) X(CONT) X(FPE) X(HUP) X(ILL) X(INT) X(IO) X(IOT) X(KILL) X(PIPE)
        X(POLL) X(PROF) X(PWR) X(QUIT) X(SEGV) X(STKFLT) X(STOP) X(SYS) X(TERM) X(TRAP) X(TSTP) X(TTIN) X(TTOU)
        X(URG) X(USR1) X(USR2) X(VTALRM) X(WINCH) X(XCPU) X(XFSZ)
#undef X
        /* clang-format on */
    };
    for (size_t i = 0; i < COUNT_OF(signals); i++)
        if (strcmp(signals[i].name, name) == 0)
            return signals[i].number;
    return -1;
}

static void deliver(Thread *self, int number)
{
    if (number == SIGQUIT) {
        if (natives_hooks.on_quit_signal)
            natives_hooks.on_quit_signal(self);
    } else if (!call_static(self, NULL, "jdk/internal/misc/Signal", "dispatch", "(I)V", number)) {
        (*env_of(self))->ExceptionDescribe(env_of(self));
    }
}

static void dispatch_signals(Thread *self)
{
    for (;;) {
        for (int number = 1; number < NSIG; number++)
            for (unsigned count = atomic_exchange(&undelivered[number], 0); count > 0; count--)
                deliver(self, number);
        if (fibres_are_on) {
            dispatching_fibre = self;
            sched_block(self, NO_DEADLINE, C_STACK_HOLDS_NONE);
            continue;
        }
        safepoint_leave(self);
        bool is_tick = !sched_await_semaphore(&arrivals, TICK_NANOS);
        safepoint_return(self);
        if (is_tick && natives_hooks.on_tick)
            natives_hooks.on_tick(self);
    }
}

/* Java installs its first handlers in initPhase1, before signals_init. */
__attribute__((constructor)) static void prepare_arrivals(void)
{
    sem_init(&arrivals, 0, 0);
}

bool signals_init(Thread *self)
{
    install(SIGPIPE, overlook_signal);
    install(SIGXFSZ, overlook_signal);
    install(SIGQUIT, note_signal);

    Object *group = thread_group_system(), *name = string_new(self, "Signal Dispatcher");
    Object *thread =
        name ? call_new(self, "java/lang/Thread", "(Ljava/lang/ThreadGroup;Ljava/lang/String;)V", group, name)
             : NULL;
    if (!thread)
        return false;
    SET_FIELD(known_thread_fields(thread), known.Thread_daemon, uint8_t, true);
    SET_FIELD(known_thread_fields(thread), known.Thread_priority, int32_t, DISPATCHER_PRIORITY);
    return thread_join_group(self, thread) && thread_start(self, thread, dispatch_signals);
}
