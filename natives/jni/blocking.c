/* natives/jni/blocking.c: the JDK's natives that can block. */
#include "natives/jni/blocking.h"
#include "runtime/field.h"
#include "runtime/sched/fibres.h"
#include "runtime/sync/safepoint.h"
#include <poll.h>
#include <string.h>

/* Where events is not 0, the first argument is a stream or a FileDescriptor, and the call returns at once if
 * that is ready. A regular file always is. */
static const struct {
    const char *class_name, *name_start;
    short events;
} calls[] = {
    {"java/io/FileInputStream", "read", POLLIN},
    {"sun/nio/ch/FileDispatcherImpl", "read", POLLIN},
    {"sun/nio/ch/SocketDispatcher", "read", POLLIN},
    {"sun/nio/ch/Net", "accept", POLLIN},
    {"sun/nio/ch/FileDispatcherImpl", "write", POLLOUT},
    {"sun/nio/ch/UnixFileDispatcherImpl", "read", POLLIN},
    {"sun/nio/ch/UnixFileDispatcherImpl", "write", POLLOUT},
    {"sun/nio/ch/SocketDispatcher", "write", POLLOUT},
    {"sun/nio/ch/Net", "poll"},
    {"sun/nio/ch/Net", "connect"},
    {"sun/nio/ch/EPoll", "wait"},
    {"sun/nio/ch/DatagramChannelImpl", "receive"},
    {"sun/nio/ch/UnixDomainSockets", "accept"},
    {"sun/nio/fs/LinuxWatchService", "poll"},
    {"java/lang/ProcessImpl", "waitFor"},
    {"java/lang/ProcessHandleImpl", "waitFor"},
};

static bool is_ready(Object *file, short events)
{
    if (strcmp(file->klass->name, "java/io/FileDescriptor") != 0)
        file = NAMED_FIELD(file, file->klass, "fd", Object *);
    struct pollfd request = {NAMED_FIELD(file, file->klass, "fd", int32_t), events};
    return request.fd < 0 || poll(&request, 1, 0) != 0;
}

bool may_block(const Method *method, const Slot *arguments)
{
    for (size_t i = 0; i < COUNT_OF(calls); i++)
        if (starts_with(method->name, calls[i].name_start) &&
            strcmp(method->owner->name, calls[i].class_name) == 0)
            return !calls[i].events || !arguments[0].ref || !is_ready(arguments[0].ref, calls[i].events);
    return false;
}

void blocking_call(Thread *self, void (*work)(void *context), void *context)
{
    bool goes_away = may_block(self->frame->method, self->frame->locals);
    safepoint_leave(self);
    if (goes_away)
        fibre_run_away(self, work, context);
    else
        work(context);
    safepoint_return(self);
}
