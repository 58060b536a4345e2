#include "survey.h"

static void end_row(Survey *found, u32 count) {
    found->row.count = count;
    for (int i = 0; i < MARGIN; i++) {
        found->traits[-1 - i] = 0;
        found->row.tokens[count + i] = found->traits[count + i] = found->row.places[count + i] = 0;
    }
}

INLINE u32 sign_traits(const SoundIndex *index) {
    return index->has_letters ? IS_SIGN | IS_LETTER_SIGN : IS_SIGN;
}

/* What two characters must be worth to be a disguise of two others. */
INLINE int least_pair_worth(const SoundIndex *index, const Weights *weights, int oddness) {
    if (index->is_aggressive) return 0;
    return least_surplus(weights, oddness) + 2 * weights->listed_character + weights->cheapest_swap;
}

INLINE u32 as_plain(const Weights *weights, u32 traits) {
    return (u32)MIN(cost_of(traits), weights->plain_character) << COST_SHIFT |
           (traits & ((1 << COST_SHIFT) - 1) & ~(u32)(IS_TELLING | IS_RARE));
}

static void make_row(const SoundIndex *index, const Language *language, const Block *block, Survey *found) {
    u32 count = 0, signs = sign_traits(index);
    for (u32 place = 0, end = block->count; place < end; place++) {
        Token token = block->tokens[place];
        u32 traits = traits_of(language, unit_of(token)), is_han = kind_of(token) == HAN;
        found->row.tokens[count] = token;
        found->row.places[count] = place;
        found->traits[count] = traits;
        count += is_han;
        if (UNLIKELY(traits & signs & (is_han - 1)) && is_word_edge(block, place)) {
            found->after_signs[found->sign_count] = count;
            found->signs[found->sign_count++] = place;
        }
    }
    end_row(found, count);
}

static void find_specials(const Language *language, Survey *found) {
    const Row row = found->row;
    bool joins_previous = false;
    u32 count = 0;
    int oddness = 0;
    for (u32 i = 0; i < row.count; i++) {
        u32 first = unit_of(row.tokens[i]), second = unit_of(row.tokens[i + 1]);
        bool joins_next = (row.places[i + 1] == row.places[i] + 1) & is_common_pair(language, first, second);
        u32 plain = 0u - (joins_previous | joins_next), traits = found->traits[i];
        traits = (as_plain(&language->weights, traits) & plain) | (traits & ~plain);
        found->traits[i] = traits |= IS_SIGN * is_spelled_pair(language, first, second);
        found->specials[count] = i;
        count += (traits & SPECIAL) != 0;
        oddness += oddness_of(traits);
        joins_previous = joins_next;
    }
    found->special_count = count;
    found->oddness = oddness;
}

static void find_openings(const Gate gate, int pair_worth, Survey *found) {
    u32 count = 0;
    for (u32 i = 0, end = found->row.count; i < end; i++) {
        const u32 *traits = found->traits + i, *tokens = found->row.tokens + i;
        u32 pair = gate_pair(sound_of(traits[0]), sound_of(traits[1])), third = sound_of(traits[2]);
        u32 two = ~*pair_word(gate, pair), three = ~*triple_word(gate, pair, third);
        u32 units[OPENING] = {unit_of(tokens[0]), unit_of(tokens[1]), unit_of(tokens[2])};
        found->openings[count] = i;
        count += !(two & short_entry_bits(pair, units[0])) | !(three & three_sounds_bits(pair, third)) |
                 (!(two & two_sounds_bits(pair)) & (cost_of(traits[0]) + cost_of(traits[1]) >= pair_worth)) |
                 passes_as_look_alike(~three, traits, units);
    }
    found->opening_count = count;
}

#if HAS_WIDE
WIDE INLINE Lanes times(Lanes values, u32 factor) { return _mm512_mullo_epi32(values, each(factor)); }
WIDE INLINE Lanes plus(Lanes left, Lanes right) { return _mm512_add_epi32(left, right); }
WIDE INLINE Lanes masked_at(const u32 *items, u32 mask) {
    return _mm512_and_si512(_mm512_loadu_si512(items), each(mask));
}
WIDE INLINE Lanes units_at(const Token *tokens) { return masked_at(tokens, unit_of(UINT32_MAX)); }

