/* The loops that touch every character have a second form, on 16 tokens at once, for processors with AVX-512.
 */
#ifndef HANSIEVE_WIDE_H
#define HANSIEVE_WIDE_H

#include "base.h"

/* A wide loop may write this many items past those that it means to. */
enum { LANES = 16 };

#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32)
#include <immintrin.h>

#define HAS_WIDE 1
#define WIDE __attribute__((target("avx512f,avx512bw,avx512vl,bmi,bmi2,popcnt")))

typedef __m512i Lanes;

INLINE bool can_run_wide(void) {
    return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
           __builtin_cpu_supports("avx512vl");
}

/* The lanes that are in use when `left` items remain. */
WIDE INLINE __mmask16 lanes_for(u32 left) { return (__mmask16)_bzhi_u32(0xFFFF, MIN(left, LANES)); }
WIDE INLINE Lanes each(u32 value) { return _mm512_set1_epi32((int)value); }

WIDE INLINE Lanes counting_from(u32 first) {
    return _mm512_add_epi32(each(first),
                            _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15));
}

WIDE INLINE Lanes gather(const u32 *table, __mmask16 lanes, Lanes indexes) {
    return _mm512_mask_i32gather_epi32(_mm512_setzero_si512(), lanes, indexes, table, 4);
}

/* Those of `lanes` whose bit in the table is set. */
WIDE INLINE __mmask16 test_bits(const u32 *table, __mmask16 lanes, Lanes bits) {
    Lanes words = gather(table, lanes, _mm512_srli_epi32(bits, 5));
    return _mm512_test_epi32_mask(_mm512_rorv_epi32(words, bits), each(1));
}

/* Stores the chosen lanes side by side, and returns how many they are. */
WIDE INLINE u32 store_chosen(u32 *to, __mmask16 chosen, Lanes values) {
    _mm512_storeu_si512(to, _mm512_maskz_compress_epi32(chosen, values));
    return (u32)__builtin_popcount(chosen);
}

#else
#define HAS_WIDE 0
INLINE bool can_run_wide(void) { return false; }
#endif

#endif
