#include "survey.h"

#include "wide.h"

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
    if (block->wide) {
        block->wide->survey(index, language, block, found);
        return;
    }
    make_row(index, language, block, found);
    find_specials(language, found);
    find_openings(index->gate, least_pair_worth(index, &language->weights, found->oddness), found);
}
