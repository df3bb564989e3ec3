/* The floating-point mode of a thread: its rounding, its traps, and whether it flushes subnormals.
 * Go and the exact predicates assume the default mode, and a host may have set any.
 * <fenv.h> is avoided, because switching modes with it takes longer than a small sort. */
#ifndef FLOAT_MODE_H
#define FLOAT_MODE_H

#include <stdint.h>

#if defined(__x86_64__)

typedef uint32_t float_mode;
#define DEFAULT_FLOAT_MODE 0x1f80u
#define RAISED_FLAGS 0x3fu /* these record exceptions, and change no result */
#define READ_FLOAT_MODE(mode) __asm__ volatile("stmxcsr %0" : "=m"(mode) : : "memory")
#define WRITE_FLOAT_MODE(mode) __asm__ volatile("ldmxcsr %0" : : "m"(mode) : "memory")

#elif defined(__aarch64__)

typedef uint64_t float_mode;
#define DEFAULT_FLOAT_MODE 0u
#define RAISED_FLAGS 0u
#define READ_FLOAT_MODE(mode) __asm__ volatile("mrs %0, fpcr" : "=r"(mode) : : "memory")
#define WRITE_FLOAT_MODE(mode) __asm__ volatile("msr fpcr, %0" : : "r"(mode) : "memory")

#else
#error "selfimprove runs on x86-64 and arm64"
#endif

/* Sets the default mode, and returns the one to restore. */
static inline float_mode enter_default_float_mode(void) {
    float_mode host, standard = DEFAULT_FLOAT_MODE;
    READ_FLOAT_MODE(host);
    if ((host & ~RAISED_FLAGS) != standard) WRITE_FLOAT_MODE(standard);
    return host;
}

static inline void restore_float_mode(float_mode host) {
    float_mode now;
    READ_FLOAT_MODE(now);
    if (now != host) WRITE_FLOAT_MODE(host);
}

#endif
