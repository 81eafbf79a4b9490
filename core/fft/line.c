/* The transform of a 1D grid. single.c compiles this for floats. */
#include "fft/butterfly.h"
#include "fft/series.h"

#include "base/memory.h"

#include <string.h>

/* The last pass, across the lines, for LANES rows at a time. The last of these blocks overlaps the
 * one before. */
HL_KERNEL static void join_lines(const hl_fft_line *line, const real *z, real *values) {
    const size_t rows = line->fft.n;
    const size_t length = line->length;
    const real *parts[] = {z, z + hl_fft_line_plane(line)};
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
    real *parts[] = {z + hl_fft_line_plane(line), z};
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
    real *z_im = scratch + hl_fft_line_plane(line);
    NAMED(hl_line_fold)(line, odd, re, im, scratch);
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
    real *z_im = scratch + hl_fft_line_plane(line);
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
    NAMED(hl_line_unfold)(line, odd, scratch, add, re, im);
}
