/* vm/launch/main_class.h: from what the command line names to a loaded class. On failure, problem says why.
 */
#pragma once
#include "runtime/class.h"

/* Before the JDK is chosen: checks that the target is what it claims to be, and settles the class path. */
MUST_CHECK bool main_class_prepare(Text *problem);

/* From then on: the class's name, the path of the jar or the source, or MODULE[/CLASS]. */
const char *main_class_name(void);

/* Once the JDK is chosen: sets the properties that tell the library what is to run. */
void main_class_describe_command(void);

/* Loads it, but does not link it. For a jar or a module, the library may report failure itself, and exit. */
Class *main_class_load(Thread *self, Text *problem);

MUST_CHECK bool main_class_link(Thread *self, Class *klass, Text *problem);

/* These give NULL with an exception pending on failure. */

/* A String from a word of the command line, whose encoding is the locale's. */
Object *main_class_decode(Thread *self, const char *text);

Object *main_class_system_loader(Thread *self);

/* The mirror of the class with this name, in dots or slashes. It is not initialised. */
Object *main_class_for_name(Thread *self, Object *name, Object *loader);
