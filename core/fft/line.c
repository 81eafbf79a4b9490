/* The transform of a 1D grid. single.c compiles this for floats. */
#include "fft/butterfly.h"
#include "fft/series.h"

#include "base/memory.h"

#include <string.h>

/* Between walls a coefficient is real for cosines and imaginary for sines. */
typedef enum part { BOTH, REAL_PART, IMAGINARY_PART } part;

static part part_of(const hl_fft_line *line, bool odd) {
    return !hl_kind_has_walls(&line->kind)      ? BOTH
           : hl_kind_flips(&line->kind, 0, odd) ? IMAGINARY_PART
                                                : REAL_PART;
}

/* The complex line has one more entry, which stands for its first. */
static size_t plane_length(const hl_fft_line *line) {
    return hl_round_up(line->length + 1, 2 * HL_FFT_WIDTH);
}

/* Coefficients whose entries in the complex line rise from `own`, and whose conjugates' entries
 * fall from `mirror`. Between walls there are two such runs. */
typedef struct run {
    size_t first, count, own, mirror;
} run;

static run run_from(const hl_fft_line *line, size_t first) {
    const size_t slot = line->first + first;
    const size_t own = slot < line->length ? slot : slot - line->length;
    return (run){first, hl_min_size(line->count - first, line->length - own), own,
                 line->length - own - hl_kind_is_unlike(&line->kind)};
}

/* z[±j] = factor[j] (re[j] ± i im[j]), or that is added. */
INLINE void spread(part has, bool add, ptrdiff_t sign, const hl_factors *factors, run r,
                   const real *restrict re, const real *restrict im, real *restrict z_re,
                   real *restrict z_im) {
    const real *restrict c = factors->NAMED(values) + r.first;
    const real *restrict s = c + factors->count;
    for (ptrdiff_t j = 0; j < (ptrdiff_t)r.count; j++) {
        real x = add ? z_re[sign * j] : 0;
        real y = add ? z_im[sign * j] : 0;
        if (has != IMAGINARY_PART) {
            x += c[j] * re[j];
            y += s[j] * re[j];
        }
        if (has != REAL_PART) {
            x -= s[j] * ((real)sign * im[j]);
            y += c[j] * ((real)sign * im[j]);
        }
        z_re[sign * j] = x;
        z_im[sign * j] = y;
    }
}

INLINE void fold_parts(part has, const hl_fft_line *line, const real *re, const real *im, real *z) {
    real *z_im = z + plane_length(line);
    for (run r = run_from(line, 0); r.count > 0; r = run_from(line, r.first + r.count)) {
        if (r.first == 0) {
            spread(has, false, 1, &line->own, r, re, im, z + r.own, z_im + r.own);
        } else {
            spread(has, true, 1, &line->own, r, re + r.first, im + r.first, z + r.own,
                   z_im + r.own);
        }
        spread(has, true, -1, &line->mirror, r, re + r.first, im + r.first, z + r.mirror,
               z_im + r.mirror);
    }
    z[0] += z[line->length];
    z_im[0] += z_im[line->length];
}

HL_KERNEL static void fold(part has, const hl_fft_line *line, const real *re, const real *im,
                           real *z) {
    const run first = run_from(line, 0);
    const size_t end = first.own + first.count;
    for (real *plane = z; plane < z + 2 * plane_length(line); plane += plane_length(line)) {
        memset(plane, 0, first.own * sizeof *z);
        memset(plane + end, 0, (plane_length(line) - end) * sizeof *z);
    }
    if (has == BOTH) {
        fold_parts(BOTH, line, re, im, z);
    } else if (has == REAL_PART) {
        fold_parts(REAL_PART, line, re, im, z);
    } else {
        fold_parts(IMAGINARY_PART, line, re, im, z);
    }
}

