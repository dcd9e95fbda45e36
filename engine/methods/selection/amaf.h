/* Looks a node's steps up in a set of at most 512, eight at a time. The set is kept as bits in two
 * AVX2 registers, since a gather from memory costs as much as the eight loads. */
#ifndef PLYOUT_AMAF_H
#define PLYOUT_AMAF_H

#include "games/support/native.h"

#if PLY_HAS_WIDE
#include <immintrin.h>

/* found[i] is 1 if takers[steps[i]] is the mover, and otherwise 0. `takers` is padded to 32. */
static inline PLY_WIDE void ply_find_taken(
    const uint8_t *takers, int space, uint8_t mover, const int32_t *steps, int width, uint32_t *found
) {
    const __m256i words = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
    __m256i low = _mm256_setzero_si256(), high = low;
    for (int word = 0; 32 * word < space; word++) {
        __m256i some = _mm256_loadu_si256((const __m256i *)takers + word);
        __m256i bits = _mm256_set1_epi32(
            _mm256_movemask_epi8(_mm256_cmpeq_epi8(some, _mm256_set1_epi8(mover))));
        bits = _mm256_and_si256(bits, _mm256_cmpeq_epi32(words, _mm256_set1_epi32(word & 7)));
        if (word < 8) low = _mm256_or_si256(low, bits);
        else high = _mm256_or_si256(high, bits);
    }
    for (int i = 0; i < width; i += 8) {
        __m256i step = _mm256_loadu_si256((const __m256i *)(steps + i));
        __m256i word = _mm256_srli_epi32(step, 5);
        __m256i bits = _mm256_permutevar8x32_epi32(low, word);
        if (space > 256)
            bits = _mm256_blendv_epi8(bits, _mm256_permutevar8x32_epi32(high, word),
                                      _mm256_cmpgt_epi32(word, _mm256_set1_epi32(7)));
        bits = _mm256_srlv_epi32(bits, _mm256_and_si256(step, _mm256_set1_epi32(31)));
        _mm256_storeu_si256((__m256i *)(found + i), _mm256_and_si256(bits, _mm256_set1_epi32(1)));
    }
}
#else
#define ply_find_taken(takers, space, mover, steps, width, found) ((void)0)
#endif

#endif
