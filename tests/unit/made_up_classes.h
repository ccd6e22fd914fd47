/* tests/unit/made_up_classes.h: a host for the verifier that makes classes up from their names.
 * A name that ends in "able" is an interface, but for Throwable; one that ends in "Exception" or "Error"
 * extends Throwable; "Base$Part" extends "Base"; and one that starts with "Absent" cannot be loaded. */
#pragma once
#include "classfile/verifier.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    LIST(ClassFile *) classes;
    Text loads; /* the names that the verifier asked for, each followed by a space */
} MadeUpClasses;

static inline ClassFacts made_up_class(MadeUpClasses *world, Symbol name)
{
    Symbol object = symbol_of("java/lang/Object"), throwable = symbol_of("java/lang/Throwable");
    for (size_t i = 0; i < world->classes.count; i++)
        if (world->classes.items[i]->name == name)
            return (ClassFacts){world->classes.items[i], NULL};
    ClassFile *file = checked_calloc(1, sizeof *file);
    const char *dollar = strchr(name, '$');
    file->name = name;
    file->access = ends_with(name, "able") && name != throwable ? ACC_INTERFACE : 0;
    if (ends_with(name, "Exception") || ends_with(name, "Error"))
        file->super_name = throwable;
    else if (name != object)
        file->super_name = dollar ? symbol_intern(name, (size_t)(dollar - name)) : object;
    LIST_ADD(&world->classes, file);
    return (ClassFacts){file, NULL};
}

static inline bool made_up_load(void *context, Symbol name, ClassFacts *facts)
{
    MadeUpClasses *world = context;
    if (world->loads.length < 1000)
        text_printf(&world->loads, "%s ", name);
    *facts = made_up_class(world, name);
    return strncmp(name, "Absent", strlen("Absent")) != 0;
}

static inline bool made_up_super(void *context, ClassFacts of, ClassFacts *facts)
{
    if (of.file->super_name)
        *facts = made_up_class(context, of.file->super_name);
    return of.file->super_name != NULL;
}

/* The caller frees *loads. */
static inline bool verify_among_made_up_classes(const ClassFile *file, ClassError *error, Text *loads)
{
    MadeUpClasses world = {0};
    text_append(&world.loads, "", 0);
    bool sound = verify_class(&(VerifierHost){&world, {file, NULL}, made_up_load, made_up_super}, error);
    for (size_t i = 0; i < world.classes.count; i++)
        free(world.classes.items[i]);
    free(world.classes.items);
    *loads = world.loads;
    return sound;
}
