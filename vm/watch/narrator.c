/* vm/watch/narrator.c: the story of the monitors. */
#include "vm/watch/narrator.h"
#include "classfile/opcodes.h"
#include "runtime/interpreter.h"
#include "runtime/known.h"
#include "runtime/sync/park.h"
#include "runtime/table.h"
#include "vm/options/options.h"
#include "vm/watch/escape.h"
#include <pthread.h>
#include <string.h>

/* What the story has said of a thread. */
typedef struct {
    enum { RUNS, BLOCKS_UNTOLD, BLOCKS, WAITS, WOKEN, PAUSES } state;
    Mention *monitor; /* that it blocks or waits on */
    Object *condition;
    int saved_count; /* its holds, while it waits */
    bool is_known, was_interrupted;
} Actor;

static struct {
    pthread_mutex_t mutex; /* guards the rest, and each Mention's owner */
    LIST(Reader) readers;
    Table actors; /* by Thread */
    size_t untold_blocks;
    bool is_over;
} story = {PTHREAD_MUTEX_INITIALIZER};

void narrator_add_reader(Reader read)
{
    LIST_ADD(&story.readers, read);
}

static Actor *actor_of(const Thread *thread)
{
    Actor *actor = table_get(&story.actors, thread);
    if (!actor)
        table_put(&story.actors, thread, actor = permanent_alloc(sizeof *actor));
    return actor;
}

/* ---- Lines ---- */

void line_print_json(Text *out, const Line *line, uint64_t seq)
{
    Text place = {0};
    print_frame(&place, line->frame);
    text_printf(out, "{\"seq\": %llu, \"event\": \"%s\"", (unsigned long long)seq, line->event);
    print_json_field(out, "thread", thread_name(line->thread));
    text_printf(out, ", \"tid\": %lld", (long long)thread_tid(line->thread));
    print_json_field(out, "at", place.chars);
    if (line->monitor)
        print_json_field(out, "monitor", line->monitor->name);
    text_append(out, line->fields.chars, line->fields.length);
    text_free(&place);
}

static void tell(Line *line)
{
    actor_of(line->thread)->is_known = true;
    for (size_t i = 0; i < story.readers.count && !story.is_over; i++)
        story.readers.items[i](line);
    text_free(&line->sentence);
    text_free(&line->fields);
}

void narrator_tell(Line *line)
{
    pthread_mutex_lock(&story.mutex);
    tell(line);
    pthread_mutex_unlock(&story.mutex);
}

void narrator_pause(void (*work)(void), bool is_last)
{
    pthread_mutex_lock(&story.mutex);
    if (!story.is_over)
        work();
    story.is_over |= is_last;
    pthread_mutex_unlock(&story.mutex);
}

/* The thread is the caller, or cannot move until the caller has let go of the mutex. */
static Line line_of(const char *event, Thread *thread, const Mention *monitor, Object *condition)
{
    Line line = {event, TRACE_MONITORS, thread, program_frame(thread), monitor};
    if (options.trace_library)
        line.frame = frame_skip_calls(thread->frame, thread->frames_end);
    if (monitor)
        text_printf(&line.fields, ", \"count\": %d", monitor->owner == thread ? monitor->count : 0);
    if (condition)
        print_json_field(&line.fields, "condition", mention(condition)->name);
    return line;
}

/* ---- Whose event it is ---- */

/* The library's ways to start, interrupt or unpark a thread, and to sleep. What it does to the carrier of a
 * virtual thread is its own business, and so is the unpark that is part of an interrupt. */
static bool is_thread_plumbing(const Method *method, const Event *event)
{
    const char *owner = method->owner->name;
    if (method->owner == known.VirtualThread || method->owner == known.Continuation) {
        bool is_for_carrier = event->other && !thread_is_virtual(event->other);
        return !is_for_carrier && (event->kind != EVENT_UNPARK || strcmp(method->name, "interrupt") != 0);
    }
    return method->owner == known.Thread || (method->owner->is_trusted && (method->access & ACC_NATIVE)) ||
           starts_with(owner, "java/lang/ThreadBuilders$") || starts_with(owner, "java/lang/System$") ||
           strcmp(owner, "jdk/internal/misc/VirtualThreads") == 0;
}

