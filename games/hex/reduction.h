/* The Y reduction of playout.pxd with a row in each AVX2 register. The portable loop finds a cell's
 * right-hand neighbour by an unaligned load of what it has just stored, which stalls. */
#ifndef PLYOUT_HEX_REDUCTION_H
#define PLYOUT_HEX_REDUCTION_H

#include "games/support/native.h"

#if PLY_HAS_WIDE
#include <immintrin.h>

/* At most 15 columns and 19 rows. `stone` is Black's guard, and its negative White's. */
static inline PLY_WIDE int ply_reduce_rows(const int16_t *cells, int width, int height, int stone) {
    const __m256i columns = _mm256_setr_epi16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    const __m256i inside = _mm256_cmpgt_epi16(_mm256_set1_epi16(width), columns);
    __m256i rows[20];
    for (int y = 0; y <= height; y++) {
        __m256i row = _mm256_loadu_si256((const __m256i *)(cells + y * (width + 1)));
        rows[y] = _mm256_blendv_epi8(_mm256_set1_epi16(-stone), row, inside);
    }
    for (int side = width + height - 2; side > 0; side--) {
        __m256i row = rows[0];
        for (int y = 0; y < (side < height ? side : height); y++) {
            __m256i right = _mm256_alignr_epi8(_mm256_permute2x128_si256(row, row, 1), row, 2);
            __m256i low = _mm256_min_epi16(row, right), high = _mm256_max_epi16(row, right);
            row = rows[y + 1];
            rows[y] = _mm256_max_epi16(low, _mm256_min_epi16(high, row));
        }
    }
    return (int16_t)_mm256_cvtsi256_si32(rows[0]);
}
#else
#define ply_reduce_rows(cells, width, height, stone) 0
#endif

#endif
