/* The wide loops, for any instruction set. The including file defines LOOPS, WIDE, STEP, the types Lanes and
   Mask, and their operations. Those whose names do not say all:

   lanes_for(left)         the lanes that are in use when `left` items remain
   is_less(left, right)    compares as signed numbers
   bit_at(places)          1 << place % 32
   preceding(these, last)  each lane's left neighbour; the first lane's comes from `last`
   codes_at, gather        give 0 in the lanes that are not in use
   packed(chosen, values)  the chosen lanes side by side, and after them anything
   numbered(chosen, first) first, first + 1 and so on in the chosen lanes, and anything in the others */

_Static_assert((int)STEP <= (int)LANES, "arrays have room for LANES more items");

WIDE INLINE Lanes load(const u32 *items) {
    Lanes lanes;
    memcpy(&lanes, items, sizeof lanes);
    return lanes;
}

WIDE INLINE void store(u32 *to, Lanes values) { memcpy(to, &values, sizeof values); }

/* Returns how many they are. */
WIDE INLINE u32 store_chosen(u32 *to, Mask chosen, Lanes values) {
    store(to, packed(chosen, values));
    return (u32)__builtin_popcount(bits_of(chosen));
}

WIDE static bool tokenize_evenly(const Folds *folds, const void *data, int width, Block *block) {
    const u32 *cells = folds->cells;
    Token *out = block->tokens;
    Lanes all = each(0), repeated = each(0), previous = each(0);
    for (u32 place = 0, count = block->count; place < count; place += STEP) {
        Lanes codes = codes_at(data, width, place, count);
        Lanes tokens = gather(cells, lanes_for(count - place), codes) ^ codes;
        store(out + place, tokens);
        all |= tokens;
        repeated |= tokens & preceding(tokens, previous);
        previous = tokens;
    }
    block->kinds = kind_of(union_of(all));
    return !(block->kinds & (HIDDEN | EXPANDS)) && !bits_of(has_any(repeated, each(SPACE << KIND_SHIFT)));
}

WIDE static u32 keep_kind_and_pairs(const Signatures *signatures, const Block *block, u32 kind, Row *row,
                                    u32 *kept) {
    const Token *source = block->tokens;
    u32 *tokens = row->tokens, *places = row->places, length = 0, count = 0;
    for (u32 place = 0, end = block->count; place < end; place += STEP) {
        Lanes these = load(source + place);
        Mask chosen = lanes_for(end - place) & has_any(these, each(kind << KIND_SHIFT));
        store_chosen(tokens + length, chosen, these);
        length += store_chosen(places + length, chosen, counting_from(place));
    }
    row->count = length;
    tokens[length] = tokens[length + 1] = NO_TOKEN;
    const u32 *pair_bits = signatures->pair_bits;
    Lanes row_shift = each(signatures->row_shift), column_shift = each(signatures->column_shift);
    for (u32 i = 0; i < length; i += STEP) {
        Lanes bits = (load(tokens + i) * scramble(1) >> row_shift) +
                     (load(tokens + i + 1) * scramble(1) >> column_shift);
        Lanes words = gather(pair_bits, lanes_for(length - i), bits >> 5);
        count += store_chosen(kept + count, has_any(words, bit_at(bits)), counting_from(i));
    }
    return count;
}

WIDE INLINE Lanes units_at(const Token *tokens) { return load(tokens) & unit_of(UINT32_MAX); }
WIDE INLINE Lanes sounds_at(const u32 *traits) { return load(traits) & (SOUNDS - 1); }
WIDE INLINE Lanes shifted_costs_at(const u32 *traits) { return load(traits) & 255 << COST_SHIFT; }

WIDE INLINE Lanes hash_pairs_at(const Token *tokens) {
    Lanes keys = ((load(tokens) << 16) + units_at(tokens + 1)) * PAIR_MULTIPLIER;
    return (keys ^ keys >> 16) * MIX_MULTIPLIER;
}

WIDE INLINE Lanes bloom_bits_wide(Lanes hashes) {
    return bit_at(hashes >> 12) | bit_at(hashes >> 7) | bit_at(hashes >> 2);
}

WIDE INLINE Mask has_bits(Lanes words, Lanes hashes) { return has_all(words, bloom_bits_wide(hashes)); }

