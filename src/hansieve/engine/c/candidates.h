/* Which entries could be disguised at a place: candidates.py, for all starts in one pass. */
#ifndef HANSIEVE_CANDIDATES_H
#define HANSIEVE_CANDIDATES_H

#include "sounds.h"

typedef struct {
    const u32 *starts; /* in order */
    u32 start_count;
    u32 horizon; /* walks end here */
    bool is_final; /* whether the text is all there, so that too little evidence rules a candidate out */
    int oddness; /* then no hit has more */
    u32 unfinished; /* comes back as the first start whose walk got to the horizon, or else the horizon */
} Search;

/* Appends to `candidates`. Returns false when memory runs out. */
bool find_candidates(const SoundIndex *index, const Passage *passage, Search *search, Vector *candidates);

/* Those of a text's leads that can be taken, at an entry's start or else after it. */
INLINE Leads usable_leads(const SoundIndex *index, const Passage *passage, u32 start, Spelled spelled,
                          bool is_first) {
    LeadGroup last = !index->has_letters ? HAN_LEADS : is_first ? LETTER_LEADS : INNER_LEADS;
    bool is_han_barred = is_part_of_number(passage->text, start, spelled.end) ||
                         (is_first && is_in_run(passage->text, start, index->is_aggressive) &&
                          !is_syllable_or_word(spelled, start));
    return (Leads){is_han_barred ? end_of_leads(spelled.row, HAN_LEADS) : spelled.row + 1,
                   end_of_leads(spelled.row, last)};
}

#endif
