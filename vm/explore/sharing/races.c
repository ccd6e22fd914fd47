/* vm/explore/sharing/races.c: remembers the last accesses of each variable, and reports those that race. */
#include "vm/explore/sharing/races.h"
#include "runtime/field.h"
#include "runtime/interpreter.h"
#include "runtime/sched/fibres.h"
#include "runtime/table.h"
#include "vm/explore/ending.h"
#include "vm/explore/interleaving.h"
#include "vm/explore/sharing/clocks.h"
#include "vm/explore/sharing/lazy_fields.h"
#include "vm/explore/sharing/race.h"
#include "vm/explore/sharing/reach.h"
#include "vm/explore/sharing/shadow.h"
#include "vm/options/options.h"
#include "vm/watch/accesses.h"
#include "vm/watch/concurrent/notes.h"
#include "vm/watch/values.h"
#include "vm/watch/watch.h"
#include <stdlib.h>

enum {
    MOST_RECORDS = 1 << 21, /* of variables, further readers and sites together: about 200 MB at the peak */
    MOST_CLOCK_BYTES = 256 << 20,
};

/* One access. */
typedef struct {
    uint32_t site; /* 1 + its index, or 0 for none */
    uint32_t time; /* its thread's own */
} Stamp;

typedef struct {
    size_t count;
    Stamp stamps[];
} Readers;

/* A variable's last write, and the reads since then that are not ordered before one another. */
typedef struct {
    const void *address;
    Stamp write, read;
    Readers *other_reads;
} History;

/* A race that has been put into words. It is told once for each key: a field, an object or a place. */
typedef struct {
    Text text;
    const void *keys[2];
    Race race;
    Object **holder; /* the variable's, for as long as it lives */
} Report;

typedef struct {
    LIST(const Mention *) synchronizers; /* the locks of java.util.concurrent that it holds */
    Symbol name, locks;                  /* NULL until they are next needed */
    unsigned revision;                   /* of the notes, when locks was made */
    bool is_optimistic;
    Report unvalidated; /* the first race since it became optimistic */
} Suspect;

static void forget_history(void *row);

/* Owned by whichever fibre is running. */
static struct {
    bool is_on, has_hit_limit;
    bool has_company; /* until there is a second thread, every access happens before all later ones */
    Shadow histories;
    size_t other_reads;
    LIST(Site) sites;
    uint32_t *site_numbers; /* a hash table of the sites, with open addressing */
    size_t site_places;     /* its size, a power of two */
    LIST(Suspect) suspects; /* by the number of a fibre */
    Table reported;
    LIST(Report) untold; /* those of the access that is being made */
} state = {.histories = {sizeof(History), forget_history}};

static void forget_history(void *row)
{
    History *history = row;
    state.other_reads -= history->other_reads ? history->other_reads->count : 0;
    free(history->other_reads);
    history->other_reads = NULL;
}

static Suspect *suspect_of(const Thread *self)
{
    while (state.suspects.count <= self->fibre->number)
        LIST_ADD(&state.suspects, (Suspect){0});
    return &state.suspects.items[self->fibre->number];
}

/* ---- Sites ---- */

static Symbol held_locks(const Thread *self, const Suspect *suspect)
{
    Text text = {0};
    for (const Hold *hold = self->holds + 1; hold <= self->last_hold; hold++)
        if (!hold->nested)
            text_printf(&text, "%s\n", names_of(hold->object));
    for (size_t i = 0; i < suspect->synchronizers.count; i++)
        if (*suspect->synchronizers.items[i]->object)
            text_printf(&text, "%s\n", names_of(*suspect->synchronizers.items[i]->object));
    notes_print_held(&text, self);
    return text.length ? symbol_of_text(&text) : "";
}

static const Site *site_of(Stamp stamp)
{
    return &state.sites.items[stamp.site - 1];
}

static uint32_t *place_of_site(const Site *site)
{
    uint64_t hash = (uintptr_t)site->innermost + site->innermost_pc;
    hash = hash * 31 + (uintptr_t)site->blamed + site->blamed_pc;
    hash = (hash * 31 + (uintptr_t)site->locks) * 31 + site->fibre;
    for (size_t at = hash * 0x9e3779b97f4a7c15u >> 32;; at++) {
        uint32_t *place = &state.site_numbers[at & (state.site_places - 1)];
        if (!*place || memcmp(&state.sites.items[*place - 1], site, sizeof *site) == 0)
            return place;
    }
}

