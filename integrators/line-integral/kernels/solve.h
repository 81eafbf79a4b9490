/* From a residual to a correction, for one register of modes. K is h times the Jacobian. */
#ifndef LINE_INTEGRAL_SOLVE_H
#define LINE_INTEGRAL_SOLVE_H

#include "series.h"

/* Constant in the common cases, so that the loops below unroll into registers. */
typedef struct form {
    size_t n;
    bool is_complex;
    bool is_hollow; /* the diagonal is zero, as in the Jacobian of a canonical pair */
} form;

/* function(arguments..., the form of the scheme's Jacobian) */
#define FOR_FORM(scheme, function, ...)                                                            \
    ((scheme)->fields == 1 && (scheme)->is_complex ? function(__VA_ARGS__, (form){1, true, false}) \
     : (scheme)->fields == 2 && !(scheme)->is_complex && (scheme)->is_hollow                       \
         ? function(__VA_ARGS__, (form){2, false, true})                                           \
         : function(__VA_ARGS__, (form){(scheme)->fields, (scheme)->is_complex, false}))

INLINE form filled(const form shape) {
    return (form){shape.n, shape.is_complex, false};
}

INLINE const real *matrix_at(const place *at, size_t matrix) {
    return at->scheme->IN_PRECISION(factors) + li_matrix_offset(at->scheme, at->tile, matrix) +
           at->lane;
}

/* out += factor matrix in. The factor goes on the matrix, so that `in` waits for one operation
 * less: the recurrences below are bound by that wait. */
INLINE void add_transform(const form shape, real factor, const real *matrix, const cvec *in,
                          cvec *out) {
    for (size_t row = 0; row < shape.n; row++) {
        for (size_t column = 0; column < shape.n; column++) {
            const real *entry =
                matrix + (row * shape.n + column) * (shape.is_complex + 1) * LI_TILE;
            const vec re = factor * load(entry);
            if (shape.is_complex) {
                out[row] =
                    add_product(out[row], (cvec){re, factor * load(entry + LI_TILE)}, in[column]);
            } else if (!shape.is_hollow || row != column) {
                out[row] =
                    (cvec){out[row].re + re * in[column].re, out[row].im + re * in[column].im};
            }
        }
    }
}

/* out = factor matrix in */
INLINE void transform(const form shape, real factor, const real *matrix, const cvec *in,
                      cvec *out) {
    for (size_t row = 0; row < shape.n; row++) {
        out[row] =
            (cvec){-(vec){0}, -(vec){0}}; /* adding -0 is no operation, and compiles to none */
    }
    add_transform(shape, factor, matrix, in, out);
}

/* eliminate() for a lone field. Its blocks are numbers, so W_j K costs little and can be formed
 * while w_(j-1) is awaited, which halves the wait. */
INLINE void eliminate_numbers(const place *at, size_t s, series *r) {
    const real h = (real)at->scheme->h;
    const cvec k = {h * load(matrix_at(at, 0)), h * load(matrix_at(at, 0) + LI_TILE)};
    const real *pivot = matrix_at(at, 1);
    const cvec none = {-(vec){0}, -(vec){0}};
    cvec coupling[LI_MAX_S];
    cvec w = {0};
    for (size_t j = 0; j < s; j++, pivot += 2 * (size_t)LI_TILE) {
        const cvec inverse = {load(pivot), load(pivot + LI_TILE)};
        coupling[j] = add_product(none, inverse, k);
        w = add_product(add_product(none, inverse, r->at[j]), scaled(at->xi[j], coupling[j]), w);
        r->at[j] = w;
    }
    for (size_t j = s - 1; j-- > 0;) {
        w = add_product(r->at[j], scaled(-at->xi[j + 1], coupling[j]), w);
        r->at[j] = w;
    }
}

/* Solves (I - X ⊗ K) δ = r in place. The matrix is block tridiagonal, with the inverted pivots W_j:
 * w_j = W_j (r_j + ξ_j K w_(j-1)), then δ_j = w_j - ξ_(j+1) W_j K δ_(j+1). */
