#include "prefilter/classify.h"

#include "prefilter/simd.h"

/* A character's traits inside an everyday word. */
INLINE u32 as_everyday(const Bounds *bounds, u32 traits) {
    return (u32)MIN(cost_of(traits), bounds->most_everyday_worth) << COST_SHIFT |
           (traits & ((1 << COST_SHIFT) - 1) & ~(u32)(IS_UNCOMMON | IS_RARE));
}

/* Gathers the Han characters into the row, and notes the other tokens that may be stand-ins. */
static void make_row(const SoundIndex *index, const Language *language, const Block *block,
                     Classified *classified) {
    u32 count = 0, wanted = non_han_traits(index);
    for (u32 place = 0, end = block->count; place < end; place++) {
        Token token = block->tokens[place];
        u32 traits = traits_of(language, unit_of(token)), is_han = kind_of(token) == HAN;
        classified->row.tokens[count] = token;
        classified->row.places[count] = place;
        classified->traits[count] = traits;
        count += is_han;
        if (UNLIKELY(traits & wanted & (is_han - 1)) && is_word_edge(block, place)) {
            classified->han_after[classified->non_han_count] = count;
            classified->non_han[classified->non_han_count++] = place;
        }
    }
    end_row(classified, count);
}

/* Looks up each pair of neighbours: it may be part of an everyday word, or start a spelling. */
static void find_stand_ins(const Language *language, const Bounds *bounds, Classified *classified) {
    const Row row = classified->row;
    bool joins_previous = false;
    u32 count = 0;
    int oddness = 0;
    for (u32 i = 0; i < row.count; i++) {
        u32 first = unit_of(row.tokens[i]), second = unit_of(row.tokens[i + 1]);
        bool joins_next = (row.places[i + 1] == row.places[i] + 1) & is_common_pair(language, first, second);
        u32 everyday = 0u - (joins_previous | joins_next), traits = classified->traits[i];
        traits = (as_everyday(bounds, traits) & everyday) | (traits & ~everyday);
        classified->traits[i] = traits |= STARTS_SPELLING * is_spelled_pair(language, first, second);
        classified->stand_ins[count] = i;
        count += (traits & STAND_IN) != 0;
        oddness += oddness_of(traits);
        joins_previous = joins_next;
    }
    classified->stand_in_count = count;
    classified->oddness = oddness;
}

static void find_openings(const OpeningFilter filter, int pair_worth, Classified *classified) {
    u32 count = 0;
    for (u32 i = 0, end = classified->row.count; i < end; i++) {
        const u32 *traits = classified->traits + i, *tokens = classified->row.tokens + i;
        u32 pair = hash_two_sounds(sound_of(traits[0]), sound_of(traits[1])), third = sound_of(traits[2]);
        u32 two = ~*pair_word(filter, pair), three = ~*triple_word(filter, pair, third);
        u32 units[OPENING] = {unit_of(tokens[0]), unit_of(tokens[1]), unit_of(tokens[2])};
        classified->openings[count] = i;
        count += !(two & short_entry_bits(pair, units[0])) | !(three & three_sounds_bits(pair, third)) |
                 (!(two & two_sounds_bits(pair)) & (cost_of(traits[0]) + cost_of(traits[1]) >= pair_worth)) |
                 passes_as_look_alike(~three, traits, units);
    }
    classified->opening_count = count;
}

void classify(const SoundIndex *index, const Language *language, const Block *block, u32 *scratch,
              size_t room, Classified *classified) {
    classified->row.tokens = scratch;
    classified->row.places = scratch + room;
    classified->openings = scratch + 2 * room;
    classified->stand_ins = scratch + 3 * room;
    classified->non_han = scratch + 4 * room;
    classified->han_after = scratch + 5 * room;
    classified->traits = scratch + 6 * room + MARGIN;
    classified->non_han_count = 0;
    if (block->simd) {
        block->simd->classify(index, language, block, classified);
        return;
    }
    make_row(index, language, block, classified);
    find_stand_ins(language, index->bounds, classified);
    find_openings(index->opening_filter, least_pair_worth(index, classified->oddness), classified);
}
