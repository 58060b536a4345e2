#include "specials.h"

enum { FEW_SIGNS = 4 };

/* Something special, and what is known of its surroundings. */
typedef struct {
    u32 place;
    u32 at, next; /* the numbers in the row of the first characters that are not before it, and that are after
                     it */
    int worth;
    Leads firsts; /* those of its leads that an entry can start with */
    bool is_next_unsure; /* whether something special may come straight after it */
} Special;

INLINE bool is_among(const u32 *lead, Leads leads) { return (leads.first <= lead) & (lead < leads.last); }

/* Follows a path from the character `back` before the special thing, which it has just passed. Returns
   whether the general walk must start at the thing itself. */
static bool run_past(Finder *finder, const Special *special, u32 back, u64 path, int surplus) {
    const Survey *found = finder->found;
    u32 first = special->at - back;
    if (back > special->at) return false;
    surplus += usual_surplus(&finder->passage->language->weights, found->traits + first, back);
    if (!special->is_next_unsure && run_on(finder, back ? found->row.places[first] : special->place, path,
                                           surplus, first, special->next, 0, UNSURE))
        return false;
    if (back) leave(finder, special->at, back);
    return !back;
}

/* Returns whether the general walk must start at the special thing. */
static bool try_lead(Finder *finder, const Special *special, const u32 *lead) {
    int listed = finder->passage->language->weights.listed_character;
    int surplus = special->worth - lead_price(lead) - listed * (int)(lead_more(lead) + 1);
    bool is_left = false;
    for (u32 back = !is_among(lead, special->firsts); back < OPENING; back++) {
        u64 path = hash_next(usual_path(finder->found->traits + special->at - back, back), lead_key(lead));
        for (u32 i = 1; i <= lead_more(lead); i++) path = hash_next(path, lead[i]);
        if (!lead_key(lead) && back) leave(finder, special->at, back); /* a stroke, which is skipped */
        else if (filter_has(finder->index->paths, path))
            is_left |= run_past(finder, special, back, path, surplus);
    }
    return is_left;
}

/* Whether an entry could open with the lead, where what follows it is not known or is a part of it. */
INLINE bool may_open_with(Filter paths, const u32 *lead, u64 one, u64 two, bool tries_here) {
    u64 here = hash_next(ROOT_PATH, lead_key(lead)), back = hash_next(one, lead_key(lead));
    if (lead_more(lead)) {
        here = hash_next(here, lead[1]);
        back = hash_next(back, lead[1]);
    }
    return (tries_here & filter_has(paths, here)) | filter_has(paths, back) |
           filter_has(paths, hash_next(two, lead_key(lead)));
}

/* The same for each lead, but first without a branch for whether an entry could open with it here. */
static bool try_leads(Finder *finder, const Special *special, Leads leads) {
    const Filter paths = finder->index->paths;
    const Weights *weights = &finder->passage->language->weights;
    const u32 *before = finder->found->traits + special->at, *after = finder->found->traits + special->next;
    const u64 one = usual_path(before - 1, 1), two = usual_path(before - 2, 2);
    const u32 second = sound_of(after[0]), third = sound_of(after[1]);
    const bool is_third_sure = !(after[1] & UNSURE);
    /* The most that the lead may cost in an entry of two units, with the character after or before it. */
    int spare =
        special->worth - 2 * weights->listed_character - least_surplus(weights, finder->found->oddness);
    const int most_before = spare + cost_of(before[-1]), most_after = spare + cost_of(after[0]);
    bool is_left = false;
    FOR_EACH_LEAD(lead, leads) {
        u32 key = lead_key(lead);
        bool may_open;
        if (lead_more(lead) | special->is_next_unsure) {
            may_open = may_open_with(paths, lead, one, two, is_among(lead, special->firsts) & !is_left);
        } else {
            u64 here = hash_next(hash_next(ROOT_PATH, key), second), back = hash_next(one, key);
            u32 here_mark = lead_price(lead) <= most_after ? ENDS : ENDS_UNBOUNDED;
            u32 back_mark = lead_price(lead) <= most_before ? ENDS : ENDS_UNBOUNDED;
            may_open = filter_has_mark(paths, here, here_mark) | filter_has_mark(paths, back, back_mark) |
                       filter_has(paths, is_third_sure ? hash_next(here, third) : here) |
                       filter_has(paths, hash_next(back, second)) | filter_has(paths, hash_next(two, key));
        }
        if (UNLIKELY(may_open | !key)) is_left |= try_lead(finder, special, lead);
    }
    return is_left;
}

/* The token as itself, where the row does not stand for it: a letter, a digit, or a character with no
 * reading. */
static bool try_unit(Finder *finder, u32 place, u32 at) {
    const Passage *passage = finder->passage;
    const Filter paths = finder->index->paths;
    const Token *tokens = passage->text.tokens;
    u32 key = SOUNDS + unit_of(tokens[place]);
    for (u32 back = 1; back <= MIN(at, OPENING - 1); back++)
        if (filter_has(paths, hash_next(usual_path(finder->found->traits + at - back, back), key)))
            leave(finder, at, back);
    u64 path = hash_next(ROOT_PATH, key);
    /* An English word holds no disguise, so an entry that starts with its first letter must have them all. */
    if (kind_of(tokens[place]) == LATIN && is_plain(passage, place))
        while (!is_edge_in(passage->text, ++place)) path = hash_next(path, SOUNDS + unit_of(tokens[place]));
    return filter_has(paths, path);
}

