/* vm/fault.h: last words, for when the VM itself or native code crashes. */
#pragma once

/* Catches the fatal signals that nobody else, such as a sanitizer or an embedding program, has a
 * handler for. */
void fault_handler_install(void);
