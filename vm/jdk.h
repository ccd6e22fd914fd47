/* vm/jdk.h: finding the OpenJDK 17 whose class library the VM runs. */
#pragma once
#include "classfile/base.h"

/* Sets settings.java_home: to the JDK that was chosen, which then has to fit; otherwise, for NULL, to the
 * first that fits of JAVA_HOME, the java on the path, and the one that the VM was built against. */
MUST_CHECK bool jdk_find(const char *chosen, Text *problem);

/* Such as "17.0.15", once it has been found. */
const char *jdk_version(void);

/* The JDK that has this program in its bin folder, or NULL. */
const char *jdk_of_program(const char *program);
