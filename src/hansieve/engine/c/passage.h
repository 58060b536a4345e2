/* A stretch of tokens, and what each place in it could stand for: passage.py. */
#ifndef HANSIEVE_PASSAGE_H
#define HANSIEVE_PASSAGE_H

#include "costs.h"

enum { LONGEST_GAP = 64 };

typedef struct {
    Tokens text;
    const Language *language;
    GapRule gap;
    bool has_letters; /* if no entry has, inflected words need not be looked up */
    u8 *plain; /* by place; starts as zeros, and remembers what find_plainness found */
} Passage;

/* The spellings of the text from some place up to `end`. */
typedef struct {
    const u32 *row;
    u32 end;
    int gap_price;
} Spelled;

enum { PLAINNESS_KNOWN = 128 };

/* 0 if the token is not plain; else the cost of a letter's word, or 1 for a Han character. */
int find_plainness(const Passage *passage, u32 place);

INLINE int plainness(const Passage *passage, u32 place) {
    return passage->plain[place] ? passage->plain[place] - PLAINNESS_KNOWN : find_plainness(passage, place);
}

INLINE bool is_plain(const Passage *passage, u32 place) { return plainness(passage, place) != 0; }

/* Starts to load what is known of the Latin word at `start`. */
void prefetch_word(const Passage *passage, u32 start);

/* One token's share of Passage.worth. What a word or a number costs as a whole falls to its first. */
int worth_at(const Passage *passage, u32 place);

INLINE int worth_between(const Passage *passage, u32 start, u32 end) {
    int total = 0;
    while (start < end) total += worth_at(passage, start++);
    return total;
}

/* A number stands for Han only as a whole. */
INLINE bool is_part_of_number(Tokens text, u32 start, u32 end) {
    return kind_of(text.tokens[start]) == DIGIT && !(is_edge_in(text, start) && is_edge_in(text, end));
}

INLINE u32 traits_at(const Passage *passage, u32 place) {
    u32 traits = traits_of(passage->language, unit_of(passage->text.tokens[place]));
    return traits & IS_TELLING && is_plain(passage, place) ? traits & ~(u32)(IS_TELLING | IS_RARE) : traits;
}

int oddness_around(const Passage *passage, u32 start, u32 end);

/* These two fill their last argument, and return how many items it has. */
u32 find_spellings(const Passage *passage, u32 start, Spelled spelled[LONGEST_WORD]);
u32 find_landings(const Passage *passage, u32 place, u32 limit, u32 landings[LONGEST_GAP + 1]);

bool spelling_reaches(const Passage *passage, u32 start, u32 edge);

/* Whether this is a letter at which a Han entry can start only with a syllable or a word, and not an initial.
 */
INLINE bool is_in_run(Tokens text, u32 place, bool is_aggressive) {
    return kind_of(text.tokens[place]) == LATIN &&
           !(is_edge_in(text, place) && (is_aggressive || is_edge_in(text, place + 1)));
}

INLINE bool is_syllable_or_word(Spelled spelled, u32 start) {
    return *spelled.row & (spelled.end > start + 1 ? IS_SYLLABLE | IS_WORD : IS_SYLLABLE);
}

INLINE u32 stretch_end(const Passage *passage, u32 place, u32 limit) {
    const Token *tokens = passage->text.tokens;
    u32 end = place;
    if (kind_of(tokens[place - 1]) != LATIN) return place;
    while (end < limit && tokens[end] == tokens[place - 1]) end++;
    return end > place && !is_plain(passage, place - 1) ? end : place;
}

#endif