/* Whether a method of the library only passes on what its caller asks for. */
static bool is_plumbing(const Method *method, const Event *event)
{
    return starts_with(method->owner->name, "java/util/concurrent/locks/") || method->owner == known.Object ||
           strcmp(method->owner->name, "java/util/concurrent/TimeUnit") == 0 ||
           (method->owner->is_hidden && !event->by_jni) ||
           (event->kind >= EVENT_START && is_thread_plumbing(method, event));
}

/* A lock is the program's if its own code asked for it, through nothing but the lock's own methods. */
static bool is_shown(const Thread *self, const Event *event)
{
    if (options.trace_library)
        return true;
    FOR_EACH_FRAME(frame, self) {
        const Method *method = frame->method;
        /* The VM itself takes locks with no frame; a program does so only from native code. */
        if (!is_plumbing(method, event))
            return method_is_in_program(method) && (!event->by_jni || (method->access & ACC_NATIVE));
    }
    return false;
}

static bool is_at(const Thread *self, Opcode opcode)
{
    const Frame *frame = self->frame;
    return !(frame->method->access & ACC_NATIVE) &&
           method_code(frame->method).bytecode[interpreter_pc(frame)] == opcode;
}

/* ---- Monitors ---- */

static void tell_block(Thread *thread, Mention *monitor)
{
    Line line = line_of("block", thread, monitor, NULL);
    print_json_field(&line.fields, "owner", thread_name(monitor->owner));
    text_printf(&line.sentence, "joins the entry set, as %s is the owner", thread_name(monitor->owner));
    actor_of(thread)->state = BLOCKS;
    tell(&line);
}

/* A thread can block between another's taking the lock and saying so. It is told once the story has
 * an owner. */
static void block(Thread *self, Mention *monitor)
{
    Actor *actor = actor_of(self);
    if (actor->state != RUNS)
        return;
    actor->monitor = monitor;
    actor->state = BLOCKS_UNTOLD;
    if (monitor->owner && monitor->owner != self)
        tell_block(self, monitor);
    else
        story.untold_blocks++;
}

static void set_running(Actor *actor)
{
    story.untold_blocks -= actor->state == BLOCKS_UNTOLD;
    actor->state = RUNS;
}

static void acquire(Thread *self, Mention *monitor, int holds, const char *via)
{
    set_running(actor_of(self));

    monitor->count = (monitor->owner == self ? monitor->count : 0) + holds;
    monitor->owner = self;
    Line line = line_of("acquire", self, monitor, NULL);
    print_json_field(&line.fields, "via", via);
    if (strcmp(via, "wait") == 0)
        text_printf(&line.sentence, "owns it again after waiting (holds: %d)", monitor->count);
    else if (monitor->count > 1)
        text_printf(&line.sentence, "takes it once more (holds: %d)", monitor->count);
    else
        text_printf(&line.sentence, "takes it%s",
                    strcmp(via, "method") == 0 ? " for a synchronized method" : "");
    tell(&line);
    if (story.untold_blocks)
        FOR_EACH_THREAD(thread)
            if (actor_of(thread)->state == BLOCKS_UNTOLD && actor_of(thread)->monitor == monitor) {
                story.untold_blocks--;
                tell_block(thread, monitor);
            }
}

static void release(Thread *self, Mention *monitor, const char *via)
{
    monitor->count--;
    Line line = line_of("release", self, monitor, NULL);
    print_json_field(&line.fields, "via", via);
    if (monitor->count)
        text_printf(&line.sentence, "gives up one hold (holds: %d)", monitor->count);
    else
        text_printf(&line.sentence, "frees it");
    text_printf(&line.sentence, "%s", strcmp(via, "exception") == 0 ? ", as an exception passes" : "");
    if (!monitor->count)
        monitor->owner = NULL;
    tell(&line);
}

static void wait_on(Thread *self, Mention *monitor, Object *condition, int64_t millis)
{
    *actor_of(self) = (Actor){WAITS, monitor, condition, monitor->count};
    monitor->owner = NULL;
    Line line = line_of("wait", self, monitor, condition);
    text_printf(&line.fields, ", \"timeout\": %lld", (long long)millis);
    text_printf(&line.sentence, "frees it and joins the wait set");
    if (condition)
        text_printf(&line.sentence, " of %s", short_name(mention(condition)->name));
    if (millis)
        text_printf(&line.sentence, " for up to %lld ms", (long long)millis);
    tell(&line);
}

