/* Rules out most starts before any trie is walked. It changes no result, so it has no Python twin.

   An entry's signature is its first one, two or three units, as far as each is sure to be the next token of
   the first one's kind. A gap between Han characters skips no Han character, so with all other tokens left
   out, a Han word's characters stand side by side. */
#ifndef HANSIEVE_SIGNATURES_H
#define HANSIEVE_SIGNATURES_H

#include "filter.h"
#include "tokens.h"

enum { LONGEST_SIGNATURE = 3, NO_TOKEN = 0 };

typedef struct {
    Token tokens[LONGEST_SIGNATURE];
    u32 length;
    bool needs_word_edge;
} Signature;

typedef struct {
    /* A pair's first token picks a row of bits, and its second a bit in the row. Rows overlap. A signature
       of one token fills its row. */
    u32 *pair_bits;
    u32 row_shift, column_shift;
    Filter whole;
    u32 kinds, kinds_inside_words;
    bool has_singles;
} Signatures;

INLINE u32 scramble(Token token) { return token * 0x9E3779B1u; }

/* Whether the entry is one of the exact ones, if `folds` is NULL, or else of the others. */
INLINE bool belongs(const Tables *tables, const Folds *folds, u32 entry) {
    return !(tables->flags[entry] & ENTRY_EXACT) == (folds != NULL);
}

Signature signature_of(const Tables *tables, const Folds *folds, u32 entry);

/* Returns false when memory runs out. */
bool signatures_init(Signatures *signatures, size_t count, size_t singles);
void signatures_add_all(Signatures *signatures, const Tables *tables, const Folds *folds);
void signatures_free(Signatures *signatures);

/* The tokens of one kind and their places, and after them two zeros. */
typedef struct {
    Token *tokens;
    u32 *places;
    u32 count;
} Row;

/* Writes the places where an entry may start with a token of one of `kinds`, and returns how many. With n
   tokens in the block, `starts` has room for n + LANES items and `scratch` for 2 * (n + LANES + 2). */
u32 signatures_find(const Signatures *signatures, const Block *block, u32 kinds, u32 *starts, u32 *scratch);

/* The same for a row of Han characters, where only those with the given numbers can be starts. */
u32 signatures_among(const Signatures *signatures, const Row *row, const u32 *numbers, u32 count,
                     u32 *starts);

#endif
