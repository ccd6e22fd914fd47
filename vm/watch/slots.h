/* vm/watch/slots.h: showing the values in a watched frame. */
#pragma once
#include "runtime/frame.h"

/* Appends one value after a separator. name is NULL on the operand stack. */
typedef void (*SlotPrinter)(Text *out, const char *name, const char *value, bool is_first);
void print_slot_plainly(Text *out, const char *name, const char *value, bool is_first);
void print_slot_as_json(Text *out, const char *name, const char *value, bool is_first);

/* Bottom first. */
void print_operand_stack(Text *out, const Frame *frame, SlotPrinter print);
void print_locals(Text *out, const Frame *frame, SlotPrinter print);

/* The local that the bytecode about to run will change, with its new value. */
void print_change(Text *out, const Frame *frame, SlotPrinter print);
