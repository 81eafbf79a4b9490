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

/* A number, and what its rounding left over. The end of a step is formed of these throughout. Were
 * it rounded, it would round much as the last stages did, which z has already answered, and that
 * biases the energy. */
typedef struct pair {
    double high, low;
} pair;

/* By Knuth's two-sum. */
static inline pair add(pair a, pair b) {
    const double sum = a.high + b.high;
    const double part = sum - a.high;
    return (pair){sum, (a.high - (sum - part)) + (b.high - part) + (a.low + b.low)};
}

static inline pair times(double factor, pair a) {
    const double product = fma(factor, a.high, factor * a.low);
    return (pair){product, fma(factor, a.high, -product) + factor * a.low};
}

/* A tile of one plane. */
typedef struct pairs {
    double *high, *low;
} pairs;

static inline pair pair_at(pairs row, size_t i) {
    return (pair){row.high[i], row.low[i]};
}

static inline pairs start_of(const li_scheme *scheme, size_t first) {
    return (pairs){scheme->start + first, scheme->low + first};
}

static inline pairs z_of(const li_scheme *scheme, size_t tile, size_t j, size_t plane) {
    const size_t row = (j * scheme->unknown_planes + plane) * LI_TILE;
    return (pairs){scheme->z + li_z_offset(scheme, tile) + row,
                   scheme->z_low + li_z_low_offset(scheme, tile) + row};
}

typedef struct ending {
    const li_scheme *scheme;
    bool final;
    double *y;
} ending;

/* y = start + change */
static inline void move(const ending *job, size_t first, pairs change) {
    const pairs start = start_of(job->scheme, first);
    double unkept[LI_TILE];
    const pairs end = {job->y + first, job->final ? start.low : unkept};
#pragma omp simd
    for (size_t i = 0; i < LI_TILE; i++) {
        const pair sum = add(pair_at(start, i), pair_at(change, i));
        const pair rounded = add((pair){sum.high, 0}, (pair){sum.low, 0});
        end.high[i] = rounded.high;
        end.low[i] = rounded.low;
    }
}

/* q gains h times the mean of p over the step, p₀ + z₀/2 - ξ₁ z₁. */
static inline void find_gain(const li_scheme *scheme, size_t tile, size_t plane, pairs gain) {
    const size_t first = (scheme->first_unknown + plane) * scheme->system->modes + tile * LI_TILE;
    const pairs p = start_of(scheme, first);
    const pairs z0 = z_of(scheme, tile, 0, plane);
    const pairs z1 = z_of(scheme, tile, scheme->s > 1, plane);
    const double xi1 = scheme->s > 1 ? scheme->xi[1] : 0;
    const double h = scheme->h;
#pragma omp simd
    for (size_t i = 0; i < LI_TILE; i++) {
        const pair rise = add(times(0.5, pair_at(z0, i)), times(-xi1, pair_at(z1, i)));
        const pair change = times(h, add(pair_at(p, i), rise));
        gain.high[i] = change.high;
        gain.low[i] = change.low;
    }
}

HL_KERNEL static void end_tiles(void *context, size_t begin, size_t end, size_t thread) {
    (void)thread;
    const ending *job = context;
    const li_scheme *scheme = job->scheme;
    const size_t modes = scheme->system->modes;
    double gain[2][LI_TILE];
    for (size_t tile = begin; tile < end; tile++) {
        for (size_t plane = 0; plane < scheme->unknown_planes; plane++) {
            const size_t first = plane * modes + tile * LI_TILE;
            if (scheme->first_unknown != 0) {
                find_gain(scheme, tile, plane, (pairs){gain[0], gain[1]});
                move(job, first, (pairs){gain[0], gain[1]});
            }
            move(job, first + scheme->first_unknown * modes, z_of(scheme, tile, 0, plane));
        }
    }
}

void li_end(const li_scheme *scheme, bool final, double *y) {
    scheme->system->parallel_for(scheme->system, scheme->tiles, end_tiles,
                                 &(ending){scheme, final, y});
}
