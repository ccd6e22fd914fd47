/* natives/reflect/values.h: the Java values that reflection makes out of class files, and its conversions.
 * Those that allocate give NULL with an exception pending on failure. */
#pragma once
#include "runtime/class.h"

#define ILLEGAL_ARGUMENT "java/lang/IllegalArgumentException"

/* These two give NULL with nothing pending where there is no such attribute. They do nothing while an
 * exception is pending, so a caller may use several and check once. The library parses annotations from the
 * raw bytes. */
Object *reflect_annotations(Thread *self, const Class *klass, const uint8_t *attributes, const char *name);
Object *reflect_signature(Thread *self, const Class *klass, const uint8_t *attributes);

/* A Class[]. The second frees the list, and gives NULL if an exception is already pending. */
Object *reflect_classes(Thread *self, Class *const *classes, size_t count);
Object *reflect_class_list(Thread *self, ClassList *list);

static inline Object *mirror_or_null(const Class *klass)
{
    return klass ? klass->mirror : NULL;
}

/* The identity or a widening primitive conversion (JLS 5.1.2). Where there is none, as for a `from` of 0,
 * false with IllegalArgumentException pending. */
MUST_CHECK bool reflect_widen(Thread *self, char from, char to, Slot *value);

/* Unboxes and then widens. */
MUST_CHECK bool reflect_unbox(Thread *self, const Object *box, char to, Slot *value);

/* For an index that nothing has checked: false, with IllegalArgumentException pending, unless tag_fits. */
MUST_CHECK bool reflect_check_constant(Thread *self, const ClassFile *file, int64_t index, bool tag_fits);
