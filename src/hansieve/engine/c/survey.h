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

#endif
