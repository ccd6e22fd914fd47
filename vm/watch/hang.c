/* vm/watch/hang.c: puts a hang into words: what kind it is, and what each thread waits for. */
#include "vm/watch/hang.h"
#include "runtime/string.h"
#include "runtime/sync/notifications.h"
#include "runtime/sync/wait_for.h"
#include "runtime/table.h"
#include "vm/watch/escape.h"
#include "vm/watch/stuck.h"
#include <stdlib.h>

static void print_name(Text *out, const char *before, const Thread *thread)
{
    text_printf(out, "%s\"", before);
    print_plainly(out, thread_name(thread));
    text_printf(out, "\"");
}

static void print_last_notification(Text *out, const Wait *wait)
{
    const char *verb = wait->reason == ON_SIGNAL ? "signal" : "notify";
    Notification last;
    if (!notification_find_last(wait->object, &last))
        return;
    Text name = {0};
    string_print(&name, last.notifier);
    text_printf(out, "      the last %s%s, by \"", verb, last.all ? "All" : "");
    print_plainly(out, name.chars);
    text_printf(out, "\" at ");
    print_place(out, last.method, last.pc);
    name.length = 0;
    string_print(&name, last.woken);
    text_printf(out, !last.woken ? ", found no one waiting"
                     : last.all  ? ", woke the threads that waited then"
                                 : ", woke \"");
    print_plainly(out, last.woken && !last.all ? name.chars : "");
    text_printf(out, "%s\n", last.woken && !last.all ? "\"" : "");
    text_free(&name);
}

/* True if a thread is blocked on a lock that this waiter kept. */
static bool print_kept_locks(Text *out, const Thread *waiter, const ThreadList *threads)
{
    bool keeps_any = false;
    for (size_t i = 0; i < threads->count; i++) {
        Wait wait = wait_of(threads->items[i]);
        if (wait.other != waiter || (wait.reason != ON_MONITOR && wait.reason != ON_LOCK))
            continue;
        text_printf(out, "      it still holds %s, ", short_name(mention(wait.object)->name));
        print_name(out, "which ", threads->items[i]);
        text_printf(out, " needs\n");
        keeps_any = true;
    }
    return keeps_any;
}

static void print_wait(Diagnosis *diagnosis, Text *out, const Thread *thread)
{
    static const char *const verbs[] = {
        [ON_MONITOR] = "is blocked on ",
        [ON_LOCK] = "is blocked on ",
        [ON_JOIN] = "waits in join",
        [ON_CLASS] = "waits for the initialisation of ",
        [ON_NOTIFY] = "waits to be notified on ",
        [ON_SIGNAL] = "waits to be signalled on ",
        [ON_UNPARK] = "is parked",
        [ON_RESUME] = "is suspended",
    };
    Wait wait = wait_of(thread);
    const char *object = wait.reason == ON_CLASS ? class_java_name(class_of_mirror(wait.object))
                         : wait.object && wait.reason != ON_JOIN ? short_name(mention(wait.object)->name)
                                                                 : "";
    Text deed = {0};
    text_printf(&deed, "%s%s%s", verbs[wait.reason], wait.reason == ON_UNPARK && *object ? " on " : "",
                object);
    print_name(out, "  ", thread);
    text_printf(out, " %s", deed.chars);
    if (wait.other)
        print_name(out,
                   wait.reason == ON_JOIN    ? " for "
                   : wait.reason == ON_CLASS ? ", begun by "
                                             : ", held by ",
                   wait.other);
    else if (wait.reason == ON_LOCK)
        text_printf(out, ", whose owner ended without unlocking it");
    text_printf(out, "\n      at ");
    print_frame(out, program_frame(thread));
    text_printf(out, "\n");
    if (wait.reason == ON_NOTIFY || wait.reason == ON_SIGNAL)
        print_last_notification(out, &wait);

    text_printf(&diagnosis->edges, "%s{\"tid\": %lld, \"on\": %lld", diagnosis->edges.length ? ", " : "",
                (long long)thread_tid(thread), wait.other ? (long long)thread_tid(wait.other) : 0);
    print_json_field(&diagnosis->edges, "thread", thread_name(thread));
    print_json_field(&diagnosis->edges, "deed", deed.chars);
    text_printf(&diagnosis->edges, "}");
    text_free(&deed);
}

Diagnosis hang_diagnose(const Thread *self)
{
    enum { MOST_SHOWN = 12 };
    static Table reported; /* the ids of threads whose cycle has been told of */
    ThreadList threads = wait_for_threads();
    Diagnosis diagnosis = {.is_total = nobody_can_run(&threads, self)};
    Table shown = {NULL};
    Text details = {0};
    const char *kind = NULL;

    for (size_t i = 0; i < threads.count; i++) {
        ThreadList cycle = cycle_through(threads.items[i], threads.count);
        void *key = (void *)(uintptr_t)thread_tid(threads.items[i]);
        bool is_news = !table_get(&shown, threads.items[i]) &&
                       (diagnosis.is_total || (!table_get(&reported, key) && cycle_is_for_ever(&cycle)));
        for (size_t j = 0; j < cycle.count && is_news; j++) {
            kind = "Deadlock: a cycle of threads, each waiting for the next";
            print_wait(&diagnosis, &details, cycle.items[j]);
            table_put(&shown, cycle.items[j], cycle.items[j]);
            table_put(&reported, (void *)(uintptr_t)thread_tid(cycle.items[j]), key);
        }
        free(cycle.items);
    }

    /* First those that wait for no thread in particular: the rest are stuck behind them. */
    size_t count = 0;
    for (size_t pass = 0; pass < 2 && diagnosis.is_total; pass++) {
        for (size_t i = 0; i < threads.count; i++) {
            Thread *thread = threads.items[i];
            Wait wait = wait_of(thread);
            if (wait.reason == ON_NOTHING || is_idle_daemon(thread) || table_get(&shown, thread) ||
                !wait.other != !pass || ++count > MOST_SHOWN)
                continue;
            print_wait(&diagnosis, &details, thread);
            if (!pass && print_kept_locks(&details, thread, &threads) && (!kind || kind[0] != 'D'))
                kind = "Nested monitor lockout: a waiting thread still holds an outer lock";
            else if (!kind && (wait.reason == ON_NOTIFY || wait.reason == ON_SIGNAL))
                kind = "Lost wake-up: a thread waits, and nobody is left to notify it";
        }
    }
    if (count > MOST_SHOWN)
        text_printf(&details, "  and %zu more threads\n", count - MOST_SHOWN);
    if (details.length)
        text_printf(&diagnosis.text, "%s.\n%s.\n%s",
                    diagnosis.is_total ? "The program hangs: no thread can ever run again"
                                       : "Some threads are stuck, while the others go on",
                    kind ? kind : "Nobody is left to wake these threads", details.chars);
    text_free(&details);
    free(threads.items);
    return diagnosis;
}
