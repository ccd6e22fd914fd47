/* natives/intrinsics/string_builder.c: appending Latin-1 to a StringBuilder that has room for it.
 * Each field is read once, so a builder that threads share gets wrong text but never an overrun. */
#include "natives/intrinsics/intrinsics.h"
#include "runtime/string.h"
#include <string.h>

static _Atomic uint32_t value_offset, coder_offset, count_offset;

/* Where length more characters go, now counted; or NULL. */
static uint8_t *extend(Object *builder, int32_t length)
{
    Object *value = VOLATILE_FIELD(builder, cached_offset(&value_offset, builder, "value"), Object *);
    uint32_t count_at = cached_offset(&count_offset, builder, "count");
    int32_t count = VOLATILE_FIELD(builder, count_at, int32_t);
    if (FIELD(builder, cached_offset(&coder_offset, builder, "coder"), uint8_t) != CODER_LATIN1 ||
        !has_range(value, count, length))
        return NULL;
    SET_FIELD(builder, count_at, int32_t, count + length);
    return ELEMENTS(value, uint8_t) + count;
}

/* Both give back the builder, which is their first argument. */
static bool append_char(Thread *self, Slot *a)
{
    uint8_t *place = (uint32_t)a[1].i <= UINT8_MAX ? extend(a[0].ref, 1) : NULL;
    if (place)
        *place = (uint8_t)a[1].i;
    return place != NULL;
}

static bool append_string(Thread *self, Slot *a)
{
    const Object *string = a[1].ref;
    if (!string || !string_bytes(string) || string_coder(string) != CODER_LATIN1)
        return false;
    uint8_t *place = extend(a[0].ref, string_length(string));
    if (place)
        memcpy(place, ELEMENTS(string_bytes(string), uint8_t), (size_t)string_length(string));
    return place != NULL;
}

const NativeTable string_builder_intrinsics = {
    "java/lang/StringBuilder",
    (const NativeEntry[]){
        {"append", "(C)Ljava/lang/StringBuilder;", .intrinsic = append_char},
        {"append", "(Ljava/lang/String;)Ljava/lang/StringBuilder;", .intrinsic = append_string},
        {0},
    },
    .has_leaf_intrinsics = true,
};
