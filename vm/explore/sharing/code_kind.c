/* vm/explore/sharing/code_kind.c: sorts the library's classes by their names. */
#include "vm/explore/sharing/code_kind.h"

#include "runtime/known.h"
#include "runtime/sched/fibres.h"
#include "runtime/table.h"

static CodeKind classify(const Class *klass)
{
    if (class_is_in_program(klass))
        return CODE_PROGRAM;
    const char *name = klass->name;
    if (klass->is_hidden || klass == known.Object ||
        STARTS_WITH_ANY(name, "java/util/concurrent/ThreadLocalRandom",
                        "java/util/concurrent/locks/LockSupport"))
        return CODE_GLUE;
    if (klass == known.Thread || STARTS_WITH_ANY(name, "java/util/concurrent/", "java/util/Timer"))
        return CODE_CONCURRENT;
    if (STARTS_WITH_ANY(name, "java/util/ArrayList", "java/util/ArrayDeque", "java/util/LinkedList",
                        "java/util/HashMap", "java/util/LinkedHashMap", "java/util/TreeMap",
                        "java/util/PriorityQueue", "java/util/IdentityHashMap", "java/util/EnumMap",
                        "java/util/BitSet", "java/lang/AbstractStringBuilder", "java/lang/StringBuilder"))
        return CODE_COLLECTION;
    if (STARTS_WITH_ANY(name, "java/util/Locale", "java/util/Formatter", "java/util/ResourceBundle",
                        "java/util/ServiceLoader", "java/util/Properties", "java/util/TimeZone",
                        "java/util/Calendar", "java/util/Currency", "java/util/jar/", "java/util/zip/",
                        "java/util/logging/", "java/util/regex/"))
        return CODE_OPAQUE;
    return STARTS_WITH_ANY(name, "java/util/", "java/lang/StringBuffer", "java/lang/Iterable",
                           "jdk/internal/misc/Unsafe")
               ? CODE_GLUE
               : CODE_OPAQUE;
}

CodeKind code_kind_of(const Method *method)
{
    static Table kinds;
    CodeKind kind = (CodeKind)(uintptr_t)table_get(&kinds, method->owner);
    if (!kind)
        table_put(&kinds, method->owner, (void *)(uintptr_t)(kind = classify(method->owner)));
    return kind != CODE_PROGRAM && method->name == symbol_clinit ? CODE_OPAQUE : kind;
}

bool works_for_program(const Thread *self)
{
    if (self->fibre->is_housekeeper || self->fibre->state == FIBRE_AWAY)
        return false;
    for (const Frame *frame = self->frame; frame < self->frames_end; frame++) {
        if (!frame->method) /* a call from C: only the one that runs the thread is innocent */
            return frame + 1 == self->frames_end && strcmp(frame[-1].method->name, "run") == 0;
        CodeKind kind = code_kind_of(frame->method);
        if (kind == CODE_PROGRAM || kind == CODE_OPAQUE)
            return kind == CODE_PROGRAM;
    }
    return true;
}
