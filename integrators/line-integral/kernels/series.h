/* Legendre series of one register of modes, and their passage to and from the stages. */
#ifndef LINE_INTEGRAL_SERIES_H
#define LINE_INTEGRAL_SERIES_H

#include "vector.h"

/* The coefficients of one field. */
typedef struct series {
    cvec at[LI_MAX_S + 1];
} series;

/* Where in the arrays a kernel is, and what every part of it needs. */
typedef struct place {
    const li_scheme *scheme;
    size_t tile, lane, mode;
    real xi[LI_MAX_S + 2];
    doubles per_unit;
} place;

INLINE void start_at(place *at, const li_scheme *scheme) {
    at->scheme = scheme;
    at->per_unit = 1 / scheme->unit - (doubles){0};
    for (size_t j = 0; j < LI_MAX_S + 2; j++) {
        at->xi[j] = (real)scheme->xi[j];
    }
}

/* A matrix of numbers applied to a list of registers: out[i] = Σ_l entry(i, l) in[l]. */
typedef struct product {
    const real *entries;
    size_t row_step, column_step, columns;
    const cvec *in;
    size_t in_step, out_step;
} product;

INLINE void multiply_rows(const product *p, size_t first, const size_t rows, cvec *out) {
    cvec sums[5] = {0};
    for (size_t l = 0; l < p->columns; l++) {
        const cvec in = p->in[l * p->in_step];
        for (size_t i = 0; i < rows; i++) {
            const real entry = p->entries[(first + i) * p->row_step + l * p->column_step];
            sums[i].re += entry * in.re;
            sums[i].im += entry * in.im;
        }
    }
    for (size_t i = 0; i < rows; i++) {
        out[(first + i) * p->out_step] = sums[i];
    }
}

/* Four rows at a time give enough independent sums to keep the multipliers busy. One row left
 * over would not, so it joins the last four. */
INLINE void multiply(const product *p, size_t rows, cvec *out) {
    size_t first = 0;
    for (; first + 4 <= rows && first + 5 != rows; first += 4) {
        multiply_rows(p, first, 4, out);
    }
    if (rows - first == 5) {
        multiply_rows(p, first, 5, out);
    } else if (rows - first == 3) {
        multiply_rows(p, first, 3, out);
    } else if (rows - first == 2) {
        multiply_rows(p, first, 2, out);
    } else if (rows - first == 1) {
        multiply_rows(p, first, 1, out);
    }
}

/* g_j = Σ b_l P_j(c_l) stage_l for j < s. Even j see the sums of mirrored stages, odd j their
 * differences, which halves the work. */
INLINE void project(const place *at, const li_rule *rule, size_t input, size_t s, series *g) {
    const size_t modes = at->scheme->system->modes;
    const size_t stride = at->scheme->stride;
    const real *stages = at->scheme->IN_PRECISION(stage_values) + 2 * input * modes + at->mode;
    const real sign = (real)at->scheme->orientation;
    cvec folded[2][LI_MAX_K / 2];
    for (size_t l = 0; l < rule->half; l++) {
        const real *a = stages + l * stride;
        const real *b = stages + (rule->k - 1 - l) * stride;
        const cvec first = {load(a), sign * load(a + modes)};
        const cvec second = {load(b), load(b + modes)};
        folded[0][l] = (cvec){first.re + second.re, first.im + sign * second.im};
        folded[1][l] = (cvec){first.re - second.re, first.im - sign * second.im};
    }
    for (size_t parity = 0; parity < 2; parity++) {
        const real *entries = rule->IN_PRECISION(weighted) + parity * rule->half;
        const product p = {entries, 2 * rule->half, 1, rule->half, folded[parity], 1, 2};
        multiply(&p, (s + 1 - parity) / 2, g->at + parity);
    }
}

