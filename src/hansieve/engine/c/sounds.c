#include "sounds.h"

INLINE u32 short_hash(u64 path) { return (u32)(path >> 16) | 1; }
INLINE Ending *home_of(const SoundIndex *index, u64 path) {
    return index->endings + 1 + ((path >> 32) * index->slot_count >> 32);
}

/* The path's slot, or the empty one where it belongs. */
INLINE Ending *slot_of(const SoundIndex *index, u64 path) {
    Ending *slot = home_of(index, path);
    while (slot->hash && slot->hash != short_hash(path))
        if (slot++ == index->endings + index->slot_count) slot = index->endings + 1;
    return slot;
}

bool add_candidate(const SoundIndex *index, u32 start, u64 path, Vector *candidates) {
    PREFETCH(home_of(index, path));
    Candidate *slot = vector_push(candidates, sizeof(Candidate));
    if (slot) *slot = (Candidate){path, start, 0};
    return slot != NULL;
}

static int compare_candidates(const void *left, const void *right) {
    const Candidate *a = left, *b = right;
    if (a->start != b->start) return a->start < b->start ? -1 : 1;
    return (a->path > b->path) - (a->path < b->path);
}

void find_endings(const SoundIndex *index, Vector *candidates) {
    const Tables *tables = index->tables;
    if (candidates->count > 1) vector_sort_unique(candidates, sizeof(Candidate), compare_candidates);
    for (Candidate *each = candidates->items, *end = each + candidates->count; each < end; each++) {
        const Ending *ending = slot_of(index, each->path);
        if (!ending->hash) continue;
        each->ending = (u32)(ending - index->endings);
        PREFETCH(tables->units + ending->first_unit);
        PREFETCH(tables->readings + ending->first_unit);
        PREFETCH(tables->gaps + ending->first_unit);
        PREFETCH(tables->bounds + ending->entry);
        PREFETCH(index->endings + ending->next);
    }
}

/* An entry that is being added, with the key of each unit as usually read. */
typedef struct {
    Entry entry; /* of length 0 if it cannot be disguised */
    u32 keys[LONGEST_DISGUISED_ENTRY];
    u32 unusual; /* a bit for each unit that has another sound in this entry */
    u32 kinds;
} Keyed;

static void read_keys(const Language *language, Keyed *keyed) {
    const Entry *entry = &keyed->entry;
    keyed->unusual = keyed->kinds = 0;
    for (u32 i = 0; i < entry->length; i++) {
        u32 unit = unit_of(entry->tokens[i]), traits = traits_of(language, unit);
        keyed->keys[i] = key_of(unit, traits);
        keyed->unusual |= (u32)(entry->readings[i] >> SOUND_SHIFT != sound_of(traits)) << i;
        keyed->kinds |= kind_of(entry->tokens[i]);
    }
    if (entry->length < 2 || keyed->kinds & ~(u32)(HAN | LATIN | DIGIT)) keyed->entry.length = 0;
}

static void prefetch_paths(const SoundIndex *index, const Language *language, const Keyed *keyed) {
    if (!keyed->entry.length) return;
    u64 path = ROOT_PATH;
    for (u32 i = 0; i < keyed->entry.length; i++) {
        path = hash_next(path, keyed->keys[i]);
        PREFETCH(filter_word(index->paths, path));
        PREFETCH(language->facts + language->rows[tabled(unit_of(keyed->entry.tokens[i]))]);
    }
    PREFETCH(home_of(index, path));
    u32 pair = gate_pair(keyed->keys[0], keyed->keys[1]);
    PREFETCH(keyed->entry.length > 2 ? triple_word(index->gate, pair, keyed->keys[2])
                                     : pair_word(index->gate, pair));
}

/* `choice` picks the units that have their unusual sound on a path. */
INLINE u32 key_at(const Keyed *keyed, u32 choice, u32 index) {
    u32 sound = keyed->entry.readings[index] >> SOUND_SHIFT;
    return choice >> index & 1 && sound ? sound : keyed->keys[index];
}

static void add_path(SoundIndex *index, const Keyed *keyed, u32 choice, u32 number) {
    const Entry *entry = &keyed->entry;
    u64 path = ROOT_PATH;
    for (u32 i = 0; i < entry->length; i++) {
        if (i && kind_of(entry->tokens[i]) != HAN) filter_mark(index->paths, path, TO_LETTER);
        else if (i && kind_of(entry->tokens[i - 1]) == LATIN) filter_mark(index->paths, path, LETTER_TO_HAN);
        filter_add(index->paths, path = hash_next(path, key_at(keyed, choice, i)));
    }
    u32 pair = gate_pair(key_at(keyed, choice, 0), key_at(keyed, choice, 1));
    if (entry->length == 2) {
        *pair_word(index->gate, pair) |= two_sounds_bits(pair);
    } else {
        u32 third = key_at(keyed, choice, 2);
        *triple_word(index->gate, pair, third) |= three_sounds_bits(pair, third);
    }
    filter_mark(index->paths, path, ENDS);
    if (entry->is_aggressive || keyed->kinds != HAN) filter_mark(index->paths, path, ENDS_UNBOUNDED);
    Ending *slot = slot_of(index, path);
    u32 next = slot->hash ? index->slot_count + ++index->other_count : 0;
    if (next) index->endings[next] = *slot;
    *slot = (Ending){short_hash(path), number, index->tables->bounds[number], next};
}

typedef struct {
    u32 *gate_word, gate_bits;
    u64 hash;
} LookAlike;

enum { BACKLOG = 64 };

/* Those that wait to be written until their words have come into the cache. */
typedef struct {
    LookAlike items[BACKLOG];
    u32 count;
} Backlog;

