/* The end of a step, in twice the precision. Rounded plainly, it would round much as the last
 * stages did, to which z has already responded, and that biases the energy. */
#include "vector.h"

/* Numbers, and what their rounding left over. */
typedef struct pair {
    vec high, low;
} pair;

INLINE pair add(pair a, pair b) {
    const vec sum = a.high + b.high;
    return (pair){sum, lost_in(sum, a.high, b.high) + (a.low + b.low)};
}

INLINE pair times(double number, pair a) {
    const vec factor = broadcast(number);
    const vec product = multiply_add(factor, a.high, factor * a.low);
    return (pair){product, multiply_add(factor, a.high, -product) + factor * a.low};
}

INLINE pair start_of(const li_scheme *scheme, size_t index) {
    return (pair){load(scheme->start + index), load(scheme->low + index)};
}

INLINE pair z_of(const li_scheme *scheme, size_t j, size_t plane, size_t mode) {
    const size_t tile = mode / LI_TILE;
    const size_t within = (j * scheme->unknown_planes + plane) * LI_TILE + mode % LI_TILE;
    return (pair){load(scheme->z + li_z_offset(scheme, tile) + within),
                  load(scheme->z_low + li_z_low_offset(scheme, tile) + within)};
}

/* y = start + change. The caller's y need not be aligned. */
INLINE void move(const li_ending *job, size_t index, pair change) {
    const pair sum = add(start_of(job->scheme, index), change);
    const vec end = sum.high + sum.low;
    *(doubles *)(job->y + index) = end;
    if (job->final) {
        store(job->scheme->low + index, lost_in(end, sum.high, sum.low));
    }
}

/* p gains z₀, and q gains h times the mean of p over the step, p₀ + z₀/2 - ξ₁ z₁. */
INLINE void end_modes(const li_ending *job, size_t plane, size_t mode) {
    const li_scheme *scheme = job->scheme;
    const size_t q = plane * scheme->system->modes + mode;
    const size_t p = q + scheme->first_unknown * scheme->system->modes;
    const pair z0 = z_of(scheme, 0, plane, mode);
    if (scheme->most.halved) {
        const pair z1 = scheme->s > 1 ? z_of(scheme, 1, plane, mode) : (pair){0};
        const pair rise = add(times(0.5, z0), times(-scheme->xi[1], z1));
        move(job, q, times(scheme->h, add(start_of(scheme, p), rise)));
    }
    move(job, p, z0);
}

void FOR_ISA(li_finish)(void *context, size_t begin, size_t end, size_t thread) {
    (void)thread;
    const li_ending *job = context;
    for (size_t mode = begin * LI_TILE; mode < end * LI_TILE; mode += LANES) {
        for (size_t plane = 0; plane < job->scheme->unknown_planes; plane++) {
            end_modes(job, plane, mode);
        }
    }
}
