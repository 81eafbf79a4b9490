/* What differs between the two compilations of a transform: for doubles, and for floats. */
#ifndef HL_FFT_PRECISION_H
#define HL_FFT_PRECISION_H

#include <stddef.h>

#ifdef HL_SINGLE
typedef float real;
#define FFTW(name) fftwf_##name
#define NAMED(name) name##_single
#else
typedef double real;
#define FFTW(name) fftw_##name
#define NAMED(name) name
#endif

/* LANES numbers at any address. */
typedef real lanes __attribute__((vector_size(32), aligned(sizeof(real)), may_alias));
enum { LANES = 32 / sizeof(real) };
#define AT(pointer) (*(lanes *)(pointer))
#define READ(pointer) (*(const lanes *)(pointer))

/* For helpers of an HL_KERNEL, which must be compiled for its instruction set. */
#define INLINE static inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 8")

/* reflect() takes the first of `at`, and then goes down `before` from its last. */
#ifdef HL_SINGLE
INLINE lanes reflect(lanes at, lanes before) {
    return __builtin_shufflevector(at, before, 0, 15, 14, 13, 12, 11, 10, 9);
}

INLINE void transpose(lanes a[LANES]) {
    lanes b[LANES];
    UNROLLED for (size_t i = 0; i < LANES; i += 2) {
        b[i] = __builtin_shufflevector(a[i], a[i + 1], 0, 8, 1, 9, 4, 12, 5, 13);
        b[i + 1] = __builtin_shufflevector(a[i], a[i + 1], 2, 10, 3, 11, 6, 14, 7, 15);
    }
    lanes c[LANES];
    UNROLLED for (size_t n = 0; n < 4; n++) {
        const size_t i = n / 2 * 4 + n % 2;
        c[2 * n] = __builtin_shufflevector(b[i], b[i + 2], 0, 1, 8, 9, 4, 5, 12, 13);
        c[2 * n + 1] = __builtin_shufflevector(b[i], b[i + 2], 2, 3, 10, 11, 6, 7, 14, 15);
    }
    UNROLLED for (size_t i = 0; i < 4; i++) {
        a[i] = __builtin_shufflevector(c[i], c[i + 4], 0, 1, 2, 3, 8, 9, 10, 11);
        a[i + 4] = __builtin_shufflevector(c[i], c[i + 4], 4, 5, 6, 7, 12, 13, 14, 15);
    }
}
#else
INLINE lanes reflect(lanes at, lanes before) {
    return __builtin_shufflevector(at, before, 0, 7, 6, 5);
}

INLINE void transpose(lanes a[LANES]) {
    lanes b[LANES];
    UNROLLED for (size_t i = 0; i < LANES; i += 2) {
        b[i] = __builtin_shufflevector(a[i], a[i + 1], 0, 4, 2, 6);
        b[i + 1] = __builtin_shufflevector(a[i], a[i + 1], 1, 5, 3, 7);
    }
    UNROLLED for (size_t i = 0; i < 2; i++) {
        a[i] = __builtin_shufflevector(b[i], b[i + 2], 0, 1, 4, 5);
        a[i + 2] = __builtin_shufflevector(b[i], b[i + 2], 2, 3, 6, 7);
    }
}
#endif

#endif
