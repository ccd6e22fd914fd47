/* natives/library.h: objects and facts that the natives of several classes need.
 * Those that make an object give NULL with an exception pending on failure. */
#pragma once
#include "natives/natives.h"

/* When natives_init ran, in nanoseconds on each of the scheduler's clocks. */
typedef struct {
    int64_t now, wall_clock;
} StartTime;

extern StartTime start_time;

/* An instance that no constructor has run on. Initialises the class, and refuses one that can have none. */
Object *instance_allocate(Thread *self, Class *klass);

/* An array whose elements are of this class of the boot loader. */
Object *array_of_named(Thread *self, const char *class_name, size_t length);

/* A String[] of these texts; null for NULL. */
Object *string_array_new(Thread *self, const char *const *texts, size_t count);

/* A ByteBuffer over memory that it does not own. */
Object *direct_buffer_new(Thread *self, void *address, int32_t capacity);

/* The root of the tree of thread groups, and its first child. They exist once the main thread has
 * its object. */
Object *thread_group_system(void);
Object *thread_group_main(void);

/* Throws NullPointerException, with no message, unless there is an object. */
MUST_CHECK bool check_not_null(Thread *self, const Object *object);

/* Where a field is in Unsafe's terms. The base of a static one is its class's mirror, though it lies
 * elsewhere. */
int64_t unsafe_offset_of(const Field *field);
