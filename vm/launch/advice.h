/* vm/launch/advice.h: what to type, for a main class that could not be found. */
#pragma once
#include "classfile/base.h"

/* Looks around for what was meant, and appends the advice. */
void advise_on_missing_class(const char *class_path, const char *typed, Text *advice);
