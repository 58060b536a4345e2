#include "tokens.h"

INLINE u32 read_code(const void *data, int width, size_t offset) {
    if (width == 1) return ((const u8 *)data)[offset];
    return width == 2 ? ((const u16 *)data)[offset] : ((const u32 *)data)[offset];
}

size_t context_start(const Folds *folds, const Text *text, size_t start, u32 wanted) {
    if (!folds) return start - MIN(start, wanted);
    while (start && wanted) {
        u32 kind = kind_of(fold(folds, read_code(text->data, text->width, --start)));
        wanted -= kind != SPACE && kind != HIDDEN;
    }
    return start;
}

/* Bets that every character makes one token, as in most text, and returns whether that held. */
INLINE bool tokenize_evenly(Folds folds, const void *data, int width, Block *block) {
    Token *tokens = block->tokens, all = 0, repeated = 0, previous = 0;
    for (size_t place = 0, count = block->count; place < count; place++) {
        u32 code = read_code(data, width, place);
        Token token = width < 4 ? folds.cells[code] ^ code : fold(&folds, code);
        tokens[place] = token;
        all |= token;
        repeated |= token & previous;
        previous = token;
    }
    block->kinds = kind_of(all);
    return !(kind_of(all) & (HIDDEN | EXPANDS)) && !(kind_of(repeated) & SPACE);
}

#if HAS_WIDE
WIDE static bool tokenize_evenly_wide(const Folds *folds, const void *data, int width, Block *block) {
    const u32 *cells = folds->cells;
    Token *out = block->tokens;
    Lanes all = each(0), repeated = each(0), previous = each(0);
    for (u32 place = 0, count = block->count; place < count; place += LANES) {
        __mmask16 lanes = lanes_for(count - place);
        Lanes codes = width == 2
                          ? _mm512_cvtepu16_epi32(_mm256_maskz_loadu_epi16(lanes, (const u16 *)data + place))
                          : _mm512_cvtepu8_epi32(_mm_maskz_loadu_epi8(lanes, (const u8 *)data + place));
        Lanes tokens = _mm512_xor_si512(gather(cells, lanes, codes), codes);
        _mm512_storeu_si512(out + place, tokens);
        all = _mm512_or_si512(all, tokens);
        repeated =
            _mm512_or_si512(repeated, _mm512_and_si512(tokens, _mm512_alignr_epi32(tokens, previous, 15)));
        previous = tokens;
    }
    block->kinds = kind_of((u32)_mm512_reduce_or_epi32(all));
    return !(block->kinds & (HIDDEN | EXPANDS)) &&
           !_mm512_test_epi32_mask(repeated, each(SPACE << KIND_SHIFT));
}
#endif

static size_t tokenize_unevenly(const Folds *folds, const Text *text, size_t offset, Block *block) {
    Token *tokens = block->tokens, all = 0;
    size_t *offsets = block->offsets, count = 0;
    u32 dropped = HIDDEN; /* the kinds that make no token here */
    for (; offset < text->length && count < block->capacity; offset++) {
        Token token = fold(folds, read_code(text->data, text->width, offset));
        if (kind_of(token) == EXPANDS) {
            const u32 *expansion = folds->expansions + unit_of(token);
            for (u32 i = 1; i <= expansion[0]; i++) {
                all |= tokens[count] = expansion[i];
                offsets[count++] = offset;
            }
            dropped = HIDDEN;
            continue;
        }
        all |= tokens[count] = token;
        offsets[count] = offset;
        count += !(kind_of(token) & dropped);
        dropped = kind_of(token) == HIDDEN ? dropped : HIDDEN | (kind_of(token) & SPACE);
    }
    block->count = (u32)count;
    block->kinds = kind_of(all);
    return offset;
}

size_t tokenize(const Folds *folds, const Text *text, size_t start, Block *block) {
    const void *data = (const char *)text->data + start * (size_t)text->width;
    block->start = start;
    block->count = (u32)MIN(text->length - start, block->capacity);
    if (!folds) {
        for (u32 place = 0; place < block->count; place++)
            block->tokens[place] = (u32)OTHER << KIND_SHIFT | read_code(data, text->width, place);
        block->kinds = OTHER;
        block->is_one_to_one = true;
#if HAS_WIDE
    } else if (block->is_wide && text->width < 4) {
        block->is_one_to_one = tokenize_evenly_wide(folds, data, text->width, block);
#endif
    } else if (text->width == 2) {
        block->is_one_to_one = tokenize_evenly(*folds, data, 2, block);
    } else if (text->width == 1) {
        block->is_one_to_one = tokenize_evenly(*folds, data, 1, block);
    } else {
        block->is_one_to_one = tokenize_evenly(*folds, data, 4, block);
    }
    return block->is_one_to_one ? start + block->count : tokenize_unevenly(folds, text, start, block);
}
