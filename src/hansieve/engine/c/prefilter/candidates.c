#include "prefilter/candidates.h"

#include "prefilter/stand_ins.h"

INLINE void prefetch_opening(const SoundIndex *index, const Classified *classified, u32 at) {
    PREFETCH(bloom_word(index->paths, usual_path(classified->traits + at, 2)));
    PREFETCH(bloom_word(index->paths, usual_path(classified->traits + at, OPENING)));
}

/* The opening filter is in the cache and `look_alikes` seldom is, so the first is asked again. */
INLINE bool may_hold_look_alike(const SoundIndex *index, const u32 *traits, const Token *tokens) {
    u32 units[OPENING] = {unit_of(tokens[0]), unit_of(tokens[1]), unit_of(tokens[2])};
    u32 word = *triple_word(index->opening_filter, hash_two_sounds(sound_of(traits[0]), sound_of(traits[1])),
                            sound_of(traits[2]));
    return passes_as_look_alike(word, traits, units) &&
           bloom_has(index->look_alikes, hash_three(units[0], units[1], units[2]));
}

/* Tries the characters from number `at` by their usual sounds. To be a disguise, at least one must differ
   from the entry's, which has a price. A stand-in among the first three is left to stand_ins.c. */
INLINE void try_opening(Search *search, u32 at) {
    const Bounds *bounds = search->passage->bounds;
    const u32 *traits = search->classified->traits + at, *tokens = search->classified->row.tokens + at;
    u32 start = search->classified->row.places[at], unsure = UNSURE | IS_UNCOMMON;
    add_path_ends(search, start, usual_path(traits, 2),
                  usual_surplus(bounds, traits, 2) - bounds->least_swap_price, at, at + 2);
    u64 path = usual_path(traits, OPENING);
    bool needs_walk = may_hold_look_alike(search->index, traits, tokens);
    if (bloom_has(search->index->paths, path) && at + OPENING <= search->classified->row.count)
        needs_walk |= !follow_usual_sounds(search, start, path,
                                           usual_surplus(bounds, traits, OPENING) - bounds->least_swap_price,
                                           at, at + OPENING, unsure, unsure);
    if (needs_walk) defer_to_walk(search, at, 0);
}

static int compare_places(const void *left, const void *right) {
    return (*(const u32 *)left > *(const u32 *)right) - (*(const u32 *)left < *(const u32 *)right);
}

bool find_candidates(const SoundIndex *index, const Passage *passage, Classified *classified, u32 *starts,
                     WalkPlan *plan, Vector *candidates) {
    Search search = {index, passage, classified, starts, 0, candidates, true};
    for (u32 i = 0; i < classified->stand_in_count; i++)
        PREFETCH(passage->language->facts +
                 passage->language->rows[tabled(unit_of(classified->row.tokens[classified->stand_ins[i]]))]);
    for (u32 i = 0; i < classified->opening_count; i++)
        prefetch_opening(index, classified, classified->openings[i]);
    try_all_non_han(&search);
    for (u32 i = 0; i < classified->stand_in_count; i++) try_character(&search, classified->stand_ins[i]);
    for (u32 i = 0; i < classified->opening_count; i++) try_opening(&search, classified->openings[i]);
    Vector deferred = {starts, search.start_count, search.start_count, false};
    if (deferred.count > 1) vector_sort_unique(&deferred, sizeof(u32), compare_places);
    *plan = (WalkPlan){starts, (u32)deferred.count, passage->text.count, true, classified->oddness, 0};
    return search.ok;
}