static void wake(Thread *thread, WakeReason reason)
{
    static const char *const reasons[] = {"notify", "timeout", "interrupt", "spurious"};
    static const char *const words[] = {"was notified", "timed out", "was interrupted", "woke for no reason"};
    Actor *actor = actor_of(thread);
    if (actor->state != WAITS)
        return;
    actor->state = WOKEN;
    Line line = line_of("wake", thread, actor->monitor, actor->condition);
    print_json_field(&line.fields, "reason", reasons[reason]);
    text_printf(&line.sentence, "%s, and now needs the lock back", words[reason]);
    tell(&line);
}

static void notify(Thread *self, const Event *event, Object *condition, bool shown)
{
    if (shown) {
        Line line = line_of("notify", self, mention(event->object), condition);
        text_printf(&line.fields, ", \"all\": %s, \"woken\": [", event->amount ? "true" : "false");
        text_printf(&line.sentence, "%s%s wakes%s", condition ? "signal" : "notify",
                    event->amount ? "All" : "", event->woken_count ? "" : " nobody");
        for (size_t i = 0; i < event->woken_count; i++) {
            Symbol name = thread_name(event->woken[i]);
            text_printf(&line.fields, "%s", i ? ", " : "");
            print_json_string(&line.fields, name, strlen(name));
            text_printf(&line.sentence, "%s %s", i ? "," : "", name);
        }
        text_printf(&line.fields, "]");
        tell(&line);
    }
    for (size_t i = 0; i < event->woken_count; i++)
        wake(event->woken[i], WOKEN_BY_NOTIFY);
}

const Mention *narrator_queue_of(const Thread *thread, bool *is_waiting)
{
    const Actor *actor = actor_of(thread);
    *is_waiting = actor->state == WAITS;
    return *is_waiting || actor->state == BLOCKS || actor->state == WOKEN ? actor->monitor : NULL;
}

/* ---- Threads ---- */

static void tell_plain(Thread *self, const char *event, const char *sentence, const Thread *other)
{
    Line line = line_of(event, self, NULL, NULL);
    text_printf(&line.sentence, "%s%s", sentence, other ? thread_name(other) : "");
    if (other) {
        print_json_field(&line.fields, "target", thread_name(other));
        text_printf(&line.fields, ", \"target_tid\": %lld", (long long)thread_tid(other));
    }
    tell(&line);
}

static void pause_in(Thread *self, const char *event, const char *sentence, const Thread *other)
{
    if (actor_of(self)->state != RUNS)
        return;
    actor_of(self)->state = PAUSES;
    tell_plain(self, event, sentence, other);
}

static void pause_to_sleep(Thread *self)
{
    pause_in(self, "sleep", "sleeps, and keeps whatever it holds", NULL);
}

static void pause_to_join(Thread *self, const Object *other)
{
    pause_in(self, "join", "waits for the end of ", thread_of(other));
}

/* A virtual thread parks in order to sleep, and so does any thread that joins one. */
static void park(Thread *self, bool shown)
{
    const Frame *join = find_frame(self, "java/lang/VirtualThread", "joinNanos");
    if (join && thread_of(join->locals[0].ref))
        pause_to_join(self, join->locals[0].ref);
    else if (!join && !find_frame(self, "java/lang/VirtualThread", "sleepNanos"))
        pause_in(self, "park", "parks", NULL);
    else if (!join && shown)
        pause_to_sleep(self);
}

static void resume(Thread *self)
{
    Actor *actor = actor_of(self);
    actor->was_interrupted = thread_is_interrupted(self);
    if (actor->state == PAUSES) {
        actor->state = RUNS;
        tell_plain(self, "resume", "runs again", NULL);
    }
}

