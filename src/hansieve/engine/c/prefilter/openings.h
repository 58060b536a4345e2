/* Prefilter: says whether any entry may open with two or three Han characters, be they as listed, other
   characters of the same sounds, or with one look-alike among them. May say yes too often, never too seldom.

   It is a Bloom filter whose word is picked by the characters' usual sounds. The three cases share that word,
   so classify.c, which asks for every character, needs one load for all. */
#ifndef HANSIEVE_OPENINGS_H
#define HANSIEVE_OPENINGS_H

#include "model/language.h"

typedef struct {
    u32 *words;
    u32 shift;
    /* In a large list the words of common pairs would fill up, so the third sound helps to pick the word. */
    bool is_large;
} OpeningFilter;

#define THIRD_MULTIPLIER 0xC2B2AE35u

INLINE bool opening_filter_init(OpeningFilter *filter, size_t entries) {
    u32 bits = 8;
    while (bits < 14 ? (size_t)1 << bits < entries * 16 : (size_t)1 << bits < entries * 3 && bits < 20)
        bits++;
    *filter = (OpeningFilter){allocate_table((size_t)1 << bits, sizeof(u32)), 32 - bits, entries > 4096};
    return filter->words != NULL;
}

INLINE u32 hash_two_sounds(u32 first, u32 second) { return (first * SOUNDS + second) * PAIR_MULTIPLIER; }
INLINE u32 hash_three_sounds(u32 pair, u32 third) { return pair + third * THIRD_MULTIPLIER; }
INLINE u32 *pair_word(OpeningFilter filter, u32 pair) { return filter.words + (pair >> filter.shift); }
INLINE u32 *triple_word(OpeningFilter filter, u32 pair, u32 third) {
    return pair_word(filter, filter.is_large ? hash_three_sounds(pair, third) : pair);
}

/* Bits in the word of a pair. The first says that an entry of two characters has these sounds; the second,
   that an entry of one or two starts with this very character. */
INLINE u32 two_sounds_bits(u32 pair) { return three_bits(pair); }
INLINE u32 short_entry_bits(u32 pair, u32 first) { return three_bits(pair + first * MIX_MULTIPLIER); }

/* Bits in the word of a triple. The first says that an entry starts with these sounds; the second, that one
   starts with these characters, if one of them is a look-alike. */
INLINE u32 three_sounds_bits(u32 pair, u32 third) { return three_bits(hash_three_sounds(pair, third)); }
INLINE u32 look_alike_bits(const u32 *units) {
    return three_bits(hash_pair(units[0], units[1]) + units[2] * THIRD_MULTIPLIER);
}

/* `word` is the triple's. Only an uncommon character can be a look-alike. */
INLINE bool passes_as_look_alike(u32 word, const u32 *traits, const u32 *units) {
    return !(look_alike_bits(units) & ~word) & !!((traits[0] | traits[1] | traits[2]) & IS_UNCOMMON);
}

#endif