WIDE INLINE Lanes hash_pairs_at(const Token *tokens) {
    Lanes keys =
        times(plus(_mm512_slli_epi32(_mm512_loadu_si512(tokens), 16), units_at(tokens + 1)), PAIR_MULTIPLIER);
    return times(_mm512_xor_si512(keys, _mm512_srli_epi32(keys, 16)), MIX_MULTIPLIER);
}

WIDE INLINE Lanes bit_from(Lanes hashes, unsigned shift) {
    return _mm512_rolv_epi32(each(1), _mm512_srli_epi32(hashes, shift));
}

WIDE INLINE Lanes bloom_bits_wide(Lanes hashes) {
    return _mm512_or_si512(bit_from(hashes, 12), _mm512_or_si512(bit_from(hashes, 7), bit_from(hashes, 2)));
}

WIDE INLINE __mmask16 has_all(Lanes words, Lanes bits) {
    return _mm512_testn_epi32_mask(_mm512_andnot_si512(words, bits), bits);
}

WIDE INLINE __mmask16 has_bits(Lanes words, Lanes hashes) { return has_all(words, bloom_bits_wide(hashes)); }

WIDE INLINE void make_row_wide(const SoundIndex *index, const Language *language, const Block *block,
                               Survey *found) {
    const Survey to = *found;
    const u32 *table = language->traits, *source = block->tokens;
    Lanes previous = each(0), signs = each(sign_traits(index));
    u32 count = 0, sign_count = 0;
    for (u32 place = 0, end = block->count; place < end; place += LANES) {
        __mmask16 lanes = lanes_for(end - place);
        Lanes tokens = _mm512_loadu_si512(source + place), units = units_at(source + place),
              places = counting_from(place);
        Lanes traits =
            gather(table, lanes, _mm512_maskz_mov_epi32(_mm512_cmplt_epu32_mask(units, each(TABLED)), units));
        __mmask16 han = _mm512_mask_test_epi32_mask(lanes, tokens, each(HAN << KIND_SHIFT));
        __mmask16 inside =
            _mm512_test_epi32_mask(_mm512_and_si512(tokens, _mm512_alignr_epi32(tokens, previous, 15)),
                                   each((LATIN | DIGIT) << KIND_SHIFT));
        __mmask16 chosen = _mm512_test_epi32_mask(traits, signs) & ~han & ~inside;
        Lanes others_before = _mm512_maskz_expand_epi32((__mmask16)~han, counting_from(place - count));
        store_chosen(to.after_signs + sign_count, chosen, _mm512_sub_epi32(places, others_before));
        sign_count += store_chosen(to.signs + sign_count, chosen, places);
        store_chosen(to.row.tokens + count, han, tokens);
        store_chosen(to.traits + count, han, traits);
        count += store_chosen(to.row.places + count, han, places);
        previous = tokens;
    }
    found->sign_count = sign_count;
    end_row(found, count);
}