static uint32_t number_site(const Site *site)
{
    if (2 * state.sites.count >= state.site_places) {
        free(state.site_numbers);
        state.site_places = state.site_places ? 2 * state.site_places : 256;
        state.site_numbers = checked_calloc(state.site_places, sizeof *state.site_numbers);
        for (uint32_t i = 0; i < state.sites.count; i++)
            *place_of_site(&state.sites.items[i]) = i + 1;
    }
    uint32_t *place = place_of_site(site);
    if (!*place) {
        LIST_ADD(&state.sites, *site);
        *place = (uint32_t)state.sites.count;
    }
    return *place;
}

static Stamp stamp_now(const Thread *self)
{
    Suspect *suspect = suspect_of(self);
    if (!suspect->name)
        suspect->name = thread_name(self);
    if (!suspect->locks || suspect->revision != notes_revision)
        suspect->locks = held_locks(self, suspect);
    suspect->revision = notes_revision;
    const Frame *innermost = frame_skip_calls(self->frame, self->frames_end), *blamed = program_frame(self);
    Site site = {suspect->name,
                 suspect->locks,
                 thread_tid(self),
                 blamed->method,
                 blamed == innermost ? NULL : blamed[-1].method,
                 innermost->method,
                 (uint16_t)interpreter_pc(blamed),
                 (uint16_t)interpreter_pc(innermost),
                 self->fibre->number};
    return (Stamp){number_site(&site), clocks_own_time(self)};
}

/* ---- Reports ---- */

static bool is_told(const Report *report)
{
    return table_get(&state.reported, report->keys[0]) || table_get(&state.reported, report->keys[1]);
}

static void tell_untold(Thread *self)
{
    for (size_t i = 0; i < state.untold.count; i++) {
        const Report *report = &state.untold.items[i];
        const Race *race = &report->race;
        for (size_t side = 0; side < 2; side++)
            interleaving_mark_race(race->sites[side].fibre, variable_address(race->variable),
                                   race->writes[side], race->sites[side].blamed, race->sites[side].blamed_pc);
        ending_note_race();
        if (*report->holder)
            race_add_to_story(self, race);
        Diagnosis diagnosis = {.text = report->text};
        text_printf(&diagnosis.graph, "{\"kind\": \"race\", \"heading\": \"Data race\"}");
        watch_explain(&diagnosis);
    }
    state.untold.count = 0;
}

/* A race is told after the access that shows it, so that the steps and the story have both accesses. */
static void tell(Thread *self, Report *report)
{
    table_put(&state.reported, report->keys[0], &state);
    table_put(&state.reported, report->keys[1], &state);
    LIST_ADD(&state.untold, *report);
    report->text = (Text){0};
    accesses_after_this(self, tell_untold);
}

static bool is_lazy_store(const Site *site, bool writes)
{
    return writes && site->innermost->owner->is_trusted &&
           lazy_fields_is_store(site->innermost, site->innermost_pc);
}

static void report(Thread *self, Variable variable, const Site *earlier, bool earlier_writes,
                   const Site *later, bool later_writes)
{
    const Field *field = values_field_at(variable);
    if (is_lazy_store(earlier, earlier_writes) || is_lazy_store(later, later_writes) ||
        (field && options_ignore(symbol_printf("%s.%s", class_java_name(field->owner), field->name))))
        return;
    /* The insides of one of the library's objects race in many ways at once, so one report for a call will
     * do. */
    bool is_own = field && !field->owner->is_trusted;
    const void *key = is_own ? (const void *)field : mention(variable.holder)->name;
    const void *place = !is_own && later->called
                            ? symbol_printf("%p+%u", (const void *)later->blamed, later->blamed_pc)
                            : key;
    Report found = {.keys = {key, place}};
    Suspect *suspect = suspect_of(self);
    bool may_be_validated = suspect->is_optimistic && !later_writes;
    if (is_told(&found) || (may_be_validated && suspect->unvalidated.text.length))
        return;
    found.race = (Race){variable, field, {*earlier, *later}, {earlier_writes, later_writes}};
    found.holder = mention(variable.holder)->object;
    race_print(&found.text, &found.race);
    if (may_be_validated) {
        text_printf(&found.text, "  The read was optimistic, and its stamp was never validated.\n");
        suspect->unvalidated = found;
    } else {
        tell(self, &found);
    }
}

/* ---- Limits ---- */

static void note_limit(const char *message)
{
    if (!state.has_hit_limit)
        fprintf(stderr, "syncvm: the race detector has reached its limit of memory. %s\n", message);
    state.has_hit_limit = true;
}

static void forget_all_accesses(void)
{
    note_limit("It forgets the accesses so far, and may miss races.");
    shadow_clear(&state.histories);
    state.sites.count = 0;
    state.site_places = 0;
}

bool races_are_sought(void)
{
    if (state.is_on &&
        clocks_size() > MOST_CLOCK_BYTES) { /* to forget an ordering would raise false alarms */
        note_limit("It finds no more races in this run.");
        state.is_on = false;
    }
    return state.is_on;
}

