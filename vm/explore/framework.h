/* vm/explore/framework.h: the classes of test frameworks. They are on the program's class path, but what they
 * do is not what the user wants to have searched or shown. */
#pragma once
#include "runtime/class.h"

static inline bool class_is_of_test_framework(const Class *klass)
{
    static const char *const packages[] = {"org/junit/",    "junit/",           "org/opentest4j/",
                                           "org/hamcrest/", "org/apiguardian/", "syncvm/junit/"};
    for (size_t i = 0; i < COUNT_OF(packages); i++)
        if (starts_with(klass->name, packages[i]))
            return true;
    return false;
}

/* Whether the class is the program's, and no test framework's. */
static inline bool class_is_under_test(const Class *klass)
{
    return class_is_in_program(klass) && !class_is_of_test_framework(klass);
}
