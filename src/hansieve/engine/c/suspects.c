#include "suspects.h"

#include "specials.h"

INLINE void prefetch_opening(const SoundIndex *index, const Survey *found, u32 at) {
    PREFETCH(filter_word(index->paths, usual_path(found->traits + at, 2)));
    PREFETCH(filter_word(index->paths, usual_path(found->traits + at, OPENING)));
}

/* The gate is in the cache and the finer filter seldom is, so the gate is asked again first. */
INLINE bool may_hold_look_alike(const SoundIndex *index, const u32 *traits, const Token *tokens) {
    u32 units[OPENING] = {unit_of(tokens[0]), unit_of(tokens[1]), unit_of(tokens[2])};
    u32 word =
        *triple_word(index->gate, gate_pair(sound_of(traits[0]), sound_of(traits[1])), sound_of(traits[2]));
    return passes_as_look_alike(word, traits, units) &&
           filter_has(index->look_alikes, hash_three(units[0], units[1], units[2]));
}

/* Something special among the first three characters has its own turn. */
INLINE void try_opening(Finder *finder, u32 at) {
    const Weights *weights = &finder->passage->language->weights;
    const u32 *traits = finder->found->traits + at, *tokens = finder->found->row.tokens + at;
    u32 start = finder->found->row.places[at], unsure = UNSURE | IS_TELLING;
    take_ends(finder, start, usual_path(traits, 2),
              usual_surplus(weights, traits, 2) - weights->cheapest_swap, at, at + 2);
    u64 path = usual_path(traits, OPENING);
    bool is_left = may_hold_look_alike(finder->index, traits, tokens);
    if (filter_has(finder->index->paths, path) && at + OPENING <= finder->found->row.count)
        is_left |=
            !run_on(finder, start, path, usual_surplus(weights, traits, OPENING) - weights->cheapest_swap, at,
                    at + OPENING, unsure, unsure);
    if (is_left) leave(finder, at, 0);
}

static int compare_places(const void *left, const void *right) {
    return (*(const u32 *)left > *(const u32 *)right) - (*(const u32 *)left < *(const u32 *)right);
}

bool suspects_find(const SoundIndex *index, const Passage *passage, Survey *found, u32 *starts,
                   Search *search, Vector *candidates) {
    Finder finder = {index, passage, found, starts, 0, candidates, true};
    for (u32 i = 0; i < found->special_count; i++)
        PREFETCH(passage->language->facts +
                 passage->language->rows[tabled(unit_of(found->row.tokens[found->specials[i]]))]);
    for (u32 i = 0; i < found->opening_count; i++) prefetch_opening(index, found, found->openings[i]);
    try_signs(&finder);
    for (u32 i = 0; i < found->special_count; i++) try_character(&finder, found->specials[i]);
    for (u32 i = 0; i < found->opening_count; i++) try_opening(&finder, found->openings[i]);
    Vector left = {starts, finder.start_count, finder.start_count, false};
    if (left.count > 1) vector_sort_unique(&left, sizeof(u32), compare_places);
    *search = (Search){starts, (u32)left.count, passage->text.count, true, found->oddness, 0};
    return finder.ok;
}
