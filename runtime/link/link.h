/* runtime/link/link.h: linking a class (JVMS 5.4.1, 5.4.2). */
#pragma once
#include "runtime/class.h"

/* Verifies a class and its supertypes, once. */
MUST_CHECK bool link_class(Thread *self, Class *klass);
