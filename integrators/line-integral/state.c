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

void li_end(const li_scheme *scheme, bool final, double *y) {
    scheme->system->parallel_for(scheme->system, scheme->tiles, scheme->kernels->finish,
                                 &(li_ending){scheme, final, y});
}