WIDE INLINE void make_row(const SoundIndex *index, const Language *language, const Block *block,
                          Survey *found) {
    const Survey to = *found;
    const u32 *table = language->traits, *source = block->tokens;
    Lanes previous = each(0), signs = each(sign_traits(index));
    u32 count = 0, sign_count = 0;
    for (u32 place = 0, end = block->count; place < end; place += STEP) {
        Mask lanes = lanes_for(end - place);
        Lanes tokens = load(source + place), units = units_at(source + place), places = counting_from(place);
        Lanes traits = gather(table, lanes, pick(is_less(units, each(TABLED)), units, each(0)));
        Mask han = lanes & has_any(tokens, each(HAN << KIND_SHIFT));
        Mask inside = has_any(tokens & preceding(tokens, previous), each((LATIN | DIGIT) << KIND_SHIFT));
        Mask chosen = has_any(traits, signs) & ~han & ~inside;
        store_chosen(to.after_signs + sign_count, chosen, places - numbered((Mask)~han, place - count));
        sign_count += store_chosen(to.signs + sign_count, chosen, places);
        store_chosen(to.row.tokens + count, han, tokens);
        store_chosen(to.traits + count, han, traits);
        count += store_chosen(to.row.places + count, han, places);
        previous = tokens;
    }
    found->sign_count = sign_count;
    end_row(found, count);
}

WIDE INLINE void find_specials(const Language *language, Survey *found) {
    const Survey to = *found;
    const u32 *pairs = language->pairs;
    /* The most that each byte of a plain character's traits can be. */
    const Lanes most = each((u32)language->weights.plain_character << COST_SHIFT | ((1 << COST_SHIFT) - 1));
    Lanes oddness = each(0);
    u32 count = 0;
    for (u32 i = 0, carry = 0; i < to.row.count; i += STEP) {
        Mask lanes = lanes_for(to.row.count - i);
        Lanes hashes = hash_pairs_at(to.row.tokens + i);
        Lanes words = gather(pairs, lanes, hashes >> (32 - PAIR_BITS));
        Lanes bits = bloom_bits_wide(hashes) | bloom_bits_wide(hashes * MORE_BITS_MULTIPLIER >> 15);
        Mask spelled = has_all(words >> SPELLED_TURN | words << (32 - SPELLED_TURN), bits);
        u32 joins = bits_of(has_all(words, bits) &
                            is_equal(load(to.row.places + i) + 1, load(to.row.places + i + 1)));
        Mask plain = mask_of(joins | joins << 1 | carry);
        carry = joins >> (STEP - 1);

        Lanes traits = pick(lanes, load(to.traits + i), each(0));
        traits = pick(plain, least_bytes(traits, most) & ~(u32)(IS_TELLING | IS_RARE), traits);
        traits = pick(spelled, traits | IS_SIGN, traits);
        store(to.traits + i, traits);
        oddness += traits >> ODDNESS_SHIFT;
        count += store_chosen(to.specials + count, has_any(traits, each(SPECIAL)), counting_from(i));
    }
    found->special_count = count;
    found->oddness = (int)sum_of(oddness);
}

WIDE INLINE void find_openings(const Gate gate, int pair_worth, Survey *found) {
    const Survey to = *found;
    const Lanes shift = each(gate.shift);
    u32 count = 0;
    for (u32 i = 0; i < to.row.count; i += STEP) {
        Mask lanes = lanes_for(to.row.count - i);
        const u32 *traits = to.traits + i, *tokens = to.row.tokens + i;
        Lanes pair = (sounds_at(traits) * SOUNDS + sounds_at(traits + 1)) * PAIR_MULTIPLIER;
        Lanes triple = pair + sounds_at(traits + 2) * THIRD_MULTIPLIER;
        Lanes two = gather(gate.words, lanes, pair >> shift);
        Lanes three = gate.is_large ? gather(gate.words, lanes, triple >> shift) : two;
        Lanes worth = shifted_costs_at(traits) + shifted_costs_at(traits + 1);
        Lanes all = load(traits) | load(traits + 1) | load(traits + 2);
        Mask passes = has_bits(two, pair + units_at(tokens) * MIX_MULTIPLIER) | has_bits(three, triple) |
                      (has_bits(two, pair) & ~is_less(worth, each((u32)pair_worth << COST_SHIFT))) |
                      (has_bits(three, hash_pairs_at(tokens) + units_at(tokens + 2) * THIRD_MULTIPLIER) &
                       has_any(all, each(IS_TELLING)));
        count += store_chosen(to.openings + count, passes, counting_from(i));
    }
    found->opening_count = count;
}

WIDE static void survey_block(const SoundIndex *index, const Language *language, const Block *block,
                              Survey *found) {
    make_row(index, language, block, found);
    find_specials(language, found);
    find_openings(index->gate, least_pair_worth(index, &language->weights, found->oddness), found);
}

const WideLoops LOOPS = {tokenize_evenly, keep_kind_and_pairs, survey_block};
