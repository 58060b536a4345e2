#include "signatures.h"

#include "wide.h"

static Token entry_token(const Tables *tables, const Folds *folds, u32 place) {
    u32 unit = tables->units[place];
    return (folds ? kind_of(fold(folds, unit)) : OTHER) << KIND_SHIFT | unit;
}

Signature signature_of(const Tables *tables, const Folds *folds, u32 entry) {
    u32 first = tables->bounds[entry], length = MIN(tables->bounds[entry + 1] - first, LONGEST_SIGNATURE);
    Signature signature = {{entry_token(tables, folds, first)}, 1, tables->flags[entry] & ENTRY_WHOLE_WORD};
    u32 kind = kind_of(signature.tokens[0]);
    for (; signature.length < length; signature.length++) {
        const GapRule *gap = &tables->gap_rules[tables->gaps[first + signature.length]];
        Token token = entry_token(tables, folds, first + signature.length);
        if (kind_of(token) != kind || (gap->most && kind & (gap->filler_kinds | NOISE | SPACE))) break;
        signature.tokens[signature.length] = token;
    }
    return signature;
}

INLINE u64 hash_whole(Token first, Token second, Token third) {
    return hash_next(hash_next(hash_next(0, first), second), third);
}

bool signatures_init(Signatures *signatures, size_t count, size_t singles) {
    u32 column_bits = count < 4096 ? 9 : count < 65536 ? 11 : 12, row_bits = 17;
    while (row_bits < 23 && (size_t)1 << row_bits < count * 32 + (singles * 32 << column_bits)) row_bits++;
    signatures->row_shift = 32 - row_bits;
    signatures->column_shift = 32 - column_bits;
    signatures->pair_bits =
        allocate_table((((size_t)1 << row_bits) + ((size_t)1 << column_bits)) / 32, sizeof(u32));
    return signatures->pair_bits && filter_init(&signatures->whole, count);
}

/* The bits that a signature sets in `pair_bits`, and its hash. */
typedef struct {
    u32 first_bit, end_bit;
    u64 hash;
} Placed;

static Placed place_signature(Signatures *signatures, Signature signature) {
    const Token *tokens = signature.tokens;
    signatures->kinds |= kind_of(tokens[0]);
    signatures->kinds_inside_words |= signature.needs_word_edge ? 0 : kind_of(tokens[0]);
    signatures->has_singles |= signature.length == 1;
    u32 row = scramble(tokens[0]) >> signatures->row_shift;
    u32 first = signature.length == 1 ? 0 : scramble(tokens[1]) >> signatures->column_shift;
    u32 last = signature.length == 1 ? UINT32_MAX >> signatures->column_shift : first;
    return (Placed){row + first, row + last + 1, hash_whole(tokens[0], tokens[1], tokens[2])};
}

void signatures_add_all(Signatures *signatures, const Tables *tables, const Folds *folds) {
    enum { BATCH = 32 };
    for (u32 entry = 0; entry < tables->entry_count;) {
        Placed batch[BATCH];
        u32 count = 0;
        for (; count < BATCH && entry < tables->entry_count; entry++) {
            if (!belongs(tables, folds, entry)) continue;
            batch[count] = place_signature(signatures, signature_of(tables, folds, entry));
            PREFETCH(signatures->pair_bits + batch[count].first_bit / 32);
            PREFETCH(filter_word(signatures->whole, batch[count].hash));
            count++;
        }
        for (const Placed *each = batch; each < batch + count; each++) {
            for (u32 bit = each->first_bit; bit < each->end_bit; bit++)
                signatures->pair_bits[bit / 32] |= 1u << bit % 32;
            filter_add(signatures->whole, each->hash);
        }
    }
}

void signatures_free(Signatures *signatures) {
    free(signatures->pair_bits);
    free(signatures->whole.words);
}

INLINE void keep_kind(const Block *block, u32 kind, Row *row) {
    const Token *tokens = block->tokens;
    size_t count = 0;
    for (u32 place = 0, end = block->count; place < end; place++) {
        Token token = tokens[place];
        row->tokens[count] = token;
        row->places[count] = place;
        count += kind_of(token) == kind;
    }
    row->count = (u32)count;
    row->tokens[count] = row->tokens[count + 1] = NO_TOKEN;
}

INLINE u32 keep_pairs(const Signatures *signatures, const Row *row, u32 *kept) {
    const u32 *bits = signatures->pair_bits, *tokens = row->tokens;
    u32 row_shift = signatures->row_shift, column_shift = signatures->column_shift;
    u32 scrambled = scramble(tokens[0]);
    size_t count = 0;
    for (u32 i = 0, end = row->count; i < end; i++) {
        u32 following = scramble(tokens[i + 1]);
        u32 bit = (scrambled >> row_shift) + (following >> column_shift);
        kept[count] = i;
        count += bits[bit / 32] >> bit % 32 & 1;
        scrambled = following;
    }
    return (u32)count;
}

INLINE u32 keep_kind_and_pairs(const Signatures *signatures, const Block *block, u32 kind, Row *row,
                               u32 *kept) {
    if (block->wide) return block->wide->keep_kind_and_pairs(signatures, block, kind, row, kept);
    keep_kind(block, kind, row);
    return keep_pairs(signatures, row, kept);
}

INLINE bool has_signature(const Signatures *signatures, const Token *at) {
    return filter_has(signatures->whole, hash_whole(at[0], at[1], at[2])) |
           filter_has(signatures->whole, hash_whole(at[0], at[1], NO_TOKEN)) |
           (signatures->has_singles && filter_has(signatures->whole, hash_whole(at[0], NO_TOKEN, NO_TOKEN)));
}

/* `numbers` may be `starts`. With a block, starts must be at the edges of its words. */
INLINE u32 keep_whole(const Signatures *signatures, const Block *block, const Row *row, const u32 *numbers,
                      u32 count, u32 *starts) {
    u32 kept = 0;
    for (u32 i = 0; i < count; i++) {
        u32 place = row->places[numbers[i]], passes = has_signature(signatures, row->tokens + numbers[i]);
        if (block) passes &= is_word_edge(block, place);
        starts[kept] = place;
        kept += passes;
    }
    return kept;
}

u32 signatures_among(const Signatures *signatures, const Row *row, const u32 *numbers, u32 count,
                     u32 *starts) {
    return keep_whole(signatures, NULL, row, numbers, count, starts);
}

u32 signatures_find(const Signatures *signatures, const Block *block, u32 kinds, u32 *starts, u32 *scratch) {
    Row row = {scratch, scratch + block->count + LANES + 2, 0};
    u32 count = 0;
    for (kinds &= signatures->kinds & block->kinds; kinds; kinds &= kinds - 1) {
        u32 kind = kinds & (0u - kinds);
        u32 pairs = keep_kind_and_pairs(signatures, block, kind, &row, starts + count);
        bool needs_edge = kind & (LATIN | DIGIT) & ~signatures->kinds_inside_words;
        count +=
            keep_whole(signatures, needs_edge ? block : NULL, &row, starts + count, pairs, starts + count);
    }
    return count;
}
