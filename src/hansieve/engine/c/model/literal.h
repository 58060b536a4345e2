/* Finds entries whose units all stand in the text: literal.py. */
#ifndef HANSIEVE_LITERAL_H
#define HANSIEVE_LITERAL_H

#include "model/tokens.h"
#include "model/trie.h"

typedef struct {
    const Tables *tables;
    const Folds *folds; /* NULL for exact entries */
    Trie trie;
    u32 reach; /* the most tokens that a hit can span; 0 if there is no entry */
} LiteralIndex;

/* Whether the entry is one of the exact ones, if `folds` is NULL, or else of the others. */
INLINE bool is_in_index(const Tables *tables, const Folds *folds, u32 entry) {
    return !(tables->flags[entry] & ENTRY_EXACT) == (folds != NULL);
}

/* Those that return bool return false when memory runs out. */
bool literal_init(LiteralIndex *index, const Tables *tables, const Folds *folds);
void literal_free(LiteralIndex *index);

/* Starts to load the nodes that a walk from `start` is likely to need. */
void literal_prefetch(const LiteralIndex *index, const Block *block, u32 start);

/* Appends a Found for each entry that starts at `start`, and says whether the walk outlasted the block. */
bool literal_walk(const LiteralIndex *index, const Block *block, u32 start, Vector *found,
                  bool *is_unfinished);

#endif
