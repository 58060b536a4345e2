#include "block.h"

#include "weighing.h"

typedef struct {
    u32 first, last;
} Range;

INLINE bool is_within(u32 place, Range range) { return range.first <= place && place < range.last; }

static bool record(const Block *block, u32 entry, u32 start, u32 end, u64 reasons, Vector *hits) {
    Hit hit = {.start = offset_of(block, start),
               .end = offset_of(block, end - 1) + 1,
               .entry = entry,
               .reasons = reasons};
    /* A character that folds to several tokens is still one start, with one hit for an entry. */
    bool is_shared =
        !block->is_one_to_one && ((start && block->offsets[start - 1] == hit.start) ||
                                  (start + 1 < block->count && block->offsets[start + 1] == hit.start));
    for (size_t i = hits->count; UNLIKELY(is_shared) && i-- > block->first_hit;) {
        Hit *other = (Hit *)hits->items + i;
        if (other->start != hit.start || other->entry != entry) continue;
        if (hit.end < other->end || (hit.end == other->end && reasons < other->reasons)) *other = hit;
        return true;
    }
    Hit *slot = vector_push(hits, sizeof(Hit));
    if (slot) *slot = hit;
    return slot != NULL;
}

static bool literal_hits(const Engine *engine, const LiteralIndex *index, const Block *block,
                         const Passage *passage, u32 start, Vector *hits) {
    Found storage[32];
    Vector found = VECTOR_IN(storage);
    bool is_unfinished, ok = literal_walk(index, block, start, &found, &is_unfinished);
    for (Found *each = found.items, *last = each + found.count; ok && each < last; each++) {
        Weighed weighed = {true, CERTAIN, each->end, 0};
        Entry entry;
        if (passage && engine->tables.flags[each->entry] & ENTRY_WEIGHED &&
            read_entry(&engine->tables, index->folds, engine->language, each->entry, &entry))
            weighed = weigh_literal(passage, &entry, start, each->end);
        if (weighed.is_hit) ok = record(block, each->entry, start, each->end, reasons_of(weighed), hits);
    }
    vector_free(&found);
    return ok;
}

/* Whether the entry stands here as a whole word, and so is a literal hit. */
static bool is_written_out(const Block *block, const Entry *entry, u32 start) {
    u32 index = 0;
    while (index < entry->length && start + index < block->count &&
           block->tokens[start + index] == entry->tokens[index])
        index++;
    return index == entry->length && is_word_edge(block, start) && is_word_edge(block, start + index);
}

static bool disguised_hit(const Engine *engine, const Block *block, const Passage *passage, u32 number,
                          u32 start, Vector *hits) {
    Entry entry;
    Weighed hit, wider = {0};
    read_entry(&engine->tables, engine->folded.folds, engine->language, number, &entry);
    if (is_written_out(block, &entry, start)) return true;
    if (!weigh_disguise(passage, &entry, start, &hit)) return false;
    if (!hit.is_hit) return true;
    if (start && !weigh_disguise(passage, &entry, start - 1, &wider)) return false;
    if (wider.is_hit && wider.end >= hit.end) return true;

    Found storage[32];
    Vector found = VECTOR_IN(storage);
    bool is_unfinished, ok = literal_walk(&engine->folded, block, start, &found, &is_unfinished),
                        is_literal = false;
    for (size_t i = 0; i < found.count; i++) is_literal |= ((Found *)found.items)[i].entry == number;
    vector_free(&found);
    return ok && (is_literal || record(block, number, start, hit.end, reasons_of(hit), hits));
}

static bool all_literal_hits(const Engine *engine, const LiteralIndex *index, const Block *block,
                             const Passage *passage, const u32 *starts, u32 count, Range range,
                             Vector *hits) {
    for (const u32 *start = starts; start < starts + count; start++)
        if (is_within(*start, range) && !literal_hits(engine, index, block, passage, *start, hits))
            return false;
    return true;
}

static bool find_all_candidates(const SoundIndex *sounds, const Passage *passage, Survey *found, u32 *starts,
                                Range range, Vector *candidates) {
    Search search;
    if (!suspects_find(sounds, passage, found, starts, &search, candidates)) return false;
    while (search.start_count && search.starts[search.start_count - 1] >= range.last) search.start_count--;
    for (; search.start_count && *search.starts < range.first; search.start_count--) search.starts++;
    if (search.start_count && !find_candidates(sounds, passage, &search, candidates)) return false;
    if (candidates->count) find_endings(sounds, candidates);
    return true;
}

/* Literal hits and disguises take turns, so that each works while the other's tables load. */
static bool scan_for_disguises(const Engine *engine, Workspace *space, Range range, Vector *hits) {
    const Block *block = &space->block;
    const LiteralIndex *index = &engine->folded;
    const SoundIndex *sounds = &engine->sounds;
    const Passage passage = passage_of(engine, space);
    size_t room = block->count + SPARE;
    u32 *starts = space->starts,
        count = signatures_find(&index->signatures, block, ~(u32)HAN, starts, space->scratch);
    Survey found;
    survey(sounds, engine->language, block, space->scratch, room, &found);
    count +=
        signatures_among(&index->signatures, &found.row, found.openings, found.opening_count, starts + count);
    for (u32 i = 0; i < count; i++) literal_prefetch(index, block, starts[i]);

    Candidate storage[64];
    Vector candidates = VECTOR_IN(storage);
    bool ok = find_all_candidates(sounds, &passage, &found, space->scratch + SURVEY_ARRAYS * room, range,
                                  &candidates) &&
              all_literal_hits(engine, index, block, &passage, starts, count, range, hits);
    for (Candidate *each = candidates.items, *end = each + candidates.count; each < end; each++)
        for (u32 link = is_within(each->start, range) ? each->ending : 0; ok && link;
             link = sounds->endings[link].next)
            ok = disguised_hit(engine, block, &passage, sounds->endings[link].entry, each->start, hits);
    vector_free(&candidates);
    return ok;
}

bool scan_block(const Engine *engine, const LiteralIndex *index, Workspace *space, u32 first, u32 last,
                Vector *hits) {
    const Block *block = &space->block;
    space->block.first_hit = hits->count;
    if (index->folds && engine->sounds.has_entries)
        return scan_for_disguises(engine, space, (Range){first, last}, hits);
    u32 count = signatures_find(&index->signatures, block, ~0u, space->starts, space->scratch);
    if (!count) return true;
    for (u32 i = 0; i < count; i++) literal_prefetch(index, block, space->starts[i]);
    bool weighs = engine->language && index->folds;
    Passage passage = weighs ? passage_of(engine, space) : (Passage){0};
    return all_literal_hits(engine, index, block, weighs ? &passage : NULL, space->starts, count,
                            (Range){first, last}, hits);
}
