#include "runs.h"

void leave(Finder *finder, u32 at, u32 back) {
    if (back > at || finder->found->traits[at - back] & IS_TAKEN) return;
    finder->found->traits[at - back] |= IS_TAKEN;
    finder->starts[finder->start_count++] = finder->found->row.places[at - back];
}

int oddness_near(const Survey *found, u32 first, u32 next) {
    int total = 0;
    for (u32 i = first - MIN(first, NEIGHBOURHOOD); i < first; i++) total += oddness_of(found->traits[i]);
    for (u32 i = next; i < MIN(next + NEIGHBOURHOOD, found->row.count); i++)
        total += oddness_of(found->traits[i]);
    return total;
}

bool run_on(Finder *finder, u32 start, u64 path, int surplus, u32 first, u32 next, u32 unsure,
            u32 later_unsure) {
    const Survey *found = finder->found;
    for (u32 last = MIN(found->row.count, next + LONGEST_DISGUISED_ENTRY);
         filter_has(finder->index->paths, path); next++) {
        take_ends(finder, start, path, surplus, first, next);
        if (found->traits[next] & unsure) return false;
        if (next == last) break;
        path = hash_next(path, sound_of(found->traits[next]));
        surplus += usual_surplus(&finder->passage->language->weights, found->traits + next, 1);
        unsure = later_unsure;
    }
    return true;
}
