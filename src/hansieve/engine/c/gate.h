/* One word, found by the usual sounds of two Han characters, tells whether any entry may start with them: as
   written, by sound, or with a look-alike. So `survey` needs one load for all three. It may say yes too
   often. */
#ifndef HANSIEVE_GATE_H
#define HANSIEVE_GATE_H

#include "language.h"

typedef struct {
    u32 *words;
    u32 shift;
    bool is_large; /* then the words of common pairs would fill up, so the third sound helps to pick the word
                    */
} Gate;

#define THIRD_MULTIPLIER 0xC2B2AE35u

INLINE bool gate_init(Gate *gate, size_t entries) {
    u32 bits = 8;
    while (bits < 14 ? (size_t)1 << bits < entries * 16 : (size_t)1 << bits < entries * 3 && bits < 20)
        bits++;
    *gate = (Gate){allocate_table((size_t)1 << bits, sizeof(u32)), 32 - bits, entries > 4096};
    return gate->words != NULL;
}

INLINE u32 gate_pair(u32 first, u32 second) { return (first * SOUNDS + second) * PAIR_MULTIPLIER; }
INLINE u32 gate_triple(u32 pair, u32 third) { return pair + third * THIRD_MULTIPLIER; }
INLINE u32 *pair_word(Gate gate, u32 pair) { return gate.words + (pair >> gate.shift); }
INLINE u32 *triple_word(Gate gate, u32 pair, u32 third) {
    return pair_word(gate, gate.is_large ? gate_triple(pair, third) : pair);
}

/* In the pair's word: an entry of two characters has these sounds; one of one or two starts with this
 * character. */
INLINE u32 two_sounds_bits(u32 pair) { return bloom_bits(pair); }
INLINE u32 short_entry_bits(u32 pair, u32 first) { return bloom_bits(pair + first * MIX_MULTIPLIER); }

/* In the triple's word: an entry starts with these sounds; one does with these characters, but for a
 * look-alike. */
INLINE u32 three_sounds_bits(u32 pair, u32 third) { return bloom_bits(gate_triple(pair, third)); }
INLINE u32 look_alike_bits(const u32 *units) {
    return bloom_bits(hash_pair(units[0], units[1]) + units[2] * THIRD_MULTIPLIER);
}

/* `word` is the triple's. Only a telling character can be a look-alike. */
INLINE bool passes_as_look_alike(u32 word, const u32 *traits, const u32 *units) {
    return !(look_alike_bits(units) & ~word) & !!((traits[0] | traits[1] | traits[2]) & IS_TELLING);
}

#endif
