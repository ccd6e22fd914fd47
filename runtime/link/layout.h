/* runtime/link/layout.h: building Class records: supertypes, members, and where fields lie. Cannot fail. */
#pragma once
#include "runtime/class.h"

/* A class or interface, with its statics zeroed (JVMS 5.4.2). interfaces is permanent. */
Class *layout_class(const ClassFile *file, Loader *loader, Class *super, Class **interfaces);

/* An array class whose elements are of component (JVMS 5.3.3). */
Class *layout_array_class(Class *component);

/* The stand-in for a primitive type or void. */
Class *layout_primitive_class(char type);
