/* vm/launch/advice.h: what to type instead, where the command names no program that can run. */
#pragma once
#include "vm/input.h"

/* Looks around for what was meant, and appends the advice. */
void advice_on_missing_class(const char *class_path, const char *typed, Text *advice);

/* False, with advice, where path is no file, or holds another kind of program than a class, a jar or source
 * text as expected. What is merely damaged is left for its reader to refuse. */
MUST_CHECK bool advice_check_content(const char *path, Content expected, Text *problem);
