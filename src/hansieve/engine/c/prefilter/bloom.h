/* A Bloom filter: a set of hashes that may seem to hold more than was put in, but never less. All of an
   item's bits are in one word, so a test is one load. An item can also carry marks, which are further bits in
   that word. */
#ifndef HANSIEVE_BLOOM_H
#define HANSIEVE_BLOOM_H

#include "base.h"

typedef struct {
    u64 *words;
    u32 shift;
} BloomFilter;

INLINE u64 hash_next(u64 hash, u32 value) { return (hash + value) * 0x9E3779B97F4A7C15u; }

/* A small filter gets a word for each item. A large one trades false answers for room in the cache. */
INLINE bool bloom_init(BloomFilter *filter, size_t items) {
    u32 bits = 8;
    while ((size_t)(bits < 14 ? 1 : 2) << bits < items) bits++;
    filter->shift = 64 - bits;
    return (filter->words = allocate_table((size_t)1 << bits, sizeof(u64))) != NULL;
}

INLINE u64 rotate(u64 hash, u32 bits) { return hash >> bits | hash << (64 - bits); }

/* About a quarter of a word's bits. Marks go up to 4, and 0 stands for the item itself. */
INLINE u64 bloom_mark_bits(u64 hash, u32 mark) {
    return mark ? rotate(hash, 5 + 6 * mark) & rotate(hash, 34 + 7 * mark) : hash & rotate(hash, 23);
}

INLINE u64 *bloom_word(BloomFilter filter, u64 hash) { return filter.words + (hash >> filter.shift); }
INLINE void bloom_mark(BloomFilter filter, u64 hash, u32 mark) {
    *bloom_word(filter, hash) |= bloom_mark_bits(hash, mark);
}
INLINE bool bloom_has_mark(BloomFilter filter, u64 hash, u32 mark) {
    return !(bloom_mark_bits(hash, mark) & ~*bloom_word(filter, hash));
}
INLINE void bloom_add(BloomFilter filter, u64 hash) { bloom_mark(filter, hash, 0); }
INLINE bool bloom_has(BloomFilter filter, u64 hash) { return bloom_has_mark(filter, hash, 0); }

#endif
