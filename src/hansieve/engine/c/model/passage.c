#include "model/passage.h"

#include "prefilter/spelling_hints.h"

/* The hash of the letters from `start`, and their end. A word too long for the dictionary is cut short. */
INLINE u64 hash_word(Tokens text, u32 start, u32 *end) {
    u64 hash = 0;
    for (*end = start;
         *end < MIN(text.count, start + LONGEST_WORD + 1) && kind_of(text.tokens[*end]) == LATIN; ++*end)
        hash = lexicon_extend(hash, unit_of(text.tokens[*end]));
    return hash;
}

void prefetch_word(const Passage *passage, u32 start) {
    u32 end;
    u64 hash = hash_word(passage->text, start, &end);
    const Lexicon *words = &passage->language->words, *spelled = &passage->language->spelled;
    PREFETCH(&words->slots[lexicon_home(words, hash)]);
    if (passage->has_letters) PREFETCH(&spelled->slots[lexicon_home(spelled, hash)]);
}

static int find_word_cost(const Passage *passage, u32 place) {
    u32 start = place, end;
    while (!is_edge_in(passage->text, start) && place - start < LONGEST_WORD) start--;
    u64 hash = hash_word(passage->text, start, &end);
    int cost = latin_word_cost(passage->language, passage->text, start, end, hash);
    memset(passage->everyday + start, COST_IS_KNOWN | cost, end - start);
    return cost;
}

int find_everyday_cost(const Passage *passage, u32 place) {
    const Language *language = passage->language;
    Tokens text = passage->text;
    u32 kind = kind_of(text.tokens[place]), unit = unit_of(text.tokens[place]);
    if (kind == LATIN) return find_word_cost(passage, place);
    bool everyday = kind == HAN && ((place > 0 && kind_of(text.tokens[place - 1]) == HAN &&
                                     is_common_pair(language, unit_of(text.tokens[place - 1]), unit)) ||
                                    (place + 1 < text.count && kind_of(text.tokens[place + 1]) == HAN &&
                                     is_common_pair(language, unit, unit_of(text.tokens[place + 1]))));
    passage->everyday[place] = COST_IS_KNOWN | everyday;
    return everyday;
}

int worth_at(const Passage *passage, u32 place) {
    const Weights *weights = &passage->language->weights;
    u32 kind = kind_of(passage->text.tokens[place]), end;
    if (kind == DIGIT) return is_edge_in(passage->text, place) ? weights->number : 0;
    if (kind == LATIN) {
        int known = everyday_cost(passage, place), is_first = is_edge_in(passage->text, place);
        return known ? known * is_first : weights->unknown_word * is_first + weights->unknown_letter;
    }
    int cost = single_cost(passage->language, passage->text, place, &end);
    return kind == HAN && cost > weights->everyday_character && is_everyday(passage, place)
               ? weights->everyday_character
               : cost;
}

static int oddness_between(const Passage *passage, u32 start, u32 end) {
    const Language *language = passage->language;
    const Token *tokens = passage->text.tokens;
    int total = 0;
    for (u32 place = start; place < end; place++) {
        int oddness = oddness_of(traits_of(language, unit_of(tokens[place])));
        if (oddness && !is_everyday(passage, place) &&
            !(place && starts_word(language, tokens + place - 1)) &&
            !(place + 1 < passage->text.count && starts_word(language, tokens + place)))
            total += oddness;
    }
    return total;
}

int oddness_around(const Passage *passage, u32 start, u32 end) {
    int total = oddness_between(passage, start - MIN(start, NEIGHBOURHOOD), start) +
                oddness_between(passage, end, MIN(end + NEIGHBOURHOOD, passage->text.count));
    return MIN(total, passage->language->weights.most_oddness);
}

/* Whether a keyboard symbol is one of many in a row, which could otherwise be read as any word. */
static bool is_in_ruled_line(Tokens text, u32 place) {
    u32 start = place, end = place + 1;
    while (start && kind_of(text.tokens[start - 1]) == NOISE && end - start <= LONGEST_SYMBOLS) start--;
    while (end < text.count && kind_of(text.tokens[end]) == NOISE && end - start <= LONGEST_SYMBOLS) end++;
    return unit_of(text.tokens[place]) < 128 && end - start > LONGEST_SYMBOLS;
}

u32 find_spellings(const Passage *passage, u32 start, Spelled spelled[LONGEST_WORD]) {
    const Language *language = passage->language;
    Tokens text = passage->text;
    const bool uses_hints = passage->bounds != NULL;
    if (uses_hints && !may_start_spelling(language, text, start)) return 0;
    if (kind_of(text.tokens[start]) == NOISE && is_in_ruled_line(text, start)) return 0;
    bool in_word = kind_of(text.tokens[start]) == LATIN && is_everyday(passage, start);
    if (uses_hints && in_word && !is_edge_in(text, start)) return 0;
    int gap_factor = kind_of(text.tokens[start]) == HAN ? 1 : language->weights.spelled_gap;
    u32 count = 0;
    u64 hash = 0;
    int gaps = 0;
    for (u32 place = start; place < text.count && count < LONGEST_WORD;) {
        Token token = text.tokens[place];
        hash = lexicon_extend(hash, unit_of(token));
        if (uses_hints && in_word && !is_edge_in(text, place + 1)) {
            place++; /* no spelling can end inside an English word */
            continue;
        }
        if (uses_hints && place == start && !may_be_spelling_alone(language, token)) {
            place = skip_noise(language, text, place + 1, &gaps);
            continue;
        }
        if (uses_hints && !(in_word && passage->has_letters) && !has_spelled_hint(language, hash)) break;
        size_t slot = lexicon_find(&language->spelled, hash);
        u32 found = language->spelled.slots[slot], end = place + 1;
        int price = gaps * gap_factor;
        in_word |= kind_of(token) == LATIN && is_everyday(passage, place);
        if (found & SLOT_VALUE && (!in_word || (!price && is_edge_in(text, start) && is_edge_in(text, end))))
            spelled[count++] = (Spelled){language->spellings + language->spelling_starts[slot], end, price};
        if (!(found & HAS_LONGER)) break;
        place = kind_of(token) < NOISE ? skip_noise(language, text, end, &gaps) : end;
        if (uses_hints && in_word && gaps * gap_factor != 0) break;
    }
    return count;
}

bool spelling_reaches(const Passage *passage, u32 start, u32 edge) {
    const Lexicon *spelled = &passage->language->spelled;
    u64 hash = 0;
    int unused = 0;
    for (u32 place = start; place < edge;) {
        Token token = passage->text.tokens[place];
        hash = lexicon_extend(hash, unit_of(token));
        if (!(spelled->slots[lexicon_find(spelled, hash)] & HAS_LONGER)) return false;
        place = kind_of(token) < NOISE ? skip_noise(passage->language, passage->text, place + 1, &unused)
                                       : place + 1;
    }
    return true;
}

u32 find_gap_ends(const Passage *passage, u32 place, u32 limit, u32 gap_ends[LONGEST_GAP + 1]) {
    const Token *tokens = passage->text.tokens;
    u32 count = 0, filler = 0;
    for (u32 gap_end = place; gap_end < MIN(limit, place + MIN(passage->gap.most, LONGEST_GAP) + 1u);
         gap_end++) {
        u32 kind = kind_of(tokens[gap_end]);
        if (!filler || kind == HAN) gap_ends[count++] = gap_end;
        if (kind >= NOISE) continue;
        if (!(kind & passage->gap.filler_kinds) || kind_of(tokens[place - 1]) != HAN) break;
        if (++filler > passage->gap.most_filler) break;
    }
    return count;
}
