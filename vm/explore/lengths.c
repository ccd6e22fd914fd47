/* vm/explore/lengths.c: the limits on steps. */
#include "vm/explore/lengths.h"

#include "vm/options/options.h"

enum {
    FIRST_STEPS = 20000, /* of those that are studied, which should see much of the program */
    SHORT_STEPS = 400,
    STEPS_PER_THREAD = 20,
    MOST_LENGTHENINGS = 4,
    PATIENT_STEPS = 200000,
    PATIENCE = 20, /* times the steps of a schedule that ended */
    PATIENT_TRIALS = 10,
    MUST_END_STEPS = 2000000,
};

/* The long probe takes seconds, so the short schedules get their chance first. */
static const struct {
    uint64_t after_schedules, steps;
} probes[] = {{8, SHORT_PROBE_STEPS}, {256, 20000000}};

/* Every 4th schedule is 4 times as long, every 16th is 16 times, and so on: each length gets equal time. */
static uint64_t ruled_steps(const Lengths *lengths, uint64_t index)
{
    uint64_t steps = SHORT_STEPS + (uint64_t)STEPS_PER_THREAD * lengths->threads;
    for (int i = 0; i < MOST_LENGTHENINGS && index % 4 == 0; i++, index /= 4)
        steps *= 4;
    return steps;
}

Limit lengths_limit(const Lengths *lengths, uint64_t index)
{
    uint64_t patient = PATIENCE * lengths->longest;
    if (options.must_end)
        return (Limit){options.steps ? options.steps : MUST_END_STEPS, MUST_END};
    if (options.steps) {
        bool is_patient = lengths->any_ended && options.steps >= larger(patient, SHORT_STEPS);
        return (Limit){options.steps, is_patient ? MUST_NOT_WAIT : MAY_GO_ON};
    }
    if (lengths->any_ended && lengths->cut_short < PATIENT_TRIALS)
        return (Limit){larger(patient, PATIENT_STEPS), MUST_NOT_WAIT};
    return (Limit){index >= STUDIED_SCHEDULES ? larger(ruled_steps(lengths, index), 2 * lengths->longest)
                                              : FIRST_STEPS,
                   MAY_GO_ON};
}

bool lengths_learn(Lengths *lengths, const Trial *trial, uint64_t index)
{
    if (index == 0)
        lengths->threads = trial->threads < 100 ? trial->threads : 100;
    if (trial->ending == TRIAL_ENDED && (!lengths->any_ended || trial->task.is_probe)) {
        lengths->any_ended = true;
        lengths->longest = trial->steps;
        return true;
    }
    if (trial->task.is_probe)
        lengths->failed_probes = trial->task.limit.steps == probes[0].steps ? 1 : 2;
    return trial->ending == TRIAL_CUT_SHORT && lengths->any_ended && ++lengths->cut_short == PATIENT_TRIALS;
}

bool lengths_want_probe(const Lengths *lengths, const Trial *trial, uint64_t index, Task *task)
{
    if (trial->ending != TRIAL_CUT_SHORT || options.steps || lengths->failed_probes == COUNT_OF(probes))
        return false;
    bool is_urgent = lengths->any_ended || index + 1 == options.explore;
    size_t which = is_urgent ? COUNT_OF(probes) - 1 : lengths->failed_probes;
    *task = (Task){
        trial->task.seed, {probes[which].steps, MAY_GO_ON}, .is_probe = true, .goes_on = trial->task.goes_on};
    return is_urgent || index + 1 >= probes[which].after_schedules;
}