static void thread_event(Thread *self, const Event *event, bool shown)
{
    bool in_program = shown || actor_of(self)->is_known;
    if (event->kind == EVENT_START) {
        *actor_of(event->other) = (Actor){.is_known = shown};
        if (shown)
            tell_plain(self, "start", "starts ", event->other);
    } else if (event->kind == EVENT_END && in_program) {
        tell_plain(self, "end", "ends", NULL);
        actor_of(self)->is_known = false;
    } else if (event->kind == EVENT_SLEEP && shown) {
        pause_to_sleep(self);
    } else if (event->kind == EVENT_PARK && in_program) {
        park(self, shown);
    } else if (event->kind == EVENT_RESUME) {
        resume(self);
    } else if (event->kind == EVENT_INTERRUPT && shown) {
        tell_plain(self, "interrupt", "interrupts ", event->other);
    } else if (event->kind == EVENT_UNPARK && shown &&
               !find_frame(self, "java/util/concurrent/locks/Abstract", "")) {
        tell_plain(self, "unpark", "unparks ", event->other);
    }
}

/* ---- Listening ---- */

/* A wait is shown whenever the story has the thread as owner, even one inside the library, such as join's. */
static void monitor_event(Thread *self, const Event *event, bool is_lock, Object *condition, bool shown)
{
    Actor *actor = actor_of(self);
    bool concerns_holds =
        event->kind == EVENT_WAIT && (shown || (actor->is_known && self->last_hold > self->holds + 1));
    Mention *monitor = shown || concerns_holds ? mention(event->object) : NULL;
    bool owns = monitor && monitor->owner == self;
    if (event->kind == EVENT_BLOCK && monitor)
        block(self, monitor);
    else if (event->kind == EVENT_ACQUIRE && monitor)
        acquire(self, monitor, 1,
                is_lock || event->by_jni || is_at(self, OP_MONITORENTER) ? "monitorenter" : "method");
    else if (event->kind == EVENT_RELEASE && shown && owns)
        release(self, monitor,
                is_lock || event->by_jni      ? "monitorexit"
                : self->exception             ? "exception"
                : is_at(self, OP_MONITOREXIT) ? "monitorexit"
                                              : "return");
    else if (event->kind == EVENT_WAIT && owns)
        wait_on(self, monitor, condition, event->amount);
    else if (event->kind == EVENT_WAIT && actor->is_known &&
             is_instance_of(event->object, "java/lang/Thread"))
        pause_to_join(self, event->object);
    else if (event->kind == EVENT_NOTIFY)
        notify(self, event, condition, shown && owns);
    else if (event->kind == EVENT_WAKE)
        wake(self, is_lock && actor->was_interrupted ? WOKEN_BY_INTERRUPT : (WakeReason)event->amount);
    else if (event->kind == EVENT_REACQUIRE && actor->state == WOKEN)
        acquire(self, actor->monitor, actor->saved_count, "wait");
    else if (event->kind == EVENT_REACQUIRE)
        resume(self);
}

void narrator_lock_event(Thread *self, const Event *event, Object *condition)
{
    bool shown = is_shown(self, event);
    pthread_mutex_lock(&story.mutex);
    monitor_event(self, event, true, condition, shown);
    pthread_mutex_unlock(&story.mutex);
}

void narrator_give_up(Thread *self)
{
    pthread_mutex_lock(&story.mutex);
    Actor *actor = actor_of(self);
    if (actor->state == BLOCKS) {
        Line line = line_of("abandon", self, actor->monitor, NULL);
        text_printf(&line.sentence, "gives up, and leaves the entry set");
        tell(&line);
    }
    if (actor->state == BLOCKS || actor->state == BLOCKS_UNTOLD)
        set_running(actor);
    pthread_mutex_unlock(&story.mutex);
}

void narrator_listen(Thread *self, const Event *event)
{
    if (event->kind == EVENT_PARK &&
        is_instance_of(event->object, "java/util/concurrent/locks/ReentrantLock$Sync")) {
        narrator_lock_event(self, &(Event){EVENT_BLOCK, event->object}, NULL);
        return;
    }
    bool shown = self->object && is_shown(self, event);
    if (!self->object || (!shown && (event->kind == EVENT_ACQUIRE || event->kind == EVENT_RELEASE)))
        return;
    pthread_mutex_lock(&story.mutex);
    if (event->kind >= EVENT_START)
        thread_event(self, event, shown);
    else
        monitor_event(self, event, false, NULL, shown);
    pthread_mutex_unlock(&story.mutex);
}
