/* Follows paths along the row of a survey, reading each character as usual. A part of suspects.c. */
#ifndef HANSIEVE_RUNS_H
#define HANSIEVE_RUNS_H

#include "candidates.h"
#include "survey.h"

enum { UNSURE = SPECIAL | FOLLOWS_SIGN };

typedef struct {
    const SoundIndex *index;
    const Passage *passage;
    Survey *found;
    u32 *starts, start_count; /* those left to the general walk */
    Vector *candidates;
    bool ok;
} Finder;

INLINE u64 usual_path(const u32 *traits, u32 count) {
    u64 path = ROOT_PATH;
    for (u32 i = 0; i < count; i++) path = hash_next(path, sound_of(traits[i]));
    return path;
}

INLINE int usual_surplus(const Weights *weights, const u32 *traits, u32 count) {
    int surplus = 0;
    for (u32 i = 0; i < count; i++) surplus += cost_of(traits[i]) - weights->listed_character;
    return surplus;
}

/* Leaves the character `back` before `at` to the general walk. */
void leave(Finder *finder, u32 at, u32 back);

/* A little more than oddness_around gives for the characters from `first` to `next`. */
int oddness_near(const Survey *found, u32 first, u32 next);

/* Adds the entries that end on a path, which covers the row from `first` to `next`, if they could be hits. */
INLINE void take_ends(Finder *finder, u32 start, u64 path, int surplus, u32 first, u32 next) {
    const Weights *weights = &finder->passage->language->weights;
    const Filter paths = finder->index->paths;
    if (!(filter_has_mark(paths, path, ENDS_UNBOUNDED) |
          (filter_has_mark(paths, path, ENDS) & is_enough(weights, surplus, finder->found->oddness))))
        return;
    if (filter_has_mark(paths, path, ENDS_UNBOUNDED) || is_enough(weights, surplus, 0) ||
        is_enough(weights, surplus, oddness_near(finder->found, first, next)))
        finder->ok &= add_candidate(finder->index, start, path, finder->candidates);
}

/* Goes on along a path with the characters from `next`, each read as usual. Returns false if it comes to one
   with a trait of `unsure`, or later of `later_unsure`. */
bool run_on(Finder *finder, u32 start, u64 path, int surplus, u32 first, u32 next, u32 unsure,
            u32 later_unsure);

#endif
