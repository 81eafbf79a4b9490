/* A register of modes, for the instruction set (LI_ISA) and precision being compiled. */
#ifndef LINE_INTEGRAL_VECTOR_H
#define LINE_INTEGRAL_VECTOR_H

#include "../scheme.h"

#include <math.h>

/* Short loops over registers must not become calls of memset or memcpy. */
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC optimize("no-tree-loop-distribute-patterns")
#endif

#if defined(__AVX512F__)
#define VECTOR_BYTES 64
#elif defined(__AVX__)
#define VECTOR_BYTES 32
#else
#define VECTOR_BYTES 16
#endif

#ifdef LI_SINGLE
typedef float real;
#define IN_PRECISION(name) name##_single
#else
typedef double real;
#define IN_PRECISION(name) name
#endif

#ifndef LI_ISA
#define LI_ISA base
#endif
#define JOIN(a, b) a##_##b
#define JOIN_EXPANDED(a, b) JOIN(a, b)
#define FOR_ISA(name) JOIN_EXPANDED(name, LI_ISA)

#define INLINE static inline __attribute__((always_inline))

enum { LANES = VECTOR_BYTES / sizeof(real) };
typedef real vec __attribute__((vector_size(VECTOR_BYTES)));
/* The same lanes in either precision, for arrays of one that a kernel of the other touches. */
typedef double doubles __attribute__((vector_size(LANES * sizeof(double)), aligned(8)));
typedef float floats __attribute__((vector_size(LANES * sizeof(float)), aligned(4)));

INLINE vec broadcast(real value) {
    return value - (vec){0};
}

INLINE vec load(const real *from) {
    return *(const vec *)from;
}

INLINE void store(real *to, vec value) {
    *(vec *)to = value;
}

INLINE double lane_sum(vec value) {
    real total = 0;
#pragma omp simd reduction(+ : total)
    for (size_t lane = 0; lane < LANES; lane++) {
        total += value[lane];
    }
    return total;
}

/* What a + b lost when it was rounded to `sum`, by Knuth's two-sum. */
INLINE vec lost_in(vec sum, vec a, vec b) {
    const vec part = sum - a;
    return (a - (sum - part)) + (b - part);
}

/* multiply_add() is factor a + b. In doubles the product is not rounded by itself, whether or not
 * the compiler contracts. */
#if defined(LI_SINGLE)
INLINE vec multiply_add(vec factor, vec a, vec b) {
    return factor * a + b;
}
#elif defined(__SSE2__) && !defined(__FMA__)
INLINE vec upper_half(vec a) {
    const vec spread = (0x1p27 + 1) * a;
    return spread - (spread - a);
}

/* By Dekker's product, since fma() without the instruction is very slow. */
INLINE vec multiply_add(vec factor, vec a, vec b) {
    const vec product = factor * a;
    const vec f = upper_half(factor);
    const vec g = upper_half(a);
    const vec lost = f * g - product + f * (a - g) + (factor - f) * g + (factor - f) * (a - g);
    const vec sum = product + b;
    return sum + (lost_in(sum, product, b) + lost);
}
#else
INLINE vec multiply_add(vec factor, vec a, vec b) {
    for (size_t i = 0; i < LANES; i++) {
        b[i] = fma(factor[i], a[i], b[i]);
    }
    return b;
}
#endif

typedef struct cvec {
    vec re, im;
} cvec;

/* sum + a b */
INLINE cvec add_product(cvec sum, cvec a, cvec b) {
    return (cvec){sum.re + a.re * b.re - a.im * b.im, sum.im + a.re * b.im + a.im * b.re};
}

INLINE cvec scaled(real factor, cvec a) {
    return (cvec){factor * a.re, factor * a.im};
}

INLINE vec square_of(cvec a) {
    return a.re * a.re + a.im * a.im;
}

hl_loop_body FOR_ISA(li_expand), FOR_ISA(li_expand_single);
hl_loop_body FOR_ISA(li_correct), FOR_ISA(li_correct_single);
hl_loop_body FOR_ISA(li_factor), FOR_ISA(li_predict), FOR_ISA(li_measure), FOR_ISA(li_finish);

#endif
