/* The tables and weights that disguises are weighed by: language/disguises.py, language/lexicon.py,
 * weights.py. */
#ifndef HANSIEVE_LANGUAGE_H
#define HANSIEVE_LANGUAGE_H

#include "base.h"

enum {
    WINDOW = 5,
    NEIGHBOURHOOD = 16,
    LONGEST_WORD = 20,
    LONGEST_SYMBOLS = 5,
    LONGEST_DISGUISE = 256,
    LONGEST_DISGUISED_ENTRY = 32,
    MOST_UNUSUAL_READINGS = 4,
    CERTAIN = 255
};
enum {
    SOUNDS = 512,
    SOUND_SHIFT = 5,
    INITIAL_BIT = 0x10,
    FINAL_BIT = 0x08,
    TONE_BITS = 0x07,
    TABLED = 0x10000,
    PAIR_BITS = 15
};
enum {
    AS_SOUND = 1,
    AS_RESPELLING = 4,
    AS_PINYIN = 8,
    AS_ALOUD = 64,
    AS_STRETCH = 256,
    AS_NOISE = 2048,
    AS_FILLER = 4096
};
enum { PLACE_WHOLE = 1 << 13, PLACE_ENDING = 1 << 14, PLACE_INNER = 1 << 15 };
enum { SPELLED_TURN = 7, LIKENESS_DISGUISES = 0x07, MUTUAL = 0x80 };
enum { IS_TELLING = 1 << 9, IS_RARE = 1 << 10 };
enum { IS_SIGN = 1 << 11, IS_LETTER_SIGN = 1 << 12, IS_BEFORE_SIGN = 1 << 13 };
enum { COST_SHIFT = 16, ODDNESS_SHIFT = 24 };
enum { LEAD_KEY_BITS = 17, IS_SYLLABLE = 1 << 24, IS_WORD = 1 << 25 };
enum { HAS_LONGER = 0x80, SLOT_VALUE = 0x7F, SPELLED_HINT_BITS = 13 };

#define BY_SOUND 0x80000000u

typedef struct {
    int unknown_character, unknown_word, unknown_letter, number, short_name, long_name, foreign_name;
    int listed_word, listed_character, listed_letter, plain_character;
    int same_sound, other_tone, other_initial, other_final, cheapest_swap;
    int doubled_letter, stretched_letter, filler, spelled_gap, broken_latin_word;
    int most_oddness;
    int disguised, gapped, literal, aggressive_disguised, aggressive_literal, bare_initial;
} Weights;

typedef struct {
    const u32 *slots;
    size_t count;
} Lexicon;

typedef struct {
    const u8 *costs, *surname_costs, *given_name_costs, *foreign_name_costs;
    const u16 *usual_readings;
    const u32 *traits, *rows, *facts, *pairs, *spelled_hints, *spelling_starts, *spellings;
    Lexicon words, spelled;
    Weights weights;
} Language;

INLINE u32 tabled(u32 unit) { return unit < TABLED ? unit : 0; }

INLINE u64 lexicon_extend(u64 hash, u32 unit) {
    hash = (hash + unit + 1) * 0x9E3779B97F4A7C15u;
    return hash ^ hash >> 32;
}

INLINE size_t lexicon_home(const Lexicon *lexicon, u64 hash) {
    return (size_t)((hash >> 32) * lexicon->count >> 32);
}

INLINE size_t lexicon_find(const Lexicon *lexicon, u64 hash) {
    size_t place = lexicon_home(lexicon, hash);
    while (lexicon->slots[place] && lexicon->slots[place] >> 8 != (hash & 0xFFFFFF))
        if (++place == lexicon->count) place = 0;
    return place;
}

/* Some packed leads. A lead is a pointer to its first item. */
typedef struct {
    const u32 *first, *last;
} Leads;

