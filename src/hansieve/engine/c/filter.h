/* A set of hashes that may hold more than was put in: a Bloom filter with all of an item's bits in one word.
   An item can also carry marks, which cost no further load to test. */
#ifndef HANSIEVE_FILTER_H
#define HANSIEVE_FILTER_H

#include "base.h"

typedef struct {
    u64 *words;
    u32 shift;
} Filter;

INLINE u64 hash_next(u64 hash, u32 value) { return (hash + value) * 0x9E3779B97F4A7C15u; }

/* A small filter gets a word for each item. A large one trades false answers for room in the cache. */
INLINE bool filter_init(Filter *filter, size_t items) {
    u32 bits = 8;
    while ((size_t)(bits < 14 ? 1 : 2) << bits < items) bits++;
    filter->shift = 64 - bits;
    return (filter->words = allocate_table((size_t)1 << bits, sizeof(u64))) != NULL;
}

INLINE u64 turn(u64 hash, u32 bits) { return hash >> bits | hash << (64 - bits); }

/* About a quarter of a word's bits. Marks go up to 4, and 0 stands for the item itself. */
INLINE u64 filter_bits(u64 hash, u32 mark) {
    return mark ? turn(hash, 5 + 6 * mark) & turn(hash, 34 + 7 * mark) : hash & turn(hash, 23);
}

INLINE u64 *filter_word(Filter filter, u64 hash) { return filter.words + (hash >> filter.shift); }
INLINE void filter_mark(Filter filter, u64 hash, u32 mark) {
    *filter_word(filter, hash) |= filter_bits(hash, mark);
}
INLINE bool filter_has_mark(Filter filter, u64 hash, u32 mark) {
    return !(filter_bits(hash, mark) & ~*filter_word(filter, hash));
}
INLINE void filter_add(Filter filter, u64 hash) { filter_mark(filter, hash, 0); }
INLINE bool filter_has(Filter filter, u64 hash) { return filter_has_mark(filter, hash, 0); }

#endif
