/* A first guess of z from earlier steps of the same size.
 *
 * Each mode is taken to obey z_new = a z_last + b z_before, with two complex numbers fitted by
 * least squares to the steps before (Prony's method). That holds exactly for any sum of two
 * oscillations, however long the step, and so for travelling and standing waves. */
#include "select.h"

#include <float.h>

/* One register of modes in z and in the past ones: `count` complex numbers each. */
typedef struct history_view {
    const li_scheme *scheme;
    size_t offset, count;
} history_view;

INLINE cvec past(const history_view *r, size_t age, size_t i) {
    const double *from = r->scheme->past[age] + r->offset + 2 * i * LI_TILE;
    return (cvec){load(from), load(from + LI_TILE)};
}

INLINE cvec conjugate(cvec a) {
    return (cvec){a.re, -a.im};
}

INLINE cvec divided(cvec a, vec square) {
    const vec scale = 1 / (square + DBL_MIN);
    return (cvec){scale * a.re, scale * a.im};
}

INLINE cvec negated(cvec a) {
    return (cvec){-a.re, -a.im};
}

/* With z₀ the newest, z₀ ≈ α z₁ + β (z₂ - μ z₁), where the two parts are orthogonal. The normal
 * equations would lose half the digits wherever one oscillation dominates. */
typedef struct fit {
    cvec alpha, beta, mu;
    vec size; /* squared, of z₀ and z₁ */
} fit;

INLINE fit fit_recurrence(const history_view *r) {
    const size_t shifts = r->scheme->most.history - 2;
    fit f = {0};
    vec square = {0};
    for (size_t age = 0; age < shifts; age++) {
        for (size_t i = 0; i < r->count; i++) {
            const cvec middle = conjugate(past(r, age + 1, i));
            square += square_of(middle);
            f.size += square_of(past(r, age, i));
            f.alpha = add_product(f.alpha, middle, past(r, age, i));
            f.mu = add_product(f.mu, middle, past(r, age + 2, i));
        }
    }
    f = (fit){divided(f.alpha, square), .mu = divided(f.mu, square), f.size + square};
    square = (vec){0};
    for (size_t age = 0; age < shifts; age++) {
        for (size_t i = 0; i < r->count; i++) {
            const cvec middle = negated(past(r, age + 1, i));
            const cvec other = add_product(past(r, age + 2, i), f.mu, middle);
            const cvec rest = add_product(past(r, age, i), f.alpha, middle);
            square += square_of(other);
            f.beta = add_product(f.beta, conjugate(other), rest);
        }
    }
    f.beta = divided(f.beta, square);
    return f;
}

/* A mode whose guess is more than so many times its past size gets none. */
enum { MOST_GROWTH = 3 };

INLINE void extrapolate(const history_view *r, const fit *f) {
    const cvec a = add_product(f->alpha, negated(f->beta), f->mu);
    cvec guess[LI_MAX_S * HL_MAX_FIELDS];
    vec square = {0};
    for (size_t i = 0; i < r->count; i++) {
        guess[i] = add_product(add_product((cvec){0}, a, past(r, 0, i)), f->beta, past(r, 1, i));
        square += square_of(guess[i]);
    }
    const mask credible = (mask)(square < MOST_GROWTH * MOST_GROWTH * f->size);
    for (size_t i = 0; i < r->count; i++) {
        const cvec value = select_lanes(credible, guess[i], (cvec){0});
        double *to = r->scheme->z + r->offset + 2 * i * LI_TILE;
        store(to, value.re);
        store(to + LI_TILE, value.im);
    }
}

void FOR_ISA(li_predict)(void *context, size_t begin, size_t end, size_t thread) {
    (void)thread;
    const li_scheme *scheme = context;
    for (size_t m = begin * LI_TILE; m < li_live_before(scheme, end); m += LANES) {
        const history_view r = {scheme, li_z_offset(scheme, m / LI_TILE) + m % LI_TILE,
                                scheme->s * scheme->unknown_planes / 2};
        const fit f = fit_recurrence(&r);
        extrapolate(&r, &f);
    }
}
