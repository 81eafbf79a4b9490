/* One step's equations: the first guess, the iteration, and what the next step learns from it. */
#include "internal.h"
#include "iterate.h"

#include <float.h>
#include <math.h>

/* Steps in double precision after one in which single precision failed. */
enum { DOUBLE_ONLY_STEPS = 16 };
/* Iterations before giving up: where the run would fail, where double precision can take over, and
 * where a shorter step can. */
enum { MOST_ITERATIONS = 1000, MOST_MIXED = 60, MOST_ADAPTIVE = 40 };
/* Corrections that are still above the first after so many would make a step too costly. */
enum { ADAPTIVE_PATIENCE = 8 };
/* Round-off of ε a step adds up to ε √n, and a bias of ε/10 passes that after so many steps. */
#define SHORT_RUN 100.0
/* From this ratio of two fields on, the larger one's round-off may keep the other from converging.
 */
#define WIDE_SPREAD 10
/* The round-off of a coefficient, relative to z and y together, with a margin. */
#define COEFFICIENT_NOISE (100 * DBL_EPSILON)

static double state_size(const hl_stepper *stepper, double h) {
    return stepper->start.state + stepper->start.position / fabs(h);
}

/* Coefficient j goes like h^j. */
static void stretch_envelope(li_convergence *known, double h) {
    double factor = 1;
    for (size_t j = 0; j < LI_MAX_S && known->envelope_h != 0 && h != known->envelope_h; j++) {
        known->envelope[j] = fmin(1, known->envelope[j] * factor);
        factor *= fabs(h / known->envelope_h);
    }
    known->envelope_h = h;
}

/* A solution may be easy in one step and hard in the next, so a slow decay is remembered. */
static void widen_envelope(li_convergence *known, const li_solved *last) {
    const double s = (double)last->s;
    const double fall = li_coefficient(last, s + 1) / (li_coefficient(last, s) + DBL_MIN);
    double size = 1;
    for (size_t j = 0; j < LI_MAX_S; j++) {
        size = j < last->s ? last->decay[j] : fmax(size * fall, DBL_EPSILON);
        known->envelope[j] = fmax(size, known->envelope[j] / 2);
    }
}

/* A tiny field that a large one drives holds the large one's round-off, and cannot converge by its
 * own size. */
static hl_status iterate_unweighted(hl_stepper *stepper, li_iteration *it) {
    li_scheme *scheme = &stepper->scheme;
    const li_units weighted = scheme->units;
    scheme->units = li_units_of(scheme->system, scheme->most.halved, false);
    const hl_status status = li_iterate(it);
    stepper->memory.convergence.unweighted |= status == HL_OK;
    scheme->units = status == HL_OK ? scheme->units : weighted;
    return status;
}

/* A shortcut that fails leaves the verdict to the plain iteration from a zero guess. An adaptive
 * run would rather shorten its step than wait for that. */
static hl_status iterate(hl_stepper *stepper, li_iteration *it) {
    const bool guessed = it->guess_error < 1;
    li_scheme *scheme = &stepper->scheme;
    li_memory *memory = &stepper->memory;
    const size_t limit = stepper->task.tolerance > 0 && scheme->most.solver == LI_NEWTON
                             ? MOST_ADAPTIVE
                             : MOST_ITERATIONS;
    const bool mixed = scheme->most.single && memory->convergence.double_only == 0 &&
                       li_fits_floats(&scheme->units, scheme->h);
    it->patience = limit == MOST_ADAPTIVE ? ADAPTIVE_PATIENCE : limit;
    it->limit = mixed ? MOST_MIXED : limit;
    hl_status status = mixed ? li_iterate_mixed(it) : li_iterate(it);
    if (status != HL_OK && (mixed || guessed)) {
        it->limit = limit;
        it->first_change = 1;
        li_clear(scheme, scheme->z, 0, scheme->s);
        status = li_iterate(it);
        if (mixed && status == HL_OK) {
            memory->convergence.double_only = DOUBLE_ONLY_STEPS;
        }
    }
    if (status == HL_NOT_CONVERGED && scheme->units.spread > WIDE_SPREAD) {
        status = iterate_unweighted(stepper, it);
    }
    memory->iterations += it->count;
    return status;
}

