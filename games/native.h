/* What Cython cannot say about the CPU: instruction sets and bit counting. */
#ifndef PLYOUT_GAMES_NATIVE_H
#define PLYOUT_GAMES_NATIVE_H

#include <stdint.h>

/* PLY_WIDE compiles one function, and all that it calls, for AVX2 and BMI2. */
#if defined(__x86_64__) && defined(__GNUC__)
#define PLY_WIDE __attribute__((target("avx2,bmi,bmi2,popcnt"), flatten))
static inline int ply_cpu_is_wide(void) {
    __builtin_cpu_init();
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
           __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("popcnt");
}
#else
#define PLY_WIDE
static inline int ply_cpu_is_wide(void) { return 0; }
#endif

#if defined(__GNUC__)
#define ply_popcount(bits) __builtin_popcountll(bits)
#define ply_lowest_bit(bits) __builtin_ctzll(bits)
#else
#include <intrin.h>
static inline int ply_popcount(uint64_t bits) {
    bits -= (bits >> 1) & 0x5555555555555555u;
    bits = (bits & 0x3333333333333333u) + ((bits >> 2) & 0x3333333333333333u);
    return (int)((((bits + (bits >> 4)) & 0x0F0F0F0F0F0F0F0Fu) * 0x0101010101010101u) >> 56);
}
static inline int ply_lowest_bit(uint64_t bits) {
    unsigned long index;
    _BitScanForward64(&index, bits);
    return (int)index;
}
#endif

#endif
