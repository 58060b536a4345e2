/* Weighs a text's features by their worst window: classifier/windows.py. */
#ifndef HANSIEVE_WINDOWS_H
#define HANSIEVE_WINDOWS_H

#include "model/features.h"

enum { BUCKET_BITS = 17 };
#define NO_ROW UINT32_MAX

typedef struct {
    const u32 *keys;
    const int16_t *weights;
    const u8 *masses, *windows;
    const int8_t *votes;
    u32 count, categories, window_count;
    u32 *buckets; /* by a key's highest bits: the first row that has them, or higher ones */
} FeatureTables;

typedef struct {
    double margin;
    u32 first, stop;
} WeighedWindow;

/* These two return false if there is no memory. */
bool index_keys(FeatureTables *tables);
bool find_worst_window(const FeatureTables *tables, const Vector *features, WeighedWindow *worst);

u32 row_of(const FeatureTables *tables, u32 key);

#endif
