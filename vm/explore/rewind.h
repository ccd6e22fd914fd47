/* vm/explore/rewind.h: puts the whole process back as it was, many times faster than a fork and an exit.
 *
 * It saves every private page that has been written, and copies them back: the heap, the classes, the fibres'
 * stacks and the C library's own state alike. That is sound because the process has one kernel thread. */
#pragma once

/* Returns now, and again after each rewind_now. */
void rewind_mark(void);

/* Returns only where the process has changed in a way that cannot be undone, such as by loading a library. */
void rewind_now(void);
