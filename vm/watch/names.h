/* vm/watch/names.h: how the tools name threads, objects and places. None of this runs the program's code.
 * Call these while running or with the world stopped. */
#pragma once
#include "runtime/events.h"

/* What the tools remember about an object that they have mentioned. */
typedef struct {
    Symbol name; /* its class and an ordinal, such as "KitchenSync#1": never an address */
    Object **object;
    Thread *owner; /* of its monitor, as far as the story has told */
    int count;
} Mention;

Mention *mention(Object *object);

/* Such a name without its package. */
const char *short_name(const char *name);

/* "KitchenSync.reverseOrder(KitchenSync.java:7)" */
void print_place(Text *out, const Method *method, unsigned pc);
void print_frame(Text *out, const Frame *frame);

/* The thread's innermost frame in the program's own code; otherwise its innermost; or NULL. */
const Frame *program_frame(const Thread *thread);

/* The innermost frame whose class and method names start like these, or NULL. */
const Frame *find_frame(const Thread *thread, const char *class_name, const char *method_name);

/* Whether object is an instance of this class of the JDK. */
bool is_instance_of(const Object *object, const char *class_name);

/* Whether it is a Condition of one of the library's locks. */
bool is_condition(const Object *object);
