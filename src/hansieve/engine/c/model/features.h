/* The features that a classifier counts in a text: classifier/features.py. */
#ifndef HANSIEVE_FEATURES_H
#define HANSIEVE_FEATURES_H

#include "model/language.h"
#include "model/tokens.h"

typedef struct {
    u32 end, start, key;
} Mark;

typedef struct {
    u32 key, place, start, end, parts;
} Feature;

/* Appends them to `features`. Returns false if there is no memory. */
bool find_features(const Folds *folds, const u32 *traits, const Text *text, const Vector *marks,
                   Vector *features);

#endif