INLINE void eliminate(const place *at, size_t s, series *r, const form shape) {
    if (shape.n == 1 && shape.is_complex) {
        eliminate_numbers(at, s, r);
        return;
    }
    const real h = (real)at->scheme->h;
    const real *jacobian = matrix_at(at, 0);
    const size_t next = at->scheme->matrix_planes * LI_TILE;
    const real *pivots = jacobian + next;
    cvec w[HL_MAX_FIELDS];
    cvec t[HL_MAX_FIELDS];
    for (size_t f = 0; f < shape.n; f++) {
        w[f] = (cvec){0};
    }
    for (size_t j = 0; j < s; j++) {
        for (size_t f = 0; f < shape.n; f++) {
            t[f] = r[f].at[j];
        }
        add_transform(shape, h * at->xi[j], jacobian, w, t);
        transform(filled(shape), 1, pivots + j * next, t, w);
        for (size_t f = 0; f < shape.n; f++) {
            r[f].at[j] = w[f];
        }
    }
    for (size_t j = s - 1; j-- > 0;) {
        transform(shape, -h * at->xi[j + 1], jacobian, w, t);
        for (size_t f = 0; f < shape.n; f++) {
            w[f] = r[f].at[j];
        }
        add_transform(filled(shape), 1, pivots + j * next, t, w);
        for (size_t f = 0; f < shape.n; f++) {
            r[f].at[j] = w[f];
        }
    }
}

/* x ← ρ X⁻¹ x. The pivots of X are 1/2, ξ₁²/(1/2), ..., which is 1/(4j + 2). */
static inline void divide_by_x(const place *at, size_t s, real rho, series *x) {
    cvec w = {0};
    for (size_t j = 0; j < s; j++) {
        const real inverse = (real)(4 * j + 2);
        w = (cvec){inverse * (rho * x->at[j].re - at->xi[j] * w.re),
                   inverse * (rho * x->at[j].im - at->xi[j] * w.im)};
        x->at[j] = w;
    }
    for (size_t j = s - 1; j-- > 0;) {
        const real c = (real)(4 * j + 2) * at->xi[j + 1];
        w = (cvec){x->at[j].re + c * w.re, x->at[j].im + c * w.im};
        x->at[j] = w;
    }
}

/* x ← θ x with θ = (I - ρK)⁻¹. For a second-order system its block for p is (I - h²ρ²D)⁻¹. */
static inline void apply_theta(const place *at, cvec *x) {
    const li_scheme *scheme = at->scheme;
    cvec in[HL_MAX_FIELDS];
    for (size_t f = 0; f < scheme->fields; f++) {
        in[f] = 2 * f < scheme->first_unknown ? (cvec){0} : x[f];
    }
    transform((form){scheme->fields, scheme->is_complex, false}, 1, matrix_at(at, 1), in, x);
}

/* δ = θ (r₁ + θ (r - r₁)) with r₁ = ρ X⁻¹ r, or ρ² X⁻² r for a second-order system. */
static inline void solve_blended(const place *at, size_t s, series *r, series *r1) {
    const li_scheme *scheme = at->scheme;
    for (size_t f = 0; f < scheme->fields; f++) {
        for (size_t j = 0; j < s; j++) {
            r1[f].at[j] = r[f].at[j];
        }
        for (int order = scheme->first_unknown == 0 ? 1 : 2; order > 0; order--) {
            divide_by_x(at, s, (real)scheme->rho[s], &r1[f]);
        }
    }
    for (size_t j = 0; j < s; j++) {
        cvec x[HL_MAX_FIELDS];
        for (size_t f = 0; f < scheme->fields; f++) {
            x[f] = (cvec){r[f].at[j].re - r1[f].at[j].re, r[f].at[j].im - r1[f].at[j].im};
        }
        apply_theta(at, x);
        for (size_t f = 0; f < scheme->fields; f++) {
            x[f] = (cvec){x[f].re + r1[f].at[j].re, x[f].im + r1[f].at[j].im};
        }
        apply_theta(at, x);
        for (size_t f = 0; f < scheme->fields; f++) {
            r[f].at[j] = x[f];
        }
    }
}

#endif
