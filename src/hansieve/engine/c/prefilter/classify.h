/* Prefilter, first step: one pass over a block, nearly without branches, that notes the few tokens at which a
   hit could start or a disguise could lie. May note too many, never too few.

   Most Han characters can only be read by their usual sound. A "stand-in" is a token that may be read
   otherwise: a rare character, or the start of a spelling such as pinyin or a split character. */
#ifndef HANSIEVE_CLASSIFY_H
#define HANSIEVE_CLASSIFY_H

#include "prefilter/sound_index.h"

enum { MARGIN = 2, CLASSIFIED_ARRAYS = 7 };

/* Traits that only this step and the next set. They also set STARTS_SPELLING wherever a spelling of several
   tokens may start. */
enum {
    FOLLOWS_NON_HAN = 1 << 14, /* a stand-in that is not Han lies between this character and the last */
    IS_DEFERRED = 1 << 15, /* it is among the starts for sound_walk.c already */
    STAND_IN = IS_RARE | STARTS_SPELLING
};

typedef struct {
    Row row; /* the block's Han characters; a "number" below counts along this row */
    /* By number, with MARGIN zeros on each side. Inside an everyday word, a character's traits give its worth
       there, and say that it is neither uncommon, rare nor odd. */
    u32 *traits;
    u32 *openings, opening_count; /* the numbers of the characters that pass the opening filter */
    u32 *stand_ins, stand_in_count; /* the numbers of those with a trait of STAND_IN */
    u32 *non_han, non_han_count; /* the places of the words, numbers and symbols that may be stand-ins */
    u32 *han_after; /* for each of those, the number of the next Han character */
    int oddness; /* of the whole block */
} Classified;

/* `scratch` holds CLASSIFIED_ARRAYS arrays of `room` items, which is SPARE more than the block's tokens. */
void classify(const SoundIndex *index, const Language *language, const Block *block, u32 *scratch,
              size_t room, Classified *classified);

/* The rest is shared by the portable loops and the SIMD ones. */

INLINE void end_row(Classified *classified, u32 count) {
    classified->row.count = count;
    for (int i = 0; i < MARGIN; i++) {
        classified->traits[-1 - i] = 0;
        classified->row.tokens[count + i] = classified->traits[count + i] =
            classified->row.places[count + i] = 0;
    }
}

INLINE u32 non_han_traits(const SoundIndex *index) {
    return index->has_letters ? STARTS_SPELLING | STARTS_LETTER_SPELLING : STARTS_SPELLING;
}

/* What two characters must be worth to be a disguise of two others. */
INLINE int least_pair_worth(const SoundIndex *index, int oddness) {
    const Bounds *bounds = index->bounds;
    if (index->is_aggressive) return 0;
    return least_surplus(bounds, oddness) + 2 * bounds->least_character_cost + bounds->least_swap_price;
}

#endif
