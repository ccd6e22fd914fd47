/* classfile/null_message.h: helpful NullPointerException messages (JEP 358). */
#pragma once
#include "classfile/classfile.h"

/* Appends what the instruction at pc could not do, and which expression was null. False where that
 * instruction does not throw NullPointerException by itself, as when the program constructed one. */
bool null_message(Text *out, const ClassFile *file, const MemberInfo *method, unsigned pc);