/* Mirrored stages from their even and odd parts; with `to_floats`, in units. */
INLINE void unfold(const place *at, const li_rule *rule, cvec parts[2][LI_MAX_K / 2],
                   const bool to_floats, size_t first) {
    real *stages = at->scheme->IN_PRECISION(stage_values);
    float *singles = at->scheme->stage_values_single;
    const size_t modes = at->scheme->system->modes;
    const size_t stride = at->scheme->stride;
    const size_t last = rule->k - 1;
    const real sign = (real)at->scheme->orientation;
    const real per_unit = (real)at->per_unit[0];
    for (size_t l = 0; l <= last / 2; l++) {
        const cvec even = {parts[0][l].re, sign * parts[0][l].im};
        const cvec odd = parts[1][l];
        const vec values[] = {even.re + odd.re, even.im + sign * odd.im, even.re - odd.re,
                              even.im - sign * odd.im};
        for (size_t i = 0; i < 4; i++) {
            const size_t index = first + (i < 2 ? l : last - l) * stride + i % 2 * modes;
            if (to_floats) {
                *(floats *)(singles + index) =
                    __builtin_convertvector(per_unit * values[i], floats);
            } else {
                store(stages + index, values[i]);
            }
        }
    }
}

/* stage_l = Σ w_j P_j(c_l) over j ≤ s. */
INLINE void evaluate(const place *at, const li_pass *pass, size_t input, const series *w) {
    const li_scheme *scheme = at->scheme;
    const li_rule *rule = pass->to;
    cvec parts[2][LI_MAX_K / 2];
    for (size_t parity = 0; parity < 2; parity++) {
        const real *entries = rule->IN_PRECISION(values) + parity * rule->half;
        const size_t terms = (pass->s_out + 2 - parity) / 2;
        const product p = {entries, 1, 2 * rule->half, terms, w->at + parity, 2, 1};
        multiply(&p, rule->half, parts[parity]);
    }
    const size_t first = 2 * input * scheme->system->modes + at->mode;
    if (sizeof(real) == sizeof(double) && pass->output == LI_STAGE_CHANGES) {
        unfold(at, rule, parts, true, first);
    } else {
        unfold(at, rule, parts, false, first);
    }
}

/* out = factor X in: from the s coefficients of a derivative, the s + 1 of its integral. */
INLINE void integrate(const place *at, const series *restrict in, size_t s, real factor,
                      series *restrict out) {
    cvec before = in->at[0];
    cvec here = before;
    vec rise = broadcast(factor * at->xi[0]);
    for (size_t j = 0; j + 1 < s; j++) {
        const cvec after = in->at[j + 1];
        const vec fall = broadcast(factor * at->xi[j + 1]);
        out->at[j] = (cvec){rise * before.re - fall * after.re, rise * before.im - fall * after.im};
        before = here;
        here = after;
        rise = fall;
    }
    const real last = factor * at->xi[s];
    out->at[s - 1] = (cvec){rise * before.re, rise * before.im};
    out->at[s] = (cvec){last * here.re, last * here.im};
}

/* out += factor op in, for `count` coefficients and the rows from `first_row` on. */
INLINE void add_operator(const place *at, const hl_operator *op, size_t first_row, real factor,
                         const series *restrict in, size_t count, series *restrict out) {
    for (const hl_term *term = op->terms; term < op->terms + op->count; term++) {
        if (term->row < first_row) {
            continue;
        }
        const vec c =
            factor * __builtin_convertvector(*(const doubles *)(term->values + at->mode), vec);
        const cvec *from = in[term->column].at;
        cvec *to = out[term->row].at;
        if (term->imaginary) {
            for (size_t j = 0; j < count; j++) {
                to[j] = (cvec){multiply_add(-c, from[j].im, to[j].re),
                               multiply_add(c, from[j].re, to[j].im)};
            }
        } else {
            for (size_t j = 0; j < count; j++) {
                to[j] = (cvec){multiply_add(c, from[j].re, to[j].re),
                               multiply_add(c, from[j].im, to[j].im)};
            }
        }
    }
}

INLINE void clear_series(series *fields, size_t count, size_t s) {
    for (size_t f = 0; f < count; f++) {
        for (size_t j = 0; j < s; j++) {
            fields[f].at[j].re = fields[f].at[j].im = (vec){0};
        }
    }
}

#endif
