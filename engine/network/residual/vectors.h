/* Vectors of floats: AVX2 with FMA, NEON, or AVX-512 in a module that defines PLY_AVX512. Elsewhere
 * a vector is one float: that is correct but slow, and ply_has_vectors() says so. */
#ifndef PLYOUT_VECTORS_H
#define PLYOUT_VECTORS_H

#include "games/support/native.h"

/* PLY_VECTOR_CODE marks a function that uses vectors, and PLY_VECTOR_PART one that must be inlined
 * into it, so that its constant arguments unroll its loops. */
#if PLY_HAS_WIDE && defined(PLY_AVX512)
#define PLY_VECTOR_CODE static __attribute__((target("avx512f"), unused))
#elif PLY_HAS_WIDE
#define PLY_VECTOR_CODE static __attribute__((target("avx2,fma"), unused))
#else
#define PLY_VECTOR_CODE static
#endif
#if defined(__GNUC__)
#define PLY_VECTOR_PART PLY_VECTOR_CODE inline __attribute__((always_inline))
#else
#define PLY_VECTOR_PART static __forceinline
#endif

#if PLY_HAS_WIDE && defined(PLY_AVX512)
#include <immintrin.h>
#define PLY_LANES 16
typedef __m512 ply_vector;
#define v_load _mm512_loadu_ps
#define v_store _mm512_storeu_ps
#define v_all _mm512_set1_ps
#define v_add _mm512_add_ps
#define v_sub _mm512_sub_ps
#define v_max _mm512_max_ps
#define v_add_product(sum, a, b) _mm512_fmadd_ps(a, b, sum)
static inline int ply_has_vectors(void) {
    return ply_cpu_is_wide() && __builtin_cpu_supports("avx512f");
}

#elif PLY_HAS_WIDE || (defined(_M_X64) && !defined(__GNUC__) && !defined(__clang__))
#include <immintrin.h>
#define PLY_LANES 8
typedef __m256 ply_vector;
#define v_load _mm256_loadu_ps
#define v_store _mm256_storeu_ps
#define v_all _mm256_set1_ps
#define v_add _mm256_add_ps
#define v_sub _mm256_sub_ps
#define v_max _mm256_max_ps
#define v_add_product(sum, a, b) _mm256_fmadd_ps(a, b, sum)
static inline int ply_has_vectors(void) {
#if PLY_HAS_WIDE
    return ply_cpu_is_wide() && __builtin_cpu_supports("fma");
#else
    const int fma_and_xsave = 1 << 12 | 1 << 27, avx2 = 1 << 5, saved_registers = 6;
    int basic[4], extended[4];
    __cpuid(basic, 1);
    __cpuidex(extended, 7, 0);
    return (basic[2] & fma_and_xsave) == fma_and_xsave && (extended[1] & avx2) &&
           (_xgetbv(0) & saved_registers) == saved_registers;
#endif
}

#elif defined(__aarch64__) || defined(_M_ARM64)
#include <arm_neon.h>
#define PLY_LANES 4
typedef float32x4_t ply_vector;
#define v_load vld1q_f32
#define v_store vst1q_f32
#define v_all vdupq_n_f32
#define v_add vaddq_f32
#define v_sub vsubq_f32
#define v_max vmaxq_f32
#define v_add_product vfmaq_f32
static inline int ply_has_vectors(void) { return 1; }

#else
#define PLY_LANES 1
typedef float ply_vector;
#define v_load(at) (*(at))
#define v_store(at, a) (*(at) = (a))
#define v_all(a) ((float)(a))
#define v_add(a, b) ((a) + (b))
#define v_sub(a, b) ((a) - (b))
#define v_max(a, b) ((a) > (b) ? (a) : (b))
#define v_add_product(sum, a, b) ((sum) + (a) * (b))
static inline int ply_has_vectors(void) { return 0; }
#endif

/* sum + factor·a, for a number `factor`. */
#define v_add_times(sum, factor, a) v_add_product(sum, v_all(factor), a)

#endif
