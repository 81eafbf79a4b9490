/* Complex transforms in place, with real and imaginary parts apart and the results left unsorted.
 *
 * A pointwise term does not care about the order of the points, so sorting them would be wasted.
 * The way back is the exact transpose of the way there, rounded twiddle factors included: the
 * factors then leave the system Hamiltonian, and its energy as it is. FFTW offers neither, and
 * takes the sizes that have a prime factor above 7. */
#ifndef HL_FFT_FFT_H
#define HL_FFT_FFT_H

#include <fftw3.h>
#include <stdbool.h>
#include <stddef.h>

/* Lines that are transformed together. They lie side by side, and fill a cache line. */
enum { HL_FFT_WIDTH = 8 };

/* out_p = Σ in_j exp(2πi jp/n), and its adjoint. */
typedef enum hl_direction { HL_TO_GRID, HL_TO_MODES } hl_direction;

/* Complex numbers in both precisions: `count` real parts, then the imaginary ones. */
typedef struct hl_factors {
    size_t count;
    double *values;
    float *values_single;
} hl_factors;

/* Free it after a failure too. */
bool hl_factors_init(hl_factors *factors, size_t count);
void hl_factors_set(const hl_factors *factors, size_t i, long double _Complex value);
void hl_factors_free(hl_factors *factors);
/* exp(2πi j/n), exact on the axes. */
long double _Complex hl_root(size_t j, size_t n);

typedef struct hl_fft {
    size_t n, passes;
    unsigned char radices[32];
    hl_factors roots; /* of unity */
    fftw_plan plan;   /* in place of the passes */
    fftwf_plan plan_single;
} hl_fft;

bool hl_fft_has_passes(size_t n);
/* Free it after a failure too. `by_fftw` asks for that even where there are passes. */
bool hl_fft_init(hl_fft *fft, size_t n, bool by_fftw);
void hl_fft_free(hl_fft *fft);
/* The p whose result stands in this place. */
size_t hl_fft_order(const hl_fft *fft, size_t place);

/* Entry j of line l is re[j stride + l] + i im[j stride + l]. `scratch` has 2 n numbers, and comes
 * from hl_allocate. */
#define HL_DECLARE_LINES(name, real)                                                               \
    typedef struct name {                                                                          \
        real *re, *im; /* NOLINT(bugprone-macro-parentheses) */                                    \
        size_t stride;                                                                             \
        real *scratch; /* NOLINT(bugprone-macro-parentheses) */                                    \
    } name
HL_DECLARE_LINES(hl_lines, double);
HL_DECLARE_LINES(hl_lines_single, float);

/* Transforms HL_FFT_WIDTH lines. Any number of threads may call at once. */
void hl_fft_run(const hl_fft *fft, hl_direction direction, const hl_lines *lines);
void hl_fft_run_single(const hl_fft *fft, hl_direction direction, const hl_lines_single *lines);
/* The first line alone, of a transform by FFTW. */
void hl_fftw_run(const hl_fft *fft, hl_direction direction, const hl_lines *line);
void hl_fftw_run_single(const hl_fft *fft, hl_direction direction, const hl_lines_single *line);

#endif
