/* What Cython cannot say about threads and time: atomics, yielding, and a monotonic clock. */
#ifndef PLYOUT_SYNC_H
#define PLYOUT_SYNC_H

#include <stdint.h>

#if defined(_WIN32)
#define WIN32_LEAN_AND_MEAN
#define NOMINMAX
#include <windows.h>
#define ply_yield() SwitchToThread()
static inline double ply_now(void) {
    LARGE_INTEGER ticks, frequency;
    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&frequency);
    return (double)ticks.QuadPart / (double)frequency.QuadPart;
}
#else
#include <sched.h>
#include <time.h>
#define ply_yield() sched_yield()
static inline double ply_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}
#endif

#if defined(__GNUC__)
#define ply_load(place) __atomic_load_n(place, __ATOMIC_ACQUIRE)
#define ply_store(place, value) __atomic_store_n(place, value, __ATOMIC_RELEASE)
#define ply_load64 ply_load
#define ply_add64(place, value) __atomic_fetch_add(place, value, __ATOMIC_ACQ_REL)
#define ply_swap8(place, value) __atomic_exchange_n(place, value, __ATOMIC_ACQUIRE)
#define ply_load8 ply_load
#define ply_store8 ply_store
#if defined(__x86_64__)
#define ply_pause() __builtin_ia32_pause()
#elif defined(__aarch64__)
#define ply_pause() __asm__ volatile("yield")
#else
#define ply_pause() ((void)0)
#endif
#else
#define ply_load(place) ((uint32_t)ReadAcquire((LONG *)(place)))
#define ply_store(place, value) WriteRelease((LONG *)(place), (LONG)(value))
#define ply_load64(place) ReadAcquire64((LONG64 *)(place))
#define ply_add64(place, value) InterlockedExchangeAdd64((LONG64 *)(place), value)
#define ply_swap8(place, value) ((uint8_t)InterlockedExchange8((char *)(place), value))
#define ply_load8(place) ((uint8_t)ReadAcquire8((char *)(place)))
#define ply_store8(place, value) WriteRelease8((char *)(place), value)
#define ply_pause() YieldProcessor()
#endif

/* Marks the deliberate race, so that ThreadSanitizer reports every other. */
#if defined(__SANITIZE_THREAD__)
void AnnotateIgnoreReadsBegin(const char *file, int line);
void AnnotateIgnoreReadsEnd(const char *file, int line);
#define ply_begin_stale_reads() AnnotateIgnoreReadsBegin(__FILE__, __LINE__)
#define ply_end_stale_reads() AnnotateIgnoreReadsEnd(__FILE__, __LINE__)
#else
#define ply_begin_stale_reads() ((void)0)
#define ply_end_stale_reads() ((void)0)
#endif

#endif
