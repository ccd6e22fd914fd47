/* vm/fault.c: last words, for when the VM itself or native code crashes. Any lock may be held at the time, so
 * this formats on the stack and writes directly. */
#include "vm/fault.h"

#include "interp/interp.h"
#include "runtime/interpreter.h"
#include "runtime/sched/sched.h"
#include "runtime/sync/thread.h"
#include "vm/config.h"
#include "vm/jdk.h"
#include <execinfo.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { MOST_FRAMES = 64 };

PRINTF_LIKE(1, 2) static void say(const char *format, ...)
{
    char line[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    (void)!write(STDERR_FILENO, line, strlen(line));
}

static void print_java_stack(const Thread *thread)
{
    say("Java stack, as of the thread's last call:\n");
    int printed = 0;
    FOR_EACH_FRAME(frame, thread) {
        if (printed++ == MOST_FRAMES) {
            say("\t...\n");
            return;
        }
        const Method *method = frame->method;
        say("\tat %s.%s%s", method->owner->name, method->name, method->descriptor);
        int line = method_line(method, interpreter_pc(frame));
        say(line < 0 ? "\n" : ", line %d\n", line);
    }
}

/* All that touches a mapped buffer. They hold no lock, and change nothing else. */
static bool only_accesses_memory(const Method *native)
{
    return strcmp(native->owner->name, "jdk/internal/misc/Unsafe") == 0 ||
           strcmp(native->name, "vectorizedMismatch") == 0;
}

static void on_fault(int number, siginfo_t *info, void *context)
{
    if (number == SIGBUS && info->si_code == BUS_ADRERR && thread_current())
        interpreter_abandon_native(thread_current(), only_accesses_memory);
    signal(number, SIG_DFL);

    bool sent_from_outside = info->si_code <= 0 && info->si_pid != getpid();
    if (!sent_from_outside) {
        say("\nsyncvm " SYNCVM_VERSION " on OpenJDK %s crashed: %s, address %p.\n"
            "This is a bug in syncvm, unless native code, Unsafe or -Xverify:none is involved.\n",
            jdk_version(), strsignal(number), info->si_code > 0 ? info->si_addr : NULL);
        if (thread_current())
            print_java_stack(thread_current());
        void *addresses[MOST_FRAMES];
        say("C stack:\n");
        backtrace_symbols_fd(addresses, backtrace(addresses, MOST_FRAMES), STDERR_FILENO);
    }
    raise(number);
}

void fault_handler_install(void)
{
    static char handler_stack[SIGNAL_STACK_SIZE];
    sched_use_signal_stack(handler_stack);

    static const int numbers[] = {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT};
    struct sigaction action = {.sa_sigaction = on_fault, .sa_flags = SA_SIGINFO | SA_ONSTACK | SA_NODEFER},
                     old;
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        if (sigaction(numbers[i], NULL, &old) == 0 && old.sa_handler == SIG_DFL)
            sigaction(numbers[i], &action, NULL);
}
