/* vm/jdk.h: choosing the JDK whose class library the VM runs. docs/jdks.md gives the rules. */
#pragma once
#include "classfile/base.h"

enum { JDK_OLDEST_RELEASE = 17, JDK_NEWEST_RELEASE = 25 };

/* What a program asks of a JDK. {0} asks for nothing. */
typedef struct {
    int release;   /* the oldest that will do */
    bool is_exact; /* and no newer one will, as for preview features or a saved schedule */
    bool compiler; /* the program is a source file */
} JdkNeed;

/* Whether a JDK of this release would do. */
bool jdk_release_meets(int release, JdkNeed need);

/* The oldest release that the VM runs on and that would do, or 0. */
int jdk_release_for(JdkNeed need);

/* Sets settings.java_home and settings.release. `chosen` is a folder or a release, and leaves no choice.
 * Where it is NULL, this takes the best JDK that meets the need. If none does, it takes the best of the rest,
 * on which the program will fail with a message of its own. */
MUST_CHECK bool jdk_find(const char *chosen, JdkNeed need, Text *problem);

/* The release of the best JDK on this machine that meets the need, or 0. */
int jdk_release_at_hand(JdkNeed need);

/* Such as "17.0.15", once it has been found. */
const char *jdk_version(void);

/* The JDK that has this program in its bin folder, or NULL. */
const char *jdk_of_program(const char *program);
