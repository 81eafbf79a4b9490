/* One iteration's linear algebra, fused: project, solve and expand each register of modes while it
 * is in the nearest cache. sweep_single.c compiles this file for floats, which count in units. */
#include "solve.h"

typedef struct workspace {
    series z[HL_MAX_FIELDS], path[HL_MAX_FIELDS], inputs[HL_MAX_FIELDS], r[HL_MAX_FIELDS];
} workspace;

#ifdef LI_SINGLE
INLINE vec read_state(const place *at, const double *from) {
    return __builtin_convertvector(*(const doubles *)from * at->per_unit, vec);
}

INLINE double unit_of(const place *at) {
    return at->scheme->unit;
}

INLINE vec square_in_units(const place *at, cvec value) {
    (void)at;
    return square_of(value);
}
#else
INLINE vec read_state(const place *at, const double *from) {
    (void)at;
    return load(from);
}

INLINE double unit_of(const place *at) {
    (void)at;
    return 1;
}

INLINE vec square_in_units(const place *at, cvec value) {
    return square_of((cvec){at->per_unit * value.re, at->per_unit * value.im});
}
#endif

INLINE double *z_of(const place *at, size_t field) {
    const li_scheme *scheme = at->scheme;
    return scheme->z + li_z_offset(scheme, at->tile) +
           (2 * field - scheme->first_unknown) * LI_TILE + at->lane;
}

INLINE void read_z(const place *at, size_t s, series *z) {
    const size_t next = at->scheme->unknown_planes * LI_TILE;
    for (size_t f = at->scheme->first_unknown / 2; f < at->scheme->fields; f++) {
        const double *from = z_of(at, f);
        for (size_t j = 0; j < s; j++, from += next) {
            z[f].at[j] = (cvec){read_state(at, from), read_state(at, from + LI_TILE)};
        }
    }
}

/* The small parts first, so that the sum is rounded once. */
INLINE void add_start(const place *at, size_t field, cvec *mean) {
    const li_scheme *scheme = at->scheme;
    const size_t re = 2 * field * scheme->system->modes + at->mode;
    const size_t im = re + scheme->system->modes;
    mean->re = mean->re + read_state(at, scheme->low + re) + read_state(at, scheme->start + re);
    mean->im = mean->im + read_state(at, scheme->low + im) + read_state(at, scheme->start + im);
}

/* The same for a position, given the path of its p. Its low part joins the product with h before
 * that is rounded, or a step such as 0.1 would bias the rounding. */
INLINE cvec mean_position(const place *at, size_t field, const series *p, size_t s) {
    const li_scheme *scheme = at->scheme;
    const size_t re = 2 * field * scheme->system->modes + at->mode;
    const size_t im = re + scheme->system->modes;
    const vec rise = broadcast((real)scheme->h * at->xi[0]);
    const real fall = s > 1 ? (real)scheme->h * at->xi[1] : 0;
    const cvec small = {read_state(at, scheme->low + re) - fall * p->at[s > 1].re,
                        read_state(at, scheme->low + im) - fall * p->at[s > 1].im};
    return (cvec){multiply_add(rise, p->at[0].re, small.re) + read_state(at, scheme->start + re),
                  multiply_add(rise, p->at[0].im, small.im) + read_state(at, scheme->start + im)};
}

/* η from z; or, without the start, the change of η from a change of z. */
INLINE void find_path(const place *at, const series *z, size_t s, bool from_start, series *path) {
    const size_t half = at->scheme->first_unknown / 2;
    for (size_t f = at->scheme->fields; f-- > 0;) {
        if (f >= half) {
            integrate(at, &z[f], s, 1, &path[f]);
        } else {
            integrate(at, &path[f + half], s, (real)at->scheme->h, &path[f]);
        }
        if (from_start && f >= half) {
            add_start(at, f, &path[f].at[0]);
        } else if (from_start) {
            path[f].at[0] = mean_position(at, f, &path[f + half], s);
        }
    }
}

