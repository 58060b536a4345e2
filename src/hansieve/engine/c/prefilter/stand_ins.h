/* Prefilter: for each rare character, Latin word, number or symbol, tests whether any entry could have it
   among its first three units. May report too many starts, never too few. A part of candidates.c. */
#ifndef HANSIEVE_STAND_INS_H
#define HANSIEVE_STAND_INS_H

#include "prefilter/usual_sounds.h"

/* Must run first, since it notes in the row which characters have a stand-in between them. */
void try_all_non_han(Search *search);

/* Tries the Han character with the number `at`. */
void try_character(Search *search, u32 at);

#endif