INLINE u32 lead_key(const u32 *lead) { return *lead & ((1 << LEAD_KEY_BITS) - 1); }
INLINE u32 lead_more(const u32 *lead) { return *lead >> LEAD_KEY_BITS & 31; } /* keys after the first */
INLINE int lead_price(const u32 *lead) { return (int)(*lead >> 24) - 128; }

#define FOR_EACH_LEAD(lead, leads)                                                                           \
    for (const u32 *lead = (leads).first; lead < (leads).last; lead += 1 + lead_more(lead))

/* The three lists of a character's row; each ends where the next starts. */
typedef struct {
    Leads leads;
    const u32 *readings, *likenesses, *end;
} Facts;

INLINE Facts facts_of(const Language *language, u32 unit) {
    const u32 *row = language->facts + language->rows[tabled(unit)], *readings = row + 1 + (*row & 255);
    const u32 *likenesses = readings + (*row >> 8 & 255);
    return (Facts){{row + 1, readings}, readings, likenesses, likenesses + (*row >> 16)};
}

INLINE u32 traits_of(const Language *language, u32 unit) { return language->traits[tabled(unit)]; }
INLINE u32 sound_of(u32 traits) { return traits & (SOUNDS - 1); }
INLINE int cost_of(u32 traits) { return traits >> COST_SHIFT & 255; }
INLINE int oddness_of(u32 traits) { return (int)(traits >> ODDNESS_SHIFT); }

#define PAIR_MULTIPLIER 0x9E3779B1u
#define MIX_MULTIPLIER 0x85EBCA6Bu
#define MORE_BITS_MULTIPLIER 0x27D4EB2Fu

INLINE u32 mix(u32 key) {
    key *= PAIR_MULTIPLIER;
    return (key ^ key >> 16) * MIX_MULTIPLIER;
}

INLINE u32 hash_pair(u32 first, u32 second) { return mix((first << 16) + second); }
INLINE u32 bloom_bits(u32 hash) {
    return 1u << (hash >> 12 & 31) | 1u << (hash >> 7 & 31) | 1u << (hash >> 2 & 31);
}

INLINE bool has_spelled_hint(const Language *language, u64 hash) {
    return !(bloom_bits((u32)hash) & ~language->spelled_hints[hash >> (64 - SPELLED_HINT_BITS)]);
}

INLINE u32 pair_bits(u32 hash) { return bloom_bits(hash) | bloom_bits(hash * MORE_BITS_MULTIPLIER >> 15); }

INLINE bool is_common_pair(const Language *language, u32 first, u32 second) {
    u32 hash = hash_pair(first, second);
    return !(pair_bits(hash) & ~language->pairs[hash >> (32 - PAIR_BITS)]);
}

/* May be true for more. */
INLINE bool is_spelled_pair(const Language *language, u32 first, u32 second) {
    u32 hash = hash_pair(first, second), word = language->pairs[hash >> (32 - PAIR_BITS)];
    return !(pair_bits(hash) & ~(word >> SPELLED_TURN | word << (32 - SPELLED_TURN)));
}

typedef enum { HAN_LEADS, LETTER_LEADS, INNER_LEADS } LeadGroup;

/* Where a group of leads ends in a row of `spellings`. */
INLINE const u32 *end_of_leads(const u32 *row, LeadGroup group) {
    return row + 1 + (*row >> 8 * group & 255);
}

/* A packed Spelling is a pointer to its head. */
INLINE u32 spelling_length(const u32 *spelling) { return *spelling >> 24; }
INLINE int spelling_price(const u32 *spelling) { return (int)(*spelling >> 16 & 255) - 128; }
INLINE u32 spelling_disguise(const u32 *spelling) { return *spelling & 0x1FFF; }
INLINE u32 spelling_place(const u32 *spelling) { return *spelling & 0xE000; }

#define FOR_EACH_SPELLING(spelling, row)                                                                     \
    for (const u32 *spelling = end_of_leads(row, INNER_LEADS); *spelling;                                    \
         spelling += 1 + spelling_length(spelling))

#endif