static void measure(hl_stepper *stepper, const li_iteration *it) {
    li_scheme *scheme = &stepper->scheme;
    li_solved *last = &stepper->memory.last;
    *last =
        (li_solved){scheme->h, scheme->s, scheme->k, it->first_change, it->contraction, .size = 0};
    double norms[LI_MAX_S + 1];
    scheme->system->parallel_for(scheme->system, scheme->tiles, scheme->kernels->measure, scheme);
    li_norms(scheme, scheme->s + 1, norms);
    for (size_t j = 0; j < scheme->s; j++) {
        last->size = fmax(last->size, norms[j]);
    }
    for (size_t j = 0; j < scheme->s; j++) {
        last->decay[j] = norms[j] / (last->size + DBL_MIN);
    }
    last->effect = norms[scheme->s] / (last->size + DBL_MIN);
    last->floor = COEFFICIENT_NOISE * (1 + state_size(stepper, scheme->h) / (last->size + DBL_MIN));
    last->floor = fmin(last->floor * li_noise_gain(scheme), 1);
    li_discount_radiation(stepper);
}

/* The transforms' rounding has a small mean that no Hamiltonian gives, and a wave that runs one way
 * gains or loses energy by it. Its mirror image does the opposite, so every other step takes that.
 * A second-order system is reversible as it is. Only a V that is local, and the same everywhere,
 * is sure to commute with the mirror; and only a local one has Hessians. */
static double orientation_of(const hl_stepper *stepper) {
    const li_scheme *scheme = &stepper->scheme;
    const hl_traits *traits = stepper->task.traits;
    const bool mirrors =
        !traits->second_order && traits->homogeneous && scheme->stages->hessian_length > 0;
    return mirrors && stepper->memory.steps % 2 != 0 ? -1 : 1;
}

hl_status li_solve(hl_stepper *stepper, double h, size_t s, bool refine) {
    li_scheme *scheme = &stepper->scheme;
    li_memory *memory = &stepper->memory;
    if (!refine) {
        li_untune(stepper);
    }
    const size_t k = li_stages_for(stepper->task.traits, &stepper->settings, s,
                                   stepper->shortcut.slack > 0 ? 0 : memory->guard.stages);
    li_configure(scheme, h, s, k < scheme->most.k ? k : scheme->most.k);
    scheme->orientation = orientation_of(stepper);
    const bool predicted = !refine && li_predict(&memory->predictor, scheme);
    double guess_error = predicted ? memory->predictor.error : 1;
    if (refine) {
        li_clear(scheme, scheme->z, memory->last.s, s);
        const double left_out = li_coefficient(&memory->last, (double)memory->last.s);
        guess_error = s <= memory->last.s ? 0 : fmin(LI_SLOW_RATE, left_out);
    }
    stretch_envelope(&memory->convergence, h);
    li_iteration it = {
        .scheme = scheme,
        .state_size = state_size(stepper, h),
        .strictness = sqrt(1 + (double)memory->steps / SHORT_RUN),
        .slack = stepper->shortcut.slack,
        .earlier = stepper->shortcut.earlier,
        .guess_error = guess_error,
        .decay = memory->last.s >= LI_LEAST_DEGREE ? memory->convergence.envelope : NULL,
        .rate = memory->convergence.rate,
        .least_ratio = memory->last.h == h ? fmin(memory->last.contraction, LI_SLOW_RATE) : 0,
    };
    const hl_status status = iterate(stepper, &it);
    if (predicted) {
        li_judge_guess(&memory->predictor, it.first_change, memory->steps);
    }
    if (status == HL_OK) {
        memory->convergence.rate = it.rate;
        measure(stepper, &it);
        if (memory->degree.rough && memory->steps == 0 && scheme->units.spread > WIDE_SPREAD) {
            /* The level of the coefficients may be that round-off too, which no step removes. */
            memory->convergence.unweighted = true;
            scheme->units = li_units_of(scheme->system, scheme->most.halved, false);
            measure(stepper, &it);
        }
        widen_envelope(&memory->convergence, &memory->last);
    }
    return status;
}

void li_accept(hl_stepper *stepper, double *y) {
    li_scheme *scheme = &stepper->scheme;
    li_memory *memory = &stepper->memory;
    li_end(scheme, true, y);
    memory->largest_s = scheme->s > memory->largest_s ? scheme->s : memory->largest_s;
    memory->largest_k = scheme->k > memory->largest_k ? scheme->k : memory->largest_k;
    memory->steps++;
    memory->convergence.double_only -= memory->convergence.double_only > 0;
    li_add_to_history(&memory->predictor, scheme);
}

hl_status li_explain(const hl_stepper *stepper, hl_status status, hl_error *error) {
    static const char *const names[] = {"Newton", "blended", "fixed-point"};
    const li_scheme *scheme = &stepper->scheme;
    if (status == HL_NO_MEMORY) {
        return hl_fail(error, status, "out of memory");
    }
    if (status == HL_NOT_FINITE) {
        return hl_fail(error, status, "the nonlinear term is not finite");
    }
    return hl_fail(error, status, "the %s iteration did not converge with h = %.6g%s",
                   names[scheme->most.solver], scheme->h,
                   scheme->most.solver == LI_NEWTON ? "" : " (the solver \"newton\" may)");
}
