/* vm/explore/junit.h: the VM's side of vm/junit. Its main class lets JUnit find and prepare one test, and
 * then says when the schedule begins and ends. */
#pragma once
#include "runtime/class.h"

/* Whether this is that main class. If so, its native methods are bound. */
bool junit_bind(Class *main_class);

/* Whether the test method has returned, and each thread that it started has ended or idles in a pool. */
bool junit_test_is_over(void);
