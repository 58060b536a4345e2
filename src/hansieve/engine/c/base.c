#define _DEFAULT_SOURCE

#include "base.h"

#ifdef __linux__
#include <sys/mman.h>
#endif

void *allocate_table(size_t count, size_t item_size) {
#if defined(__linux__) && defined(MADV_HUGEPAGE)
    /* With small pages, most look-ups in a table of megabytes would first miss the TLB. */
    const size_t huge_page = (size_t)2 << 20;
    if (count <= SIZE_MAX / 2 / item_size && count * item_size >= huge_page / 4) {
        size_t size = (count * item_size + huge_page - 1) / huge_page * huge_page;
        void *table = aligned_alloc(huge_page, size);
        if (!table) return NULL;
        madvise(table, size, MADV_HUGEPAGE); /* only advice, so a refusal is harmless */
        return memset(table, 0, count * item_size);
    }
#endif
    return calloc(count, item_size);
}

enum { FEW_ITEMS = 32, LARGEST_ITEM = 16 };

/* An insertion sort, which for a few items that are nearly in order is far quicker than qsort. */
static void sort_few(char *items, size_t ordered, size_t count, size_t size,
                     int (*compare)(const void *, const void *)) {
    for (; ordered < count; ordered++) {
        u64 item[LARGEST_ITEM / sizeof(u64)];
        memcpy(item, items + ordered * size, size);
        size_t hole = ordered;
        while (hole && compare(items + (hole - 1) * size, item) > 0) hole--;
        memmove(items + (hole + 1) * size, items + hole * size, (ordered - hole) * size);
        memcpy(items + hole * size, item, size);
    }
}

void vector_sort_unique(Vector *vector, size_t item_size, int (*compare)(const void *, const void *)) {
    char *items = vector->items;
    size_t ordered = 1;
    while (ordered < vector->count &&
           compare(items + (ordered - 1) * item_size, items + ordered * item_size) < 0)
        ordered++;
    if (ordered >= vector->count) return;
    if (vector->count <= FEW_ITEMS && item_size <= LARGEST_ITEM)
        sort_few(items, ordered, vector->count, item_size, compare);
    else qsort(items, vector->count, item_size, compare);
    size_t kept = 1;
    for (size_t i = 1; i < vector->count; i++)
        if (compare(items + (kept - 1) * item_size, items + i * item_size))
            memmove(items + kept++ * item_size, items + i * item_size, item_size);
    vector->count = kept;
}
