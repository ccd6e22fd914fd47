/* vm/explore/sharing/code_kind.h: which code the explorer looks into. */
#pragma once
#include "runtime/sync/thread.h"

typedef enum {
    CODE_OPAQUE = 1, /* the rest of the library: no switches, even in what it calls */
    CODE_GLUE,       /* not looked at, but what it calls is: lambdas' classes, streams and the like */
    CODE_COLLECTION, /* unsynchronised, so its plain accesses matter as the program's do */
    CODE_CONCURRENT, /* correct by design, however it orders its accesses */
    CODE_PROGRAM,
} CodeKind;

CodeKind code_kind_of(const Method *method);

/* Whether the thread is at work on the program's behalf: in its code, or in collections and concurrency
 * classes that its code called. Not so in class loading, linking, the library's initialisers or I/O. */
bool works_for_program(const Thread *self);

static inline bool starts_with_any(const char *name, const char *const *prefixes)
{
    while (*prefixes && !starts_with(name, *prefixes))
        prefixes++;
    return *prefixes != NULL;
}

#define STARTS_WITH_ANY(name, ...) starts_with_any(name, (const char *const[]){__VA_ARGS__, NULL})