/* Whether a letter may follow the one or two characters before `at`. */
INLINE bool may_lead_to_letter(const Finder *finder, u32 at) {
    const u32 *traits = finder->found->traits + at;
    return filter_has_mark(finder->index->paths, usual_path(traits - 1, 1), TO_LETTER) |
           filter_has_mark(finder->index->paths, usual_path(traits - 2, 2), TO_LETTER);
}

enum { HAS_LEADS = 1, IS_LEFT = 2 };

/* What is known of the signs after a place; either is the text's end if there is none. */
typedef struct {
    u32 live; /* the first that can stand for something */
    u32 barrier; /* the first word or number that cannot, and that nothing but Han can skip */
} LaterSigns;

/* `later` is not needed for a Han character. */
static u32 try_spellings(Finder *finder, u32 place, u32 at, LaterSigns later) {
    const Passage *passage = finder->passage;
    const Row *row = &finder->found->row;
    Spelled spelled[LONGEST_WORD];
    u32 outcome = 0;
    for (u32 i = 0, next = at, count = find_spellings(passage, place, spelled); i < count; i++) {
        u32 end = spelled[i].end;
        Leads leads = usable_leads(finder->index, passage, place, spelled[i], false);
        Leads firsts = usable_leads(finder->index, passage, place, spelled[i], true);
        if (leads.first == leads.last) continue;
        outcome |= HAS_LEADS;
        if (!at) leads = firsts;
        else if (leads.last > firsts.last && !may_lead_to_letter(finder, at)) leads.last = firsts.last;
        while (next < row->count && row->places[next] < end) next++;
        u32 next_han = next < row->count ? row->places[next] : passage->text.count,
            traits = finder->found->traits[next];
        bool is_sign_between =
            next_han > end &&
            (next == at ? later.live < next_han && !(end <= later.barrier && later.barrier < later.live)
                        : traits & FOLLOWS_SIGN);
        Special special = {place,  at,
                           next,   worth_between(passage, place, end) - spelled[i].gap_price,
                           firsts, is_sign_between || traits & SPECIAL || !is_edge_in(passage->text, end)};
        outcome |= try_leads(finder, &special, leads) * IS_LEFT;
    }
    return outcome;
}

void try_character(Finder *finder, u32 at) {
    const Survey *found = finder->found;
    u32 traits = found->traits[at], place = found->row.places[at];
    bool is_left = false;
    if (traits & IS_RARE) {
        Leads leads = facts_of(finder->passage->language, unit_of(found->row.tokens[at])).leads;
        Special special = {place, at, at + 1, cost_of(traits), leads, found->traits[at + 1] & UNSURE};
        is_left = try_leads(finder, &special, leads);
    }
    if (traits & IS_SIGN) {
        is_left |= (try_spellings(finder, place, at, (LaterSigns){0}) & IS_LEFT) != 0;
        if (!sound_of(traits)) is_left |= try_unit(finder, place, at);
    }
    if (is_left) leave(finder, at, 0);
}

static bool starts_syllable(const Passage *passage, u32 place) {
    Spelled spelled[LONGEST_WORD];
    for (u32 i = find_spellings(passage, place, spelled); i--;)
        if (is_syllable_or_word(spelled[i], place)) return true;
    return false;
}

/* Returns whether the sign can stand for anything. If not, it can only be skipped. */
static bool try_sign(Finder *finder, u32 place, u32 at, LaterSigns later) {
    const SoundIndex *index = finder->index;
    const Passage *passage = finder->passage;
    u32 kind = kind_of(passage->text.tokens[place]), outcome = try_spellings(finder, place, at, later);
    if (index->has_letters && kind & (LATIN | DIGIT))
        outcome |= try_unit(finder, place, at) ? HAS_LEADS | IS_LEFT : HAS_LEADS;
    if (outcome & IS_LEFT) finder->starts[finder->start_count++] = place;
    /* Pinyin may start inside a word that is not English. */
    if (kind == LATIN && index->has_han && !is_plain(passage, place))
        for (u32 inner = place + 1; !is_edge_in(passage->text, inner) && inner - place < LONGEST_WORD;
             inner++)
            if (starts_syllable(passage, inner)) finder->starts[finder->start_count++] = inner;
    return outcome & HAS_LEADS;
}

/* From the last to the first, so that each knows what follows it. */
void try_signs(Finder *finder) {
    Survey *found = finder->found;
    Tokens text = finder->passage->text;
    LaterSigns later = {text.count, text.count};
    for (u32 i = 0; found->sign_count > FEW_SIGNS && i < found->sign_count; i++)
        prefetch_word(finder->passage, found->signs[i]);
    for (u32 i = found->sign_count; i--;) {
        u32 place = found->signs[i], at = found->after_signs[i], *traits = found->traits + at;
        if (try_sign(finder, place, at, later)) {
            traits[0] |= FOLLOWS_SIGN;
            later.live = place;
        } else if (kind_of(text.tokens[place]) < NOISE) {
            later.barrier = place;
        }
        if (!(traits[-1] & IS_BEFORE_SIGN)) continue;
        if (!(traits[-1] & SPECIAL)) found->specials[found->special_count++] = at - 1;
        traits[-1] |= IS_SIGN;
    }
}
