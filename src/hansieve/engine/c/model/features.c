#include "model/features.h"

enum { SYMBOL = 1, PAIR = 2, SOUND_PAIR = 3 };
enum { IN_RUN = LATIN | DIGIT, LONGEST_JOINT = 3, SHORT_RUN = 4, LONG_RUN = 24, RECENT = 64 };

typedef struct {
    u32 key, sound, start, end;
    bool is_opaque;
} Symbol;

typedef struct {
    Vector *features;
    u32 recent[RECENT];
    bool
        was_seen[2048]; /* by a key's low bits; it spares most features of a message the search of `recent` */
    bool has_failed;
} Collector;

static u32 mixed(u32 key, u32 value) {
    key = (key * 0x85EBCA6Bu + value) * 0x9E3779B1u;
    return key ^ key >> 15;
}

static void collect(Collector *collector, Feature feature) {
    size_t count = collector->features->count;
    bool *may_be_recent = &collector->was_seen[feature.key % sizeof collector->was_seen];
    u32 is_recent = 0; /* found without a branch, so that the compiler can use SIMD */
    if (*may_be_recent)
        for (size_t i = 0; i < MIN(count, RECENT); i++) is_recent |= collector->recent[i] == feature.key;
    if (is_recent) return;
    *may_be_recent = true;
    collector->recent[count % RECENT] = feature.key;
    Feature *last = vector_push(collector->features, sizeof(Feature));
    if (last) *last = feature;
    else collector->has_failed = true;
}

/* The symbol that starts at `*place`, which is moved past it. */
static Symbol read_symbol(const Block *block, const u32 *traits, u32 *place) {
    u32 first = *place, stop = first + 1, unit = unit_of(block->tokens[first]);
    u32 kinds = kind_of(block->tokens[first]), key = mixed(SYMBOL, unit), length = 1;
    u32 sound = kinds == HAN && unit < TABLED ? sound_of(traits[unit]) : 0;
    for (u32 next = stop; kinds & IN_RUN && next < block->count; next++) {
        Token token = block->tokens[next];
        if (kind_of(token) & IN_RUN) {
            key = mixed(key, unit_of(token));
            kinds |= kind_of(token);
            length++;
            stop = next + 1;
        } else if (kind_of(token) != NOISE || unit_of(token) == ',' || next - stop >= LONGEST_JOINT) {
            break;
        }
    }
    bool is_opaque = length > LONG_RUN;
    if (kinds & DIGIT && !is_opaque) sound = SOUNDS + 2u * (kinds == IN_RUN) + (length > SHORT_RUN);
    *place = stop;
    return (Symbol){key, sound, (u32)offset_of(block, first), (u32)offset_of(block, stop - 1) + 1, is_opaque};
}

static void collect_all(Collector *collector, const Block *block, const u32 *traits, const Vector *marks) {
    const Mark *mark = marks->items, *marks_end = mark + marks->count;
    Symbol last = {0}, second_last = {0};
    for (u32 next = 0, place = 0, pair = 0; next < block->count;) {
        u32 kind = kind_of(block->tokens[next]);
        Symbol symbol = read_symbol(block, traits, &next);
        if (kind == SPACE) continue;
        u32 end = symbol.end;
        collect(collector, (Feature){symbol.key, place - (place && kind == NOISE), symbol.start, end, 1});
        if (kind == NOISE) continue;
        if (place > 1)
            collect(collector, (Feature){mixed(pair, symbol.key), place, second_last.start, end, 3});
        if (place > 0) {
            pair = mixed(mixed(PAIR, last.key), symbol.key);
            collect(collector, (Feature){pair, place, last.start, end, 2});
            u32 least = MIN(last.sound, symbol.sound),
                key = mixed(mixed(SOUND_PAIR, last.sound), symbol.sound);
            if (least && least < SOUNDS) collect(collector, (Feature){key, place, last.start, end, 2});
        }
        for (; mark < marks_end && mark->end <= end; mark++)
            if (!symbol.is_opaque) collect(collector, (Feature){mark->key, place, mark->start, mark->end, 2});
        place++;
        second_last = last;
        last = symbol;
    }
}

bool find_features(const Folds *folds, const u32 *traits, const Text *text, const Vector *marks,
                   Vector *features) {
    u32 capacity = (u32)text->length * LONGEST_EXPANSION;
    Block block = {.capacity = capacity,
                   .tokens = malloc((capacity + LANES) * sizeof(Token)),
                   .offsets = malloc((capacity + LANES) * sizeof(size_t))};
    Collector collector = {.features = features, .has_failed = !block.tokens || !block.offsets};
    if (!collector.has_failed) {
        tokenize(folds, text, 0, &block);
        collect_all(&collector, &block, traits, marks);
    }
    free(block.tokens);
    free(block.offsets);
    return !collector.has_failed;
}