WIDE INLINE void find_specials_wide(const Language *language, Survey *found) {
    const Survey to = *found;
    const u32 *pairs = language->pairs;
    /* The most that each byte of a plain character's traits can be. */
    const Lanes most = each((u32)language->weights.plain_character << COST_SHIFT | ((1 << COST_SHIFT) - 1));
    Lanes oddness = each(0);
    u32 count = 0;
    for (u32 i = 0, carry = 0; i < to.row.count; i += LANES) {
        __mmask16 lanes = lanes_for(to.row.count - i);
        Lanes hashes = hash_pairs_at(to.row.tokens + i);
        Lanes words = gather(pairs, lanes, _mm512_srli_epi32(hashes, 32 - PAIR_BITS));
        Lanes bits =
            _mm512_or_si512(bloom_bits_wide(hashes),
                            bloom_bits_wide(_mm512_srli_epi32(times(hashes, MORE_BITS_MULTIPLIER), 15)));
        __mmask16 spelled = has_all(_mm512_ror_epi32(words, SPELLED_TURN), bits);
        u32 joins = has_all(words, bits) &
                    _mm512_cmpeq_epi32_mask(plus(_mm512_loadu_si512(to.row.places + i), each(1)),
                                            _mm512_loadu_si512(to.row.places + i + 1));
        __mmask16 plain = (__mmask16)(joins | joins << 1 | carry);
        carry = joins >> (LANES - 1);

        Lanes traits = _mm512_maskz_loadu_epi32(lanes, to.traits + i);
        traits = _mm512_mask_andnot_epi32(traits, plain, each(IS_TELLING | IS_RARE),
                                          _mm512_min_epu8(traits, most));
        traits = _mm512_mask_or_epi32(traits, spelled, traits, each(IS_SIGN));
        _mm512_storeu_si512(to.traits + i, traits);
        oddness = plus(oddness, _mm512_srli_epi32(traits, ODDNESS_SHIFT));
        count += store_chosen(to.specials + count, _mm512_test_epi32_mask(traits, each(SPECIAL)),
                              counting_from(i));
    }
    found->special_count = count;
    found->oddness = _mm512_reduce_add_epi32(oddness);
}

WIDE INLINE void find_openings_wide(const Gate gate, int pair_worth, Survey *found) {
    const Survey to = *found;
    const Lanes shift = each(gate.shift);
    u32 count = 0;
    for (u32 i = 0; i < to.row.count; i += LANES) {
        __mmask16 lanes = lanes_for(to.row.count - i);
        const u32 *traits = to.traits + i, *tokens = to.row.tokens + i;
        Lanes pair =
            times(plus(times(masked_at(traits, SOUNDS - 1), SOUNDS), masked_at(traits + 1, SOUNDS - 1)),
                  PAIR_MULTIPLIER);
        Lanes triple = plus(pair, times(masked_at(traits + 2, SOUNDS - 1), THIRD_MULTIPLIER));
        Lanes two = gather(gate.words, lanes, _mm512_srlv_epi32(pair, shift));
        Lanes three = gate.is_large ? gather(gate.words, lanes, _mm512_srlv_epi32(triple, shift)) : two;
        Lanes worth = plus(masked_at(traits, 255 << COST_SHIFT), masked_at(traits + 1, 255 << COST_SHIFT));
        Lanes all =
            _mm512_or_si512(_mm512_loadu_si512(traits),
                            _mm512_or_si512(_mm512_loadu_si512(traits + 1), _mm512_loadu_si512(traits + 2)));
        __mmask16 passes =
            has_bits(two, plus(pair, times(units_at(tokens), MIX_MULTIPLIER))) | has_bits(three, triple) |
            (has_bits(two, pair) & _mm512_cmpge_epi32_mask(worth, each((u32)pair_worth << COST_SHIFT))) |
            (has_bits(three, plus(hash_pairs_at(tokens), times(units_at(tokens + 2), THIRD_MULTIPLIER))) &
             _mm512_test_epi32_mask(all, each(IS_TELLING)));
        count += store_chosen(to.openings + count, passes, counting_from(i));
    }
    found->opening_count = count;
}

WIDE static void survey_wide(const SoundIndex *index, const Language *language, const Block *block,
                             Survey *found) {
    make_row_wide(index, language, block, found);
    find_specials_wide(language, found);
    find_openings_wide(index->gate, least_pair_worth(index, &language->weights, found->oddness), found);
}
#endif

void survey(const SoundIndex *index, const Language *language, const Block *block, u32 *scratch, size_t room,
            Survey *found) {
    found->row.tokens = scratch;
    found->row.places = scratch + room;
    found->openings = scratch + 2 * room;
    found->specials = scratch + 3 * room;
    found->signs = scratch + 4 * room;
    found->after_signs = scratch + 5 * room;
    found->traits = scratch + 6 * room + MARGIN;
    found->sign_count = 0;
#if HAS_WIDE
    if (block->is_wide) {
        survey_wide(index, language, block, found);
        return;
    }
#endif
    make_row(index, language, block, found);
    find_specials(language, found);
    find_openings(index->gate, least_pair_worth(index, &language->weights, found->oddness), found);
}
