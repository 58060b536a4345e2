/* The trie of the entries' sounds: SoundIndex in candidates.py.

   It may name too many, so a node is only the hash of the keys that lead to it, in a filter. */
#ifndef HANSIEVE_SOUNDS_H
#define HANSIEVE_SOUNDS_H

#include "alignment.h"
#include "gate.h"
#include "signatures.h"

enum { ROOT_PATH = 0x5BD1E995 };

/* A path's marks. */
enum {
    ENDS = 1, /* an entry ends there */
    ENDS_UNBOUNDED = 2, /* one does whose evidence `is_enough` cannot judge */
    TO_LETTER = 3, /* a letter or a digit may come next */
    LETTER_TO_HAN = 4 /* it ends in a letter, and Han may come next */
};

/* An entry at the end of one of its paths. */
typedef struct {
    u32 hash; /* of the path; never 0, which marks an empty slot */
    u32 entry, first_unit;
    u32 next; /* the number of another ending of the same path, or 0 */
} Ending;

typedef struct {
    Gate gate; /* knows every folded entry that starts with Han, whatever its profile */
    Filter paths;
    Filter look_alikes; /* of the first three characters, with a look-alike in place of one */
    const Tables *tables;
    Ending *endings; /* from 1, a hash table of each path's first ending; then the other endings */
    u32 slot_count, other_count;
    bool has_entries;
    bool has_han; /* an entry starts with a Han character */
    bool has_letters; /* an entry has a letter or a digit */
    bool is_aggressive; /* some entry is */
} SoundIndex;

/* Returns false when memory runs out. */
bool sounds_init(SoundIndex *index, const Tables *tables, const Folds *folds, const Language *language);
void sounds_free(SoundIndex *index);

INLINE u32 key_of(u32 unit, u32 traits) { return sound_of(traits) ? sound_of(traits) : SOUNDS + unit; }

INLINE u64 hash_three(u32 first, u32 second, u32 third) {
    return hash_next(hash_next(hash_next(ROOT_PATH, first), second), third);
}

/* A path's surplus is the worth of its tokens, less their prices and what its units add to a listed word's
   cost. With the oddness nearby, it is the most that can pay for the rest of that cost and the evidence asked
   for. */
INLINE int least_surplus(const Weights *weights, int oddness) {
    return weights->listed_word + weights->disguised - MIN(oddness, weights->most_oddness);
}

INLINE bool is_enough(const Weights *weights, int surplus, int oddness) {
    return surplus >= least_surplus(weights, oddness);
}

/* A start, and a path from it on which entries may end. */
typedef struct {
    u64 path;
    u32 start, ending;
} Candidate;

/* Returns false when memory runs out. */
bool add_candidate(const SoundIndex *index, u32 start, u64 path, Vector *candidates);

/* Puts the candidates in order, each once, and sets `ending` to the number of each one's first, or 0. Endings
   are seldom in the cache, so this step is kept apart from the last and the next. */
void find_endings(const SoundIndex *index, Vector *candidates);

#endif
