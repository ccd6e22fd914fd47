/* vm/explore/fingerprint.h: a hash of all that a thread could base its next steps on: its frames, the
 * program's static fields, and the objects that those reach. Objects count by their order of visit and not by
 * their address, so a loop that makes a new iterator each time still comes back to the same fingerprint. */
#pragma once
#include "runtime/sync/thread.h"

/* Of the frames from this one outwards. Each word that is read costs one of *budget; once that is spent, the
 * result means nothing. */
uint64_t fingerprint_of(const Thread *thread, const Frame *innermost, int64_t *budget);
