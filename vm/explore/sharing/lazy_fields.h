/* vm/explore/sharing/lazy_fields.h: recognises the one kind of race that the library has on purpose in
 * classes that are otherwise immutable: `if (hash == 0) hash = compute();`, where it does not matter who
 * wins. */
#pragma once
#include "runtime/class.h"

/* Whether the bytecode at pc is a putfield that an earlier test of the same field can skip. */
bool lazy_fields_is_store(const Method *method, unsigned pc);
