/* Settles most of a block without the general walk of candidates.c. It changes no result, so it has no Python
   twin.

   Most Han characters can stand only for others of their usual sound. So among the first three units of a
   disguise, either one is special (a rare character or a spelling) and is tried by each of its leads, or the
   gate lets them pass. The characters around are read as usual. Where a second special token comes into play,
   the start is left to the general walk. */
#ifndef HANSIEVE_SUSPECTS_H
#define HANSIEVE_SUSPECTS_H

#include "candidates.h"
#include "survey.h"

/* Appends the candidates that it is sure of, and fills `search` with what is left. `starts` has room for the
   block's tokens. Returns false when memory runs out. */
bool suspects_find(const SoundIndex *index, const Passage *passage, Survey *found, u32 *starts,
                   Search *search, Vector *candidates);

#endif