/* The adjoint of spreading. */
INLINE void collect(part has, bool add, const hl_fft_line *line, run r, const real *z,
                    real *restrict re, real *restrict im) {
    const real scale = (real)(0.5 / (double)line->kind.points);
    const real *c = line->own.NAMED(values) + r.first;
    const real *s = c + line->count;
    const real *mirror_c = line->mirror.NAMED(values) + r.first;
    const real *mirror_s = mirror_c + line->count;
    const real *x = z + r.own;
    const real *y = x + plane_length(line);
    const real *mirror_x = z + r.mirror;
    const real *mirror_y = mirror_x + plane_length(line);
    for (ptrdiff_t j = 0; j < (ptrdiff_t)r.count; j++) {
        const real a =
            c[j] * x[j] + s[j] * y[j] + mirror_c[j] * mirror_x[-j] + mirror_s[j] * mirror_y[-j];
        const real b =
            c[j] * y[j] - s[j] * x[j] + mirror_s[j] * mirror_x[-j] - mirror_c[j] * mirror_y[-j];
        re[j] = (has == IMAGINARY_PART ? 0 : scale * a) + (add ? re[j] : 0);
        im[j] = (has == REAL_PART ? 0 : scale * b) + (add ? im[j] : 0);
    }
}

INLINE void unfold_parts(part has, bool add, const hl_fft_line *line, const real *z, real *re,
                         real *im) {
    for (run r = run_from(line, 0); r.count > 0; r = run_from(line, r.first + r.count)) {
        if (add) {
            collect(has, true, line, r, z, re + r.first, im + r.first);
        } else {
            collect(has, false, line, r, z, re + r.first, im + r.first);
        }
    }
}

HL_KERNEL static void unfold(part has, bool add, const hl_fft_line *line, real *z, real *re,
                             real *im) {
    const real before = add ? re[0] : 0;
    z[line->length] = z[0];
    z[plane_length(line) + line->length] = z[plane_length(line)];
    if (has == BOTH) {
        unfold_parts(BOTH, add, line, z, re, im);
    } else if (has == REAL_PART) {
        unfold_parts(REAL_PART, add, line, z, re, im);
    } else {
        unfold_parts(IMAGINARY_PART, add, line, z, re, im);
    }
    if (line->first == 0 && !hl_kind_is_unlike(&line->kind)) { /* the mean, which is real */
        const real sum = z[0] + (line->length == line->kind.points ? 0 : z[plane_length(line)]);
        re[0] = before + (has == IMAGINARY_PART ? 0 : sum / (real)line->kind.points);
        im[0] = 0;
    }
}

/* The last pass, across the lines, for LANES rows at a time. The last of these blocks overlaps the
 * one before. */
HL_KERNEL static void join_lines(const hl_fft_line *line, const real *z, real *values) {
    const size_t rows = line->fft.n;
    const size_t length = line->length;
    const real *parts[] = {z, z + plane_length(line)};
    const real *c = line->across.NAMED(values);
    for (size_t next = 0; next < rows; next += LANES) {
        const size_t row = hl_min_size(next, rows - LANES);
        lanes t[2][HL_FFT_WIDTH];
        UNROLLED for (size_t p = 0; p < 2; p++) {
            UNROLLED for (size_t l = 0; l < HL_FFT_WIDTH; l += LANES) {
                UNROLLED for (size_t i = 0; i < LANES; i++) {
                    t[p][l + i] = READ(parts[p] + (row + i) * HL_FFT_WIDTH + l);
                }
                transpose(t[p] + l);
            }
        }
        bundle a[HL_FFT_WIDTH];
        UNROLLED for (size_t l = 0; l < HL_FFT_WIDTH; l++) {
            const real *w = c + l * rows + row;
            a[l] = (bundle){t[0][l], t[1][l]};
            a[l] = l == 0 ? a[l] : TURNED(a[l], READ(w), READ(w + length));
        }
        butterfly_8(a);
        UNROLLED for (size_t l = 0; l < HL_FFT_WIDTH; l++) {
            AT(values + l * rows + row) = a[l].re;
            AT(values + length + l * rows + row) = a[l].im;
        }
    }
}

