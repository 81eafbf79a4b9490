/* Between a 1D grid's coefficients and its complex line. single.c compiles this for floats. */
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
        real x = has != IMAGINARY_PART ? c[j] * re[j] : 0;
        real y = has != IMAGINARY_PART ? s[j] * re[j] : 0;
        if (has != REAL_PART) {
            x -= s[j] * ((real)sign * im[j]);
            y += c[j] * ((real)sign * im[j]);
        }
        z_re[sign * j] = add ? z_re[sign * j] + x : x;
        z_im[sign * j] = add ? z_im[sign * j] + y : y;
    }
}

INLINE void fold_parts(part has, const hl_fft_line *line, const real *re, const real *im, real *z) {
    real *z_im = z + hl_fft_line_plane(line);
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
    for (real *plane = z; plane < z + 2 * hl_fft_line_plane(line);
         plane += hl_fft_line_plane(line)) {
        memset(plane, 0, first.own * sizeof *z);
        memset(plane + end, 0, (hl_fft_line_plane(line) - end) * sizeof *z);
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
    const real *s = c + line->own.count;
    const real *mirror_c = line->mirror.NAMED(values) + r.first;
    const real *mirror_s = mirror_c + line->mirror.count;
    const real *x = z + r.own;
    const real *y = x + hl_fft_line_plane(line);
    const real *mirror_x = z + r.mirror;
    const real *mirror_y = mirror_x + hl_fft_line_plane(line);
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
    z[hl_fft_line_plane(line) + line->length] = z[hl_fft_line_plane(line)];
    if (has == BOTH) {
        unfold_parts(BOTH, add, line, z, re, im);
    } else if (has == REAL_PART) {
        unfold_parts(REAL_PART, add, line, z, re, im);
    } else {
        unfold_parts(IMAGINARY_PART, add, line, z, re, im);
    }
    if (line->first == 0 && !hl_kind_is_unlike(&line->kind)) { /* the mean, which is real */
        const real sum =
            z[0] + (line->length == line->kind.points ? 0 : z[hl_fft_line_plane(line)]);
        re[0] = before + (has == IMAGINARY_PART ? 0 : sum / (real)line->kind.points);
        im[0] = 0;
    }
}

/* A periodic line of whole registers goes without remainders, and is written only once. On a short
 * line that saves over a third. The factors beyond the last coefficient are zero. */
static bool has_whole_registers(const hl_fft_line *line) {
    return !hl_kind_has_walls(&line->kind) && line->length % HL_FFT_WIDTH == 0 &&
           line->count <= line->length;
}

INLINE bundle bundle_at(const real *re, const real *im, size_t j) {
    return (bundle){READ(re + j), READ(im + j)};
}

INLINE bundle factors_at(const hl_factors *factors, size_t j) {
    return bundle_at(factors->NAMED(values), factors->NAMED(values) + factors->count, j);
}

INLINE bundle conjugate(bundle a) {
    return (bundle){a.re, -a.im};
}

INLINE bundle product(bundle a, bundle b) {
    return TURNED(a, b.re, b.im);
}

/* Entries -j, -j - 1, ... of a periodic line, from its registers at -j and before that. */
INLINE bundle reflected(bundle at, bundle before) {
    return (bundle){reflect(at.re, before.re), reflect(at.im, before.im)};
}

INLINE bundle term(const hl_fft_line *line, bool mirror, const real *re, const real *im, size_t j) {
    if (j >= line->count) {
        return (bundle){0};
    }
    const bundle c = bundle_at(re, im, j);
    return mirror ? product(factors_at(&line->mirror, j), conjugate(c))
                  : product(factors_at(&line->own, j), c);
}

HL_KERNEL static void fold_registers(const hl_fft_line *shared, const real *re, const real *im,
                                     real *z) {
    const hl_fft_line line = *shared;
    real *z_im = z + hl_fft_line_plane(&line);
    bundle at = term(&line, true, re, im, 0);
    for (size_t p = 0; p < line.length; p += LANES) {
        const bundle before = term(&line, true, re, im, line.length - LANES - p);
        const bundle sum = plus(term(&line, false, re, im, p), reflected(at, before));
        AT(z + p) = sum.re;
        AT(z_im + p) = sum.im;
        at = before;
    }
}

/* The padding is left alone, since it may hold the time. */
INLINE void put(lanes value, size_t room, real *to) {
    if (room >= LANES) {
        AT(to) = value;
        return;
    }
    UNROLLED for (size_t i = 0; i < LANES - 1; i++) {
        if (i < room) {
            to[i] = value[i];
        }
    }
}

HL_KERNEL static void unfold_registers(const hl_fft_line *line, bool add, const real *z, real *re,
                                       real *im) {
    const real *z_im = z + hl_fft_line_plane(line);
    const hl_factors own = line->own;
    const hl_factors mirror = line->mirror;
    const size_t count = line->count;
    const size_t last = line->length - LANES;
    const lanes usual = (lanes){0} + (real)(0.5 / (double)line->kind.points);
    bundle scale = {usual + usual * (lanes){1}, usual - usual * (lanes){1}}; /* the mean is real */
    bundle at = bundle_at(z, z_im, 0);
    for (size_t j = 0; j < count; j += LANES) {
        const bundle before = bundle_at(z, z_im, last - j);
        const bundle sum = plus(product(conjugate(factors_at(&own, j)), bundle_at(z, z_im, j)),
                                product(factors_at(&mirror, j), conjugate(reflected(at, before))));
        const bundle old = add ? bundle_at(re, im, j) : (bundle){0};
        put(scale.re * sum.re + old.re, count - j, re + j);
        put(scale.im * sum.im + old.im, count - j, im + j);
        at = before;
        scale = (bundle){usual, usual};
    }
}

void NAMED(hl_line_fold)(const hl_fft_line *line, bool odd, const real *re, const real *im,
                         real *z) {
    if (has_whole_registers(line)) {
        fold_registers(line, re, im, z);
    } else {
        fold(part_of(line, odd), line, re, im, z);
    }
}

void NAMED(hl_line_unfold)(const hl_fft_line *line, bool odd, real *z, bool add, real *re,
                           real *im) {
    if (has_whole_registers(line)) {
        unfold_registers(line, add, z, re, im);
    } else {
        unfold(part_of(line, odd), add, line, z, re, im);
    }
}
