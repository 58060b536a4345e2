/* Prefilter, second step: from what classify.c noted to the candidates, the starts and paths that are worth
   weighing. May name too many, never too few.

   Among the first three units of a disguise, either one is written as a stand-in, or all are Han characters
   that pass the opening filter. So each stand-in is tried as every sound that it may have, and each opening
   as it is, with the characters around read by their usual sounds. That is one path to follow. Where a second
   stand-in comes into play the paths multiply, and the start is deferred to the full walk of sound_walk.c. */
#ifndef HANSIEVE_CANDIDATES_H
#define HANSIEVE_CANDIDATES_H

#include "prefilter/classify.h"
#include "prefilter/sound_walk.h"

/* Appends the candidates that it has found, and fills `plan` with the deferred starts. `starts` has room for
   the block's tokens. Returns false when memory runs out. */
bool find_candidates(const SoundIndex *index, const Passage *passage, Classified *classified, u32 *starts,
                     WalkPlan *plan, Vector *candidates);

#endif
