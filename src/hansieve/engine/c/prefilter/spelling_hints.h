/* Prefilter: says whether a spelling could start at a token, from tables that are small enough to stay in the
   cache. It saves `find_spellings` most searches of the lexicon, which is not. May say yes too often, never
   too seldom. */
#ifndef HANSIEVE_SPELLING_HINTS_H
#define HANSIEVE_SPELLING_HINTS_H

#include "model/costs.h"

INLINE bool may_start_spelling(const Language *language, Tokens text, u32 start) {
    u32 unit = unit_of(text.tokens[start]), traits = traits_of(language, unit);
    if (kind_of(text.tokens[start]) != HAN) return traits & (STARTS_SPELLING | STARTS_LETTER_SPELLING);
    if (traits & STARTS_SPELLING) return true;
    int unused = 0;
    u32 next = skip_noise(language, text, start + 1, &unused);
    if (next == text.count) return false;
    return kind_of(text.tokens[next]) == HAN ? is_spelled_pair(language, unit, unit_of(text.tokens[next]))
                                             : traits & STARTS_MIXED_SPELLING;
}

/* False for a Han character that is only ever the first of several. */
INLINE bool may_be_spelling_alone(const Language *language, Token token) {
    return kind_of(token) != HAN || traits_of(language, unit_of(token)) & STARTS_SPELLING;
}

/* Whether the text with this hash may be a spelling, or begin one. Inflected English words are left out. */
INLINE bool has_spelled_hint(const Language *language, u64 hash) {
    return !(three_bits((u32)hash) & ~language->spelled_hints[hash >> (64 - SPELLED_HINT_BITS)]);
}

#endif
