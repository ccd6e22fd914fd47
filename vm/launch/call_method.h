/* vm/launch/call_method.h: --call, which runs a class that has no main method. */
#pragma once
#include "runtime/class.h"

/* Makes one instance, unless the method is static; calls the method once from each of that many threads; and
 * prints the fields. False where problem says why it cannot start, or with problem empty where one of the
 * threads threw. What is thrown on this thread stays pending. */
MUST_CHECK bool call_method_run(Thread *self, Class *klass, const char *name, int threads, Text *problem);

/* The method of this class that most likely wants calling, or NULL. */
const Method *call_method_suggest(const Class *klass);
