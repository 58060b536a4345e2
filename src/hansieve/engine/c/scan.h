/* From a text to its hits, block by block. Nothing here touches a Python object, so it needs no GIL. */
#ifndef HANSIEVE_SCAN_H
#define HANSIEVE_SCAN_H

#include "candidates.h"
#include "literal.h"

typedef struct {
    Tables tables;
    LiteralIndex exact, folded;
    const Language *language; /* NULL if no entry is weighed */
    SoundIndex sounds;
    const WideLoops *wide;
} Engine;

typedef struct {
    size_t start, end;
    u64 reasons;
    u32 entry;
    /* Left for the caller, who sorts by them. */
    u32 rule;
    void *word;
} Hit;

/* Those that return bool return false when memory runs out. `tables`, `language` and `wide` must be set
 * first. */
bool engine_init(Engine *engine, const Folds *folds);
void engine_free(Engine *engine);

/* Appends a Hit for each that starts in [start, stop), in no set order, some perhaps twice. */
bool engine_scan(const Engine *engine, const Text *text, size_t start, size_t stop, Vector *hits);

/* Scanner.pending_from. */
bool engine_pending_from(const Engine *engine, const Text *text, size_t start, size_t *pending);

#endif
