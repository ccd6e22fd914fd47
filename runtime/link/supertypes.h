/* runtime/link/supertypes.h: whether a new class may have its supertypes (JVMS 5.3.5). */
#pragma once
#include "runtime/class.h"

/* Each must be of the right kind, accessible, and neither final nor sealed against klass. Nor may klass
 * override a final method. Otherwise this throws a LinkageError. */
MUST_CHECK bool supertypes_check(Thread *self, const Class *klass);