HL_KERNEL static void part_lines(const hl_fft_line *line, const real *values, real *z) {
    const size_t rows = line->fft.n;
    const size_t length = line->length;
    real *parts[] = {z + plane_length(line), z};
    const real *c = line->across.NAMED(values);
    for (size_t next = 0; next < rows; next += LANES) {
        const size_t row = hl_min_size(next, rows - LANES);
        bundle a[HL_FFT_WIDTH];
        UNROLLED for (size_t l = 0; l < HL_FFT_WIDTH; l++) {
            a[l] = (bundle){READ(values + length + l * rows + row), READ(values + l * rows + row)};
        }
        butterfly_8(a);
        lanes t[2][HL_FFT_WIDTH];
        UNROLLED for (size_t l = 0; l < HL_FFT_WIDTH; l++) {
            const real *w = c + l * rows + row;
            a[l] = l == 0 ? a[l] : TURNED(a[l], READ(w), READ(w + length));
            t[0][l] = a[l].re;
            t[1][l] = a[l].im;
        }
        UNROLLED for (size_t p = 0; p < 2; p++) {
            UNROLLED for (size_t l = 0; l < HL_FFT_WIDTH; l += LANES) {
                transpose(t[p] + l);
                UNROLLED for (size_t i = 0; i < LANES; i++) {
                    AT(parts[p] + (row + i) * HL_FFT_WIDTH + l) = t[p][l + i];
                }
            }
        }
    }
}

HL_KERNEL static void turn_values(const hl_factors *turn, real sign, real *restrict re,
                                  real *restrict im) {
    const real *c = turn->NAMED(values);
    const real *s = c + turn->count;
    for (size_t p = 0; p < turn->count; p++) {
        const real x = re[p];
        re[p] = c[p] * x - sign * s[p] * im[p];
        im[p] = c[p] * im[p] + sign * s[p] * x;
    }
}

/* Half of the transform's points are images in the upper wall. */
HL_KERNEL static void flip_images(const hl_fft_line *line, bool odd, real *restrict values) {
    const real *signs = line->signs.NAMED(values);
    const size_t count = hl_kind_flips(&line->kind, 1, odd) ? line->signs.count : 0;
    for (size_t p = 0; p < count; p++) {
        values[p] *= signs[p];
    }
}

void NAMED(hl_line_to_grid)(const hl_fft_line *line, bool odd, const real *re, const real *im,
                            real *scratch, real *values) {
    real *z_im = scratch + plane_length(line);
    fold(part_of(line, odd), line, re, im, scratch);
    if (line->fft.plan == NULL) {
        NAMED(hl_fft_run)
        (&line->fft, HL_TO_GRID, &(NAMED(hl_lines)){scratch, z_im, HL_FFT_WIDTH, NULL});
        join_lines(line, scratch, values);
    } else {
        NAMED(hl_fftw_run)(&line->fft, HL_TO_GRID, &(NAMED(hl_lines)){scratch, z_im, 1, values});
        memcpy(values, scratch, line->length * sizeof *values);
        memcpy(values + line->length, z_im, line->length * sizeof *values);
    }
    if (hl_kind_has_walls(&line->kind)) {
        turn_values(&line->turn, 1, values, values + line->length);
        flip_images(line, odd, values);
    }
}

void NAMED(hl_line_to_modes)(const hl_fft_line *line, bool odd, real *values, real *scratch,
                             bool add, real *re, real *im) {
    real *z_im = scratch + plane_length(line);
    if (line->length == line->kind.points) {
        memset(values + line->length, 0, line->length * sizeof *values);
    }
    if (hl_kind_has_walls(&line->kind)) {
        flip_images(line, odd, values);
        turn_values(&line->turn, -1, values, values + line->length);
    }
    if (line->fft.plan == NULL) {
        part_lines(line, values, scratch);
        NAMED(hl_fft_run)
        (&line->fft, HL_TO_MODES, &(NAMED(hl_lines)){scratch, z_im, HL_FFT_WIDTH, NULL});
    } else {
        memcpy(scratch, values, line->length * sizeof *values);
        memcpy(z_im, values + line->length, line->length * sizeof *values);
        NAMED(hl_fftw_run)(&line->fft, HL_TO_MODES, &(NAMED(hl_lines)){scratch, z_im, 1, values});
    }
    unfold(part_of(line, odd), add, line, scratch, re, im);
}
