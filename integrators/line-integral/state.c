#include "state.h"

#include <float.h>
#include <math.h>

/* Floats hold the state as about 2^40: then neither the squares of the first correction overflow,
 * nor the last one's smallest modes underflow. */
enum { HEADROOM = 40 };

typedef struct beginning {
    const li_scheme *scheme;
    const double *y;
} beginning;

/* Sums the squares of the fields with unknowns, and of the others. */
HL_KERNEL static void begin_tiles(void *context, size_t begin, size_t end, size_t thread) {
    (void)thread;
    const beginning *job = context;
    const li_scheme *scheme = job->scheme;
    const double inverse = 1 / scheme->unit;
    for (size_t tile = begin; tile < end; tile++) {
        double squares[2] = {0};
        for (size_t plane = 0; plane < 2 * scheme->fields; plane++) {
            const size_t first = plane * scheme->system->modes + tile * LI_TILE;
            const double *restrict from = job->y + first;
            double *restrict to = scheme->start + first;
            const double per_unit = scheme->units.weights[plane / 2] * inverse;
            double total = 0;
#pragma omp simd reduction(+ : total)
            for (size_t i = 0; i < LI_TILE; i++) {
                to[i] = from[i];
                total += per_unit * from[i] * (per_unit * from[i]);
            }
            squares[plane < scheme->first_unknown] += total;
        }
        scheme->squares[2 * tile] = squares[0];
        scheme->squares[2 * tile + 1] = squares[1];
    }
}

static li_sizes copy_start(li_scheme *scheme, const double *y, double unit) {
    double norms[2];
    scheme->unit = unit;
    scheme->system->parallel_for(scheme->system, scheme->tiles, begin_tiles,
                                 &(beginning){scheme, y});
    li_norms(scheme, 2, norms);
    return (li_sizes){norms[0], norms[1]};
}

li_sizes li_begin(li_scheme *scheme, const double *y) {
    li_sizes sizes = copy_start(scheme, y, 1);
    const double rough = sizes.state + sizes.position;
    if (rough < 1e-140 || rough > 1e140) { /* the squares left the range of doubles */
        sizes = copy_start(scheme, y, rough < 1 ? 0x1p-600 : 0x1p600);
    }
    const double whole = sizes.state + scheme->units.frequency * sizes.position;
    const int exponent = whole > 0 && isfinite(whole) ? ilogb(whole) : 0;
    scheme->unit = fmax(ldexp(1, exponent - HEADROOM), DBL_MIN);
    scheme->hessians.magnitude =
        ldexp(scheme->unit, HEADROOM) / (scheme->most.halved ? scheme->units.frequency : 1);
    return sizes;
}

/* What a + b lost when it was rounded to `sum`, by Knuth's two-sum. */
static inline double lost_in(double sum, double a, double b) {
    const double part = sum - a;
    return (a - (sum - part)) + (b - part);
}

/* y = start + change. The low part carries what that rounds away to the next step. */
static inline void add_change(const li_scheme *scheme, size_t first, const double *change,
                              bool final, double *y) {
    const double *restrict start = scheme->start + first;
    double *restrict low = scheme->low + first;
    double *restrict end = y + first;
#pragma omp simd
    for (size_t i = 0; i < LI_TILE; i++) {
        const double whole = change[i] + low[i];
        end[i] = start[i] + whole;
        low[i] = final ? lost_in(end[i], start[i], whole) : low[i];
    }
}

/* q gains h times the mean of p over the step, p₀ + z₀/2 - ξ₁ z₁. Products with a step such as 0.1,
 * whose digits repeat, round with a bias, so the low part carries their rounding too. */
static inline void move_position(const li_scheme *scheme, const double *z, size_t q, bool final,
                                 double *y) {
    const size_t p = q + scheme->first_unknown * scheme->system->modes;
    const double *z1 = scheme->s > 1 ? z + scheme->unknown_planes * LI_TILE : z;
    const double xi1 = scheme->s > 1 ? scheme->xi[1] : 0;
    const double h = scheme->h;
    const double *start = scheme->start;
    double *low = scheme->low;
#pragma omp simd
    for (size_t i = 0; i < LI_TILE; i++) {
        const double mean = z[i] / 2 - xi1 * z1[i] + low[p + i] + start[p + i];
        const double whole = fma(h, mean, low[q + i]);
        const double rest = fma(h, mean, -whole) + low[q + i];
        y[q + i] = start[q + i] + whole;
        low[q + i] = final ? lost_in(y[q + i], start[q + i], whole) + rest : low[q + i];
    }
}

typedef struct ending {
    const li_scheme *scheme;
    bool final;
    double *y;
} ending;

HL_KERNEL static void end_tiles(void *context, size_t begin, size_t end, size_t thread) {
    (void)thread;
    const ending *job = context;
    const li_scheme *scheme = job->scheme;
    const size_t modes = scheme->system->modes;
    for (size_t tile = begin; tile < end; tile++) {
        for (size_t plane = 0; plane < scheme->unknown_planes; plane++) {
            const double *z = scheme->z + li_z_offset(scheme, tile) + plane * LI_TILE;
            const size_t first = plane * modes + tile * LI_TILE;
            if (scheme->first_unknown != 0) {
                move_position(scheme, z, first, job->final, job->y);
            }
            add_change(scheme, first + scheme->first_unknown * modes, z, job->final, job->y);
        }
    }
}

void li_end(const li_scheme *scheme, bool final, double *y) {
    scheme->system->parallel_for(scheme->system, scheme->tiles, end_tiles,
                                 &(ending){scheme, final, y});
}
