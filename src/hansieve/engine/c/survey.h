/* One pass without branches over a block, which notes the few tokens that a disguise could involve. */
#ifndef HANSIEVE_SURVEY_H
#define HANSIEVE_SURVEY_H

#include "sounds.h"

enum { MARGIN = 2, SURVEY_ARRAYS = 7 };

/* Traits that a character has only in a survey. There, IS_SIGN is also set where a spelling may start. */
enum { FOLLOWS_SIGN = 1 << 14, IS_TAKEN = 1 << 15, SPECIAL = IS_RARE | IS_SIGN };

typedef struct {
    Row row; /* the block's Han characters */
    /* By number in the row, with MARGIN zeros on each side. Those of a plain character say what it is worth
       there, and that it is neither telling, rare nor odd. */
    u32 *traits;
    u32 *openings, opening_count; /* the numbers of the characters that pass the gate */
    u32 *specials, special_count; /* of those with a trait of SPECIAL */
    u32 *signs, sign_count; /* the places of the other tokens that may be part of a disguise */
    u32 *after_signs; /* for each sign, the number of the next character */
    int oddness; /* of them all */
} Survey;

/* `scratch` holds SURVEY_ARRAYS arrays of `room` items, which is SPARE more than the block's tokens. */
void survey(const SoundIndex *index, const Language *language, const Block *block, u32 *scratch, size_t room,
            Survey *found);

/* For the portable loops and the wide ones. */

INLINE void end_row(Survey *found, u32 count) {
    found->row.count = count;
    for (int i = 0; i < MARGIN; i++) {
        found->traits[-1 - i] = 0;
        found->row.tokens[count + i] = found->traits[count + i] = found->row.places[count + i] = 0;
    }
}

INLINE u32 sign_traits(const SoundIndex *index) {
    return index->has_letters ? IS_SIGN | IS_LETTER_SIGN : IS_SIGN;
}

/* What two characters must be worth to be a disguise of two others. */
INLINE int least_pair_worth(const SoundIndex *index, const Weights *weights, int oddness) {
    if (index->is_aggressive) return 0;
    return least_surplus(weights, oddness) + 2 * weights->listed_character + weights->cheapest_swap;
}

#endif