INLINE void write_stages(const place *at, const li_pass *pass, const series *z, workspace *w) {
    const li_scheme *scheme = at->scheme;
    find_path(at, z, pass->s_out, pass->output == LI_STAGES, w->path);
    bool applied = false;
    for (size_t i = 0; i < scheme->inputs; i++) {
        const size_t field = scheme->plain_input[i];
        if (field == SIZE_MAX && !applied) {
            clear_series(w->inputs, scheme->inputs, pass->s_out + 1);
            add_operator(at, scheme->stages->to_inputs, 0, 1, w->path, pass->s_out + 1, w->inputs);
            applied = true;
        }
        evaluate(at, pass, i, field == SIZE_MAX ? &w->inputs[i] : &w->path[field]);
    }
}

/* r = h L η + h J Bᵀ g - z. Iterating on it, the rounding of the solver's factors cannot move the
 * solution. */
INLINE void find_residual(const place *at, const li_pass *pass, workspace *w) {
    const li_scheme *scheme = at->scheme;
    const size_t half = scheme->first_unknown / 2;
    for (size_t i = 0; i < scheme->inputs; i++) {
        project(at, pass->from, i, pass->s, &w->inputs[i]);
    }
    clear_series(w->r, pass->linearised ? scheme->fields : half, pass->s);
    if (!pass->linearised) {
        read_z(at, pass->s, w->z);
        find_path(at, w->z, pass->s, true, w->path);
        for (size_t f = half; f < scheme->fields; f++) {
            for (size_t j = 0; j < pass->s; j++) {
                w->r[f].at[j] = (cvec){-w->z[f].at[j].re, -w->z[f].at[j].im};
            }
        }
        add_operator(at, scheme->system->linear, half, (real)scheme->h, w->path, pass->s, w->r);
        for (size_t f = half; scheme->forcing != NULL && f < scheme->fields; f++) {
            const double *re = scheme->forcing + 2 * f * scheme->system->modes + at->mode;
            w->r[f].at[0].re += read_state(at, re);
            w->r[f].at[0].im += read_state(at, re + scheme->system->modes);
        }
    }
    add_operator(at, scheme->stages->from_gradient, half, (real)scheme->h, w->inputs, pass->s,
                 w->r);
}

/* The last corrections end far below z's last digit. Without a low part they would be rounded away,
 * and always with the sign of the first guess's error. */
INLINE void add_compensated(double unit, const real *change, bool continued, double *to,
                            double *low) {
#pragma omp simd
    for (size_t i = 0; i < LANES; i++) {
        const double whole = unit * change[i] + (continued ? low[i] : 0);
        const double sum = to[i] + whole;
        low[i] = whole - (sum - to[i]);
        to[i] = sum;
    }
}

/* Lane by lane: GCC would store a vector that is wider than a register by way of the stack. */
INLINE void add_rounded(double unit, const real *change, double *to) {
#pragma omp simd
    for (size_t i = 0; i < LANES; i++) {
        to[i] += unit * change[i];
    }
}

INLINE void add_to_z(const place *at, const li_pass *pass, size_t field, const series *change) {
    const li_scheme *scheme = at->scheme;
    const size_t next = scheme->unknown_planes * LI_TILE;
    const size_t s = pass->s;
    double *to = z_of(at, field);
    double *low = scheme->z_low + li_z_low_offset(scheme, at->tile) +
                  (2 * field - scheme->first_unknown) * LI_TILE + at->lane;
    const double unit = unit_of(at);
    for (size_t j = 0; j < s; j++, to += next) {
        const real *re = (const real *)&change->at[j].re;
        const real *im = (const real *)&change->at[j].im;
        if (j < li_end_terms(scheme)) {
            add_compensated(unit, re, pass->linearised, to, low + j * next);
            add_compensated(unit, im, pass->linearised, to + LI_TILE, low + j * next + LI_TILE);
        } else {
            add_rounded(unit, re, to);
            add_rounded(unit, im, to + LI_TILE);
        }
    }
}

