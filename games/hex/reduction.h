/* The Y reduction of playout.pxd with the whole board in AVX2 registers, a byte for each cell. */
#ifndef PLYOUT_HEX_REDUCTION_H
#define PLYOUT_HEX_REDUCTION_H

#include "games/support/native.h"

#if PLY_HAS_WIDE
#include <immintrin.h>

/* Register y holds the rows y and y + half. Rows past the last are Black's guard. */
static inline PLY_WIDE int ply_reduce_halves(
    const int16_t *cells, int width, int height, int base, int half
) {
    const __m256i columns = _mm256_setr_epi16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    const __m256i inside = _mm256_cmpgt_epi16(_mm256_set1_epi16(width), columns);
    __m256i rows[9], pair[2];
    for (int y = 0; y <= half; y++) {
        for (int i = 0; i < 2; i++) {
            int from = y + i * half < height ? y + i * half : height;
            __m256i row = _mm256_loadu_si256((const __m256i *)(cells + from * (width + 1)));
            row = _mm256_sub_epi16(row, _mm256_sign_epi16(_mm256_set1_epi16(base), row));
            pair[i] = _mm256_blendv_epi8(_mm256_set1_epi16(INT8_MIN), row, inside);
        }
        rows[y] = _mm256_permute4x64_epi64(_mm256_packs_epi16(pair[0], pair[1]), 0xD8);
    }
    for (int side = width + height - 2; side > 0; side--) {
        rows[half] = _mm256_permute2x128_si256(rows[0], rows[half], 0x31);
        for (int y = 0; y < half; y++) {
            __m256i right = _mm256_srli_si256(rows[y], 1);
            __m256i low = _mm256_min_epi8(rows[y], right), high = _mm256_max_epi8(rows[y], right);
            rows[y] = _mm256_max_epi8(low, _mm256_min_epi8(high, rows[y + 1]));
        }
    }
    return (int8_t)_mm256_cvtsi256_si32(rows[0]);
}

/* At most 15 columns and 16 rows. Each cell is brought `base` nearer to 0, and cut off at a byte. */
static inline PLY_WIDE int ply_reduce_rows(const int16_t *cells, int width, int height, int base) {
    return height <= 12 ? ply_reduce_halves(cells, width, height, base, 6)
                        : ply_reduce_halves(cells, width, height, base, 8);
}
#else
#define ply_reduce_rows(cells, width, height, base) 0
#endif

#endif