static void write_backlog(SoundIndex *index, Backlog *backlog) {
    for (u32 i = 0; i < backlog->count; i++) {
        *backlog->items[i].gate_word |= backlog->items[i].gate_bits;
        filter_add(index->look_alikes, backlog->items[i].hash);
    }
    backlog->count = 0;
}

static void add_look_alikes(SoundIndex *index, const Language *language, const Entry *entry,
                            Backlog *backlog) {
    for (u32 at = 0; at < OPENING; at++) {
        u32 units[OPENING], sounds[OPENING];
        for (u32 i = 0; i < OPENING; i++)
            sounds[i] = sound_of(traits_of(language, units[i] = unit_of(entry->tokens[i])));
        Facts facts = facts_of(language, units[at]);
        for (const u32 *likeness = facts.likenesses; likeness < facts.end && *likeness & MUTUAL; likeness++) {
            u32 traits = traits_of(language, units[at] = *likeness >> 16);
            /* A rare character has leads of its own, and the commonest are never look-alikes. */
            if ((traits & (IS_TELLING | IS_RARE)) != IS_TELLING) continue;
            sounds[at] = sound_of(traits);
            if (backlog->count == BACKLOG) write_backlog(index, backlog);
            LookAlike alike = {triple_word(index->gate, gate_pair(sounds[0], sounds[1]), sounds[2]),
                               look_alike_bits(units), hash_three(units[0], units[1], units[2])};
            PREFETCH(alike.gate_word);
            PREFETCH(filter_word(index->look_alikes, alike.hash));
            backlog->items[backlog->count++] = alike;
        }
    }
}

static void add_signature(Gate gate, const Language *language, Signature signature) {
    if (kind_of(signature.tokens[0]) != HAN) return;
    u32 sounds[LONGEST_SIGNATURE], unit = unit_of(signature.tokens[0]);
    for (u32 i = 0; i < LONGEST_SIGNATURE; i++)
        sounds[i] = sound_of(traits_of(language, unit_of(signature.tokens[i])));
    u32 pair = gate_pair(sounds[0], sounds[1]);
    if (signature.length == 3) *triple_word(gate, pair, sounds[2]) |= three_sounds_bits(pair, sounds[2]);
    if (signature.length == 2) *pair_word(gate, pair) |= short_entry_bits(pair, unit);
    for (u32 second = 0; signature.length == 1 && second < SOUNDS; second++) {
        pair = gate_pair(sounds[0], second);
        *pair_word(gate, pair) |= short_entry_bits(pair, unit);
    }
}

static void add_entry(SoundIndex *index, const Language *language, const Keyed *keyed, u32 number,
                      Backlog *backlog) {
    for (u32 choice = keyed->unusual;; choice = (choice - 1) & keyed->unusual) {
        add_path(index, keyed, choice, number);
        if (!choice) break;
    }
    if (has_han_opening(&keyed->entry)) add_look_alikes(index, language, &keyed->entry, backlog);
    index->has_entries = true;
    index->has_han |= kind_of(keyed->entry.tokens[0]) == HAN;
    index->has_letters |= keyed->kinds != HAN;
    index->is_aggressive |= keyed->entry.is_aggressive;
}

static size_t most_paths(const Tables *tables) {
    size_t paths = 0;
    for (u32 entry = 0; entry < tables->entry_count; entry++) {
        u32 unusual = 0;
        for (u32 place = tables->bounds[entry]; place < tables->bounds[entry + 1]; place++)
            unusual += tables->readings[place] != 0;
        paths += (size_t)1 << MIN(unusual, MOST_UNUSUAL_READINGS);
    }
    return paths;
}

bool sounds_init(SoundIndex *index, const Tables *tables, const Folds *folds, const Language *language) {
    size_t units = tables->bounds[tables->entry_count], paths = most_paths(tables);
    if (paths > UINT32_MAX / 4) return false;
    index->tables = tables;
    index->slot_count = (u32)(paths + paths / 3 + 16);
    index->endings = allocate_table(1 + index->slot_count + paths, sizeof(Ending));
    if (!index->endings || !filter_init(&index->paths, units + paths) ||
        !filter_init(&index->look_alikes, units) || !gate_init(&index->gate, tables->entry_count))
        return false;
    Keyed coming[LOOK_AHEAD];
    Backlog backlog;
    backlog.count = 0;
    for (u32 number = 0; number < tables->entry_count + LOOK_AHEAD; number++) {
        Keyed *keyed = &coming[number % LOOK_AHEAD];
        if (number >= LOOK_AHEAD && keyed->entry.length)
            add_entry(index, language, keyed, number - LOOK_AHEAD, &backlog);
        if (number >= tables->entry_count || !(tables->flags[number] & ENTRY_WEIGHED) ||
            !read_entry(tables, folds, language, number, &keyed->entry))
            keyed->entry.length = 0;
        read_keys(language, keyed);
        prefetch_paths(index, language, keyed);
        /* The first path of a long Han entry opens the gate for its signature too. */
        bool is_covered = keyed->entry.length >= OPENING && keyed->kinds == HAN &&
                          (keyed->keys[0] | keyed->keys[1] | keyed->keys[2]) < SOUNDS;
        if (!is_covered && number < tables->entry_count && belongs(tables, folds, number))
            add_signature(index->gate, language, signature_of(tables, folds, number));
    }
    write_backlog(index, &backlog);
    return true;
}

void sounds_free(SoundIndex *index) {
    free(index->gate.words);
    free(index->paths.words);
    free(index->look_alikes.words);
    free(index->endings);
}
