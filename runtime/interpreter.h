/* runtime/interpreter.h: all that runtime/ needs from interp/, which implements it. */
#pragma once
#include "runtime/frame.h"

/* Runs exactly this method, with no selection and no class initialisation. arguments has argument_slots
 * slots. result may be NULL. No exception may be pending beforehand. */
MUST_CHECK bool interpreter_call(Thread *self, Method *method, const Slot *arguments, Slot *result);

/* Translates a method of a linked class now, and not at its first call. */
void interpreter_prepare(Method *method);

/* What Method.entry starts as. */
Instruction *interpreter_first_entry(void);

/* The offset of the bytecode that a frame is at; 0 for a native method. */
unsigned interpreter_pc(const Frame *frame);

/* Visits the slots of a frame, below end, that may hold a live reference. Some may hold other bits. */
void interpreter_visit_slots(const Frame *frame, const Slot *end, void (*visit)(const void *word));