/* z += δ, adding up the squares of both. */
INLINE void apply_correction(const place *at, const li_pass *pass, workspace *w, vec *squares) {
    const size_t s = pass->s;
    const bool linearised = pass->linearised;
    for (size_t f = at->scheme->first_unknown / 2; f < at->scheme->fields; f++) {
        add_to_z(at, pass, f, &w->r[f]);
        vec changes = {0};
        vec sizes = {0};
        for (size_t j = 0; j < s; j++) {
            const cvec change = w->r[f].at[j];
            changes += square_in_units(at, change);
            if (!linearised) {
                cvec *z = &w->z[f].at[j];
                *z = (cvec){z->re + change.re, z->im + change.im};
                sizes += square_in_units(at, *z);
            }
        }
        const real weight = (real)at->scheme->units.weights[f];
        squares[LI_CHANGE] += weight * (weight * changes);
        squares[LI_SIZE] += weight * (weight * sizes);
    }
}

INLINE void correct(const place *at, const li_pass *pass, workspace *w, vec *squares) {
    find_residual(at, pass, w);
    if (at->scheme->most.solver == LI_NEWTON) {
        FOR_FORM(at->scheme, eliminate, at, pass->s, w->r);
    } else if (at->scheme->most.solver == LI_BLENDED) {
        solve_blended(at, pass->s, w->r, w->path);
    }
    apply_correction(at, pass, w, squares);
    if (pass->output == LI_STAGES && pass->s_out > pass->s) {
        read_z(at, pass->s_out, w->z);
    }
    if (pass->output != LI_NO_STAGES) {
        write_stages(at, pass, pass->output == LI_STAGES ? w->z : w->r, w);
    }
}

/* Another core has written the stages. Asking for them early hides the wait. */
INLINE void fetch_stages(const li_pass *pass, size_t tile) {
    const li_scheme *scheme = pass->scheme;
    for (size_t l = 0; l < pass->from->k; l++) {
        const real *stage =
            scheme->IN_PRECISION(stage_values) + l * scheme->stride + tile * LI_TILE;
        for (size_t plane = 0; plane < 2 * scheme->inputs; plane++) {
            for (size_t i = 0; i < LI_TILE; i += 64 / sizeof(real)) {
                __builtin_prefetch(stage + plane * scheme->system->modes + i, 1);
            }
        }
    }
}

void FOR_ISA(IN_PRECISION(li_correct))(void *context, size_t begin, size_t end, size_t thread) {
    (void)thread;
    const li_pass *pass = context;
    workspace w;
    place at;
    start_at(&at, pass->scheme);
    for (at.tile = begin; at.tile < end; at.tile++) {
        if (at.tile + 1 < end && pass->scheme->system->threads > 1) {
            fetch_stages(pass, at.tile + 1);
        }
        vec squares[LI_CORRECTION_SQUARES] = {0};
        for (at.lane = 0; at.lane < LI_TILE; at.lane += LANES) {
            at.mode = at.tile * LI_TILE + at.lane;
            if (at.mode < pass->scheme->live) {
                correct(&at, pass, &w, squares);
            }
        }
        for (size_t i = 0; i < LI_CORRECTION_SQUARES; i++) {
            pass->scheme->squares[at.tile * LI_CORRECTION_SQUARES + i] = lane_sum(squares[i]);
        }
    }
}

void FOR_ISA(IN_PRECISION(li_expand))(void *context, size_t begin, size_t end, size_t thread) {
    (void)thread;
    const li_pass *pass = context;
    workspace w;
    place at;
    start_at(&at, pass->scheme);
    const size_t last = li_live_before(pass->scheme, end);
    for (at.mode = begin * LI_TILE; at.mode < last; at.mode += LANES) {
        at.tile = at.mode / LI_TILE;
        at.lane = at.mode % LI_TILE;
        read_z(&at, pass->s_out, w.z);
        write_stages(&at, pass, w.z, &w);
    }
}
