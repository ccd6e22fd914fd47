/* vm/jdk_options.h: the options that `jlink --add-options` stored in a JDK. */
#pragma once
#include "classfile/base.h"

/* Once the JDK is found: applies them as if they had come before all other options. */
MUST_CHECK bool jdk_options_apply(Text *problem);
