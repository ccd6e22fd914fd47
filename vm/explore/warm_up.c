/* vm/explore/warm_up.c: follows the constant pools, from the main class on. */
#include "vm/explore/warm_up.h"

#include "runtime/exception.h"
#include "runtime/interpreter.h"
#include "runtime/link/link.h"
#include "runtime/link/loader.h"

#include <stdlib.h>

void warm_up(Thread *self, Class *main_class)
{
    enum { MOST_CLASSES = 100 };
    ClassList classes = {0};
    LIST_ADD(&classes, main_class);
    for (size_t i = 0; i < classes.count && i < MOST_CLASSES; i++) {
        const Class *klass = classes.items[i];
        for (unsigned m = 0; m < klass->method_count && link_class(self, classes.items[i]); m++)
            interpreter_prepare(&klass->methods[m]);
        exception_take(self);
        for (unsigned index = 1; index < klass->file.constant_count && class_is_in_program(klass); index++) {
            if (constant_tag(&klass->file, index) != CONSTANT_Class)
                continue;
            Class *named = loader_find(self, klass->loader, constant_text(&klass->file, index));
            exception_take(self);
            size_t known = 0;
            while (known < classes.count && classes.items[known] != named)
                known++;
            if (named && known == classes.count)
                LIST_ADD(&classes, named);
        }
    }
    free(classes.items);
}
