#include "model/windows.h"

#include <math.h>

enum { UNSEEN_MASS = 255, BASE_MASS = 128, BUCKETS = 1 << BUCKET_BITS };

typedef struct {
    int64_t weight, mass;
} Sum;

static u32 bucket_of(u32 key) { return key >> (32 - BUCKET_BITS); }

bool index_keys(FeatureTables *tables) {
    if (!(tables->buckets = calloc(BUCKETS + 1, sizeof(u32)))) return false;
    for (u32 row = 0; row < tables->count; row++) tables->buckets[bucket_of(tables->keys[row]) + 1]++;
    for (u32 bucket = 0; bucket < BUCKETS; bucket++) tables->buckets[bucket + 1] += tables->buckets[bucket];
    return true;
}

u32 row_of(const FeatureTables *tables, u32 key) {
    u32 low = tables->buckets[bucket_of(key)], high = tables->buckets[bucket_of(key) + 1];
    if (low == high) return NO_ROW;
    /* A binary search with no branch on the keys, which would be mispredicted half the time. */
    for (u32 size = high - low; size > 1; size -= size / 2)
        low += tables->keys[low + size / 2] <= key ? size / 2 : 0;
    return tables->keys[low] == key ? low : NO_ROW;
}

static void slide(const Sum *sums, u32 count, u32 size, u32 discount, WeighedWindow *worst) {
    for (u32 first = 0, stop = size; stop <= count; first++, stop++) {
        double mass = (double)(sums[stop].mass - sums[first].mass + BASE_MASS);
        double margin = (double)(sums[stop].weight - sums[first].weight) / sqrt(mass) - discount;
        if (margin > worst->margin) *worst = (WeighedWindow){margin, first, stop};
    }
}

bool find_worst_window(const FeatureTables *tables, const Vector *features, WeighedWindow *worst) {
    const Feature *first = features->items, *end = first + features->count;
    u32 count = features->count ? end[-1].place + 1 : 0;
    Sum *sums = calloc(count + 1, sizeof(Sum));
    if (!sums) return false;
    for (const Feature *feature = first; feature < end; feature++) {
        u32 row = tables->buckets[bucket_of(feature->key)];
        PREFETCH(tables->keys + row);
        PREFETCH(tables->weights + row);
        PREFETCH(tables->masses + row);
    }
    for (const Feature *feature = first; feature < end; feature++) {
        u32 row = row_of(tables, feature->key);
        sums[feature->place + 1].weight += row == NO_ROW ? 0 : tables->weights[row];
        sums[feature->place + 1].mass += row == NO_ROW ? UNSEEN_MASS : tables->masses[row];
    }
    for (u32 place = 0; place < count; place++) {
        sums[place + 1].weight += sums[place].weight;
        sums[place + 1].mass += sums[place].mass;
    }
    *worst = (WeighedWindow){-INFINITY, 0, 0};
    if (!tables->window_count || count <= tables->windows[0]) slide(sums, count, count, 0, worst);
    for (const u8 *pair = tables->windows; pair < tables->windows + 2 * tables->window_count; pair += 2)
        if (pair[0] < count) slide(sums, count, pair[0], pair[1], worst);
    free(sums);
    return true;
}
