/* vm/launch/main_method.h: finding a class's main method, and calling it (JLS 12.1.4). */
#pragma once
#include "runtime/class.h"

/* By the rules of the JDK's release; otherwise NULL, and problem says why. Runs none of the program.
 * Where only a newer release would take the class's main, the command starts again on that if it can. */
Method *main_method_find(Thread *self, Class *klass, Text *problem);

/* Initialises the class, makes an instance if main needs one, and calls it. An exception stays pending. */
void main_method_call(Thread *self, Class *klass, Method *main);

/* A String[] of the program's arguments, after `first` unless that is NULL. */
Object *main_method_arguments(Thread *self, const char *first);