bool races_hit_limit(void)
{
    return state.has_hit_limit;
}

/* ---- Accesses ---- */

static bool is_unordered(const Thread *self, Stamp earlier)
{
    return earlier.site && !clocks_has_heard(self, site_of(earlier)->fibre, earlier.time);
}

/* A read takes the place of one that happens before it. */
static void add_read(const Thread *self, History *history, Stamp now)
{
    if (!is_unordered(self, history->read)) {
        history->read = now;
        return;
    }
    size_t count = history->other_reads ? history->other_reads->count : 0, at = 0;
    while (at < count && is_unordered(self, history->other_reads->stamps[at]))
        at++;
    if (at == count) {
        history->other_reads =
            checked_realloc(history->other_reads, 1, sizeof(Readers) + (count + 1) * sizeof(Stamp));
        history->other_reads->count = count + 1;
        state.other_reads++;
    }
    history->other_reads->stamps[at] = now;
}

static void check_variable(Thread *self, Variable variable, bool writes, Stamp *now)
{
    if (state.histories.count + state.other_reads + 2 * state.sites.count >= MOST_RECORDS) {
        forget_all_accesses();
        *now = stamp_now(self);
    }
    History *history = shadow_add(&state.histories, variable_address(variable));
    if (is_unordered(self, history->write))
        report(self, variable, site_of(history->write), true, site_of(*now), writes);
    if (!writes) {
        if (!suspect_of(self)->is_optimistic)
            add_read(self, history, *now);
        return;
    }
    if (is_unordered(self, history->read))
        report(self, variable, site_of(history->read), false, site_of(*now), true);
    for (size_t i = 0; history->other_reads && i < history->other_reads->count; i++)
        if (is_unordered(self, history->other_reads->stamps[i]))
            report(self, variable, site_of(history->other_reads->stamps[i]), false, site_of(*now), true);
    forget_history(history);
    history->write = *now;
    history->read = (Stamp){0};
}

static void check_all_fields(Thread *self, Object *holder, Stamp *now)
{
    for (const Class *klass = holder->klass; klass; klass = klass->super)
        for (const Field *field = klass->fields; field < klass->fields + klass->field_count; field++)
            if (!(field->access & (ACC_STATIC | ACC_FINAL | ACC_VOLATILE)))
                check_variable(self, field_variable(field, holder), false, now);
}

void races_check(Thread *self, const Access *access)
{
    if (!state.has_company)
        return;
    Variable variable = access->variable;
    Stamp now = stamp_now(self);
    if (variable.type == ALL_FIELDS) {
        check_all_fields(self, variable.holder, &now);
        return;
    }
    bool writes = access->kind == ACCESS_STORE;
    size_t step = variable.holder->klass->element_size;
    if (!step) {
        check_variable(self, variable, writes, &now);
        return;
    }
    /* Unsafe may use an array as one of another type, so this goes by the array's own elements. */
    size_t end = variable.offset + (access->more + 1) * type_size(variable.type);
    for (variable.offset -= variable.offset % step; variable.offset < end; variable.offset += step)
        check_variable(self, variable, writes, &now);
}

/* ---- What threads do meanwhile ---- */

void races_begin(void)
{
    unsigned threads = 0;
    FOR_EACH_THREAD(thread)
        threads += thread->fibre && !thread->fibre->is_housekeeper;
    state.has_company = threads > 1;
    state.is_on = options.races;
}

void races_listen(Thread *self, const Event *event)
{
    Suspect *suspect = suspect_of(self);
    suspect->locks = NULL;
    state.has_company |= event->kind == EVENT_START;
    if (event->kind == EVENT_END && suspect->unvalidated.text.length && !is_told(&suspect->unvalidated))
        tell(self, &suspect->unvalidated);
}

void races_note_lock(Thread *self, Object *synchronizer, bool is_held)
{
    Suspect *suspect = suspect_of(self);
    const Mention *name = mention(synchronizer);
    suspect->locks = NULL;
    if (is_held)
        LIST_ADD(&suspect->synchronizers, name);
    for (size_t i = 0; !is_held && i < suspect->synchronizers.count; i++)
        if (suspect->synchronizers.items[i] == name)
            suspect->synchronizers.items[i] = suspect->synchronizers.items[--suspect->synchronizers.count];
}

void races_note_optimism(Thread *self, bool is_optimistic)
{
    Suspect *suspect = suspect_of(self);
    suspect->is_optimistic = is_optimistic;
    if (!is_optimistic)
        text_free(&suspect->unvalidated.text);
}

void races_collect(void)
{
    shadow_sweep(&state.histories);
}
