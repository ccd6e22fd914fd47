/* vm/explore/sharing/code_kind.h: whose code is running. All code is watched for what it does to shared
 * objects (reach.h). These kinds are the exceptions, and docs/races.md lists them for the user. */
#pragma once
#include "runtime/sync/thread.h"

typedef enum {
    CODE_LIBRARY,     /* the rest of the JDK */
    CODE_PROGRAM,     /* with the classes that the VM makes for its lambdas */
    CODE_RELAY,       /* only passes on an access or a call: Unsafe, VarHandles, reflection */
    CODE_THREAD_SAFE, /* correct by design, however it orders its plain accesses */
    CODE_QUIET, /* class loading, linking and the like: no switch, no race and no ordering in all it calls */
} CodeKind;

CodeKind code_kind_of(const Method *method);

/* Whether a class is the program's own, or was made for one of the program's lambdas. */
bool code_kind_is_program(const Class *klass);

/* What a thread's frames add up to, from the innermost out to the first of the program's. */
typedef struct {
    CodeKind
        kind; /* CODE_PROGRAM if the innermost is; else quiet if any is, thread-safe if any is, or library */
    bool is_direct; /* the program, or thread-safe code with nothing else of the library in between */
} Context;

Context code_kind_context(const Thread *self);

static inline bool starts_with_any(const char *name, const char *const *prefixes)
{
    while (*prefixes && !starts_with(name, *prefixes))
        prefixes++;
    return *prefixes != NULL;
}

#define STARTS_WITH_ANY(name, ...) starts_with_any(name, (const char *const[]){__VA_ARGS__, NULL})
