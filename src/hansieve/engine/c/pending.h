/* Which starts near the end of an unfinished text may still gain, lose or change a hit: pending.py. */
#ifndef HANSIEVE_PENDING_H
#define HANSIEVE_PENDING_H

#include "block.h"

/* For a block that ends where the text does: sets `*pending` to the first such place from `first` on, or to
   the block's count. Returns false when memory runs out. */
bool first_pending(const Engine *engine, const LiteralIndex *index, Workspace *space, u32 first,
                   u32 *pending);

#endif
