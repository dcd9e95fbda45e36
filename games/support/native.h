/* What Cython cannot say about the CPU: instruction sets and bit counting. */
#ifndef PLYOUT_GAMES_NATIVE_H
#define PLYOUT_GAMES_NATIVE_H

#include <stdint.h>

/* PLY_WIDE compiles one function, and all that it calls, for AVX2 and BMI2. On Windows, gcc
 * does not align the stack for it. */
#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32)
#define PLY_HAS_WIDE 1
#define PLY_WIDE __attribute__((target("avx2,bmi,bmi2,popcnt"), flatten))
static inline int ply_cpu_is_wide(void) {
    __builtin_cpu_init();
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
           __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("popcnt");
}
#else
#define PLY_HAS_WIDE 0
#define PLY_WIDE
static inline int ply_cpu_is_wide(void) { return 0; }
#endif

#if defined(__GNUC__)
#define ply_plain_popcount(bits) __builtin_popcountll(bits)
#define ply_lowest_bit(bits) __builtin_ctzll(bits)
#define ply_highest_bit(bits) (63 - __builtin_clzll(bits))
#else
#include <intrin.h>
static inline int ply_plain_popcount(uint64_t bits) {
    bits -= (bits >> 1) & 0x5555555555555555u;
    bits = (bits & 0x3333333333333333u) + ((bits >> 2) & 0x3333333333333333u);
    return (int)((((bits + (bits >> 4)) & 0x0F0F0F0F0F0F0F0Fu) * 0x0101010101010101u) >> 56);
}
static inline int ply_lowest_bit(uint64_t bits) {
    unsigned long index;
    _BitScanForward64(&index, bits);
    return (int)index;
}
static inline int ply_highest_bit(uint64_t bits) {
    unsigned long index;
    _BitScanReverse64(&index, bits);
    return (int)index;
}
#endif

/* A module that sets this gets POPCNT, PDEP and AVX2, behind a branch that is always predicted. */
static inline int *ply_bit_tricks(void) {
    static int enabled;
    return &enabled;
}

static inline int ply_popcount(uint64_t bits) {
#if defined(__x86_64__) && defined(__GNUC__)
    if (*ply_bit_tricks()) {
        __asm__ volatile("popcnt %0, %0" : "+r"(bits) : : "cc");
        return (int)bits;
    }
#endif
    return ply_plain_popcount(bits);
}

/* PDEP with no branch, for functions that are PLY_WIDE. */
#if PLY_HAS_WIDE
static inline PLY_WIDE uint64_t ply_deposit(uint64_t bits, uint64_t mask) {
    return __builtin_ia32_pdep_di(bits, mask);
}
#else
#define ply_deposit(bits, mask) 0
#endif

/* The index of the set bit that has `rank` set bits below it. */
static inline int ply_nth_bit(uint64_t bits, int rank) {
#if defined(__x86_64__) && defined(__GNUC__)
    if (*ply_bit_tricks()) {
        __asm__ volatile("pdep %0, %1, %0" : "+r"(bits) : "r"((uint64_t)1 << rank));
        return ply_lowest_bit(bits);
    }
#endif
    while (rank--) bits &= bits - 1;
    return ply_lowest_bit(bits);
}

#endif
