/* natives/misc/perf.c: jdk.internal.perf.Perf. Its counters work, but no other process can see them. */
#include "natives/library.h"
#include "runtime/exception.h"
#include "runtime/sched/sched.h"
#include <string.h>

/* A buffer of capacity bytes that starts with as much of initial as fits. */
static Slot counter_new(Thread *self, const void *initial, int32_t length, int32_t capacity)
{
    void *memory = permanent_alloc((size_t)capacity);
    memcpy(memory, initial, (size_t)(length < capacity ? length : capacity));
    return slot_ref(direct_buffer_new(self, memory, capacity));
}

/* The arguments of these two start with the Perf, a name, a variability and units. */
static Slot native_create_long(Thread *self, Slot *arguments)
{
    if (!check_not_null(self, arguments[1].ref))
        return SLOT_VOID;
    return counter_new(self, &arguments[4].l, sizeof(int64_t), sizeof(int64_t));
}

static Slot native_create_byte_array(Thread *self, Slot *arguments)
{
    const Object *value = arguments[4].ref;
    int32_t capacity = arguments[5].i;
    if (!check_not_null(self, arguments[1].ref) || !check_not_null(self, value))
        return SLOT_VOID;
    if (capacity >= 0)
        return counter_new(self, ELEMENTS(value, uint8_t), array_length(value), capacity);
    throw_new(self, "java/lang/IllegalArgumentException", "negative length %d", capacity);
    return SLOT_VOID;
}

static Slot native_attach(Thread *self, Slot *arguments)
{
    throw_unsupported(self, "attaching to performance counters");
    return SLOT_VOID;
}

static Slot native_high_res_counter(Thread *self, Slot *arguments)
{
    return slot_long(sched_now() - start_time.now);
}

static Slot native_high_res_frequency(Thread *self, Slot *arguments)
{
    return slot_long(NANOS_PER_SECOND);
}

const NativeTable perf_natives = {
    "jdk/internal/perf/Perf",
    (const NativeEntry[]){
        {"registerNatives", .native = native_nothing, .is_leaf = true},
        {"createLong", .native = native_create_long},
        {"createByteArray", .native = native_create_byte_array},
        {"attach", .native = native_attach},
        {"attach0", .native = native_attach},
        {"detach", .native = native_attach},
        {"highResCounter", .native = native_high_res_counter, .is_leaf = true},
        {"highResFrequency", .native = native_high_res_frequency, .is_leaf = true},
        {0},
    },
};
