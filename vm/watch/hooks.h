/* vm/watch/hooks.h: the tools that follow chosen methods one bytecode at a time. */
#pragma once
#include "interp/interp.h"

/* ReentrantLock and its Conditions, as monitors. */
extern const Watcher reentrant_watcher;

/* --trace=calls and --trace=bytecodes. */
extern const Watcher step_watcher;

/* What the program writes to standard output and standard error. */
extern const Watcher output_watcher;

/* Appends the frame's operand stack, bottom first, or its locals, each after a separator. */
typedef void (*SlotPrinter)(Text *out, const char *name, const char *value, bool is_first);
void print_operand_stack(Text *out, const Frame *frame, SlotPrinter print);
void print_locals(Text *out, const Frame *frame, SlotPrinter print);
void print_slot_plainly(Text *out, const char *name, const char *value, bool is_first);
