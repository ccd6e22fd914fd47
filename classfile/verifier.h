/* classfile/verifier.h: proves that a class's code is type-safe (JVMS 4.9, 4.10). */
#pragma once
#include "classfile/classfile.h"

/* What the verifier needs to know about another class. */
typedef struct ClassFacts {
    const ClassFile *file;
    const void *loader; /* compared only, to tell run-time packages apart */
} ClassFacts;

/* Loads classes as the loader of the class under verification would. Neither function links them. */
typedef struct {
    void *context;
    ClassFacts current;
    /* False where the class cannot be loaded; the verifier then gives up at once. name is no array. */
    bool (*load)(void *context, Symbol name, ClassFacts *facts);
    /* The superclass of a class that load or super gave, or of current. False for java/lang/Object. */
    bool (*super)(void *context, ClassFacts of, ClassFacts *facts);
    /* Of a hidden class; otherwise NULL. Its own Class entry means it, but its declared name means another
     * class. */
    Symbol hidden_name;
    int release; /* of Java, whose verifier is to be matched */
} VerifierHost;

/* Verifies host->current, which passed the format checks. On false, error is filled, unless the cause was
 * a failed load: then error->error is NULL. */
MUST_CHECK bool verify_class(const VerifierHost *host, ClassError *error);
