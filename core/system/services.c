/* The table of functions that integrators call: hl_system. */
#include "system/internal.h"
#include "system/ode.h"

#include "base/memory.h"
#include "operator/operator.h"
#include "operator/phi.h"
#include "space/agree.h"

#include <math.h>
#include <string.h>

/* Modes per share of a parallel loop: fewer would not pay for waking a thread. */
enum { SHARE = 2 * HL_CHUNK };

static void apply_shares(void *context, size_t begin, size_t end, size_t thread) {
    (void)thread;
    const hl_application *job = context;
    const size_t last = hl_min_size(end * SHARE, job->modes);
    for (size_t first = begin * SHARE; first < last; first += HL_CHUNK) {
        hl_operator_apply(job, first, hl_min_size(first + HL_CHUNK, last));
    }
}

static void run_application(hl_system *system, hl_application *job) {
    hl_thread_pool_for(&hl_ode_of(system)->pool, (job->modes + SHARE - 1) / SHARE, apply_shares,
                       job);
}

static void apply(hl_system *system, const hl_operator *op, const double *y, double *out) {
    run_application(system, &(hl_application){op, system->modes, 1, y, out, false});
}

static void apply_add(hl_system *system, const hl_operator *op, double factor, const double *y,
                      double *out) {
    run_application(system, &(hl_application){op, system->modes, factor, y, out, true});
}

/* Leaves ∇V(B y) of `count` states in the batch. */
static void batch_gradient(hl_ode *ode, size_t count, const double *y) {
    hl_system *system = &ode->system;
    if (count == 1) {
        hl_ode_map(ode, hl_ode_inputs(ode, y), ode->batch, false, hl_visit_gradient, ode);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        apply(system, ode->operators.density.to_inputs, y + i * system->length,
              ode->batch + i * hl_stage_length(ode));
    }
    ode->stages.gradient(system, count, ode->batch, hl_stage_length(ode), NULL);
}

static void nonlinear(hl_system *system, size_t count, const double *y, double *out) {
    hl_ode *ode = hl_ode_of(system);
    for (size_t i = 0; ode->pde->forced && i < count; i++) {
        hl_forced_rate(ode, y + i * system->length, out + i * system->length);
    }
    for (size_t first = 0; !ode->pde->forced && first < count; first += ode->batch_count) {
        const size_t some = hl_min_size(ode->batch_count, count - first);
        batch_gradient(ode, some, y + first * system->length);
        for (size_t i = 0; i < some; i++) {
            apply(system, ode->operators.from_gradient, ode->batch + i * hl_stage_length(ode),
                  out + (first + i) * system->length);
        }
    }
}

typedef struct motion {
    const hl_ode *ode;
    double t;
} motion;

/* Leaves the change, not the new value, so that the transforms' round-off scales with t. */
HL_KERNEL static void visit_flow(const hl_sampler *sampler, const hl_chunk *chunk,
                                 const void *context) {
    const hl_pde *pde = sampler->pde;
    const motion *job = context;
    const hl_points points = hl_ode_points(job->ode, sampler, chunk);
    pde->equation->flow(&pde->model, &points, job->t, chunk->out);
    for (size_t f = 0; f < pde->fields; f++) {
        for (size_t p = 0; p < chunk->points.count; p++) {
            chunk->out[f][p] -= chunk->points.in[f][p];
        }
    }
}

static void flow(hl_system *system, double t, double *y) {
    hl_ode *ode = hl_ode_of(system);
    if ((ode->traits.reads & ode->traits.forces) == 0) { /* N is constant along its own flow */
        batch_gradient(ode, 1, y);
        apply_add(system, ode->operators.from_gradient, t, ode->batch, y);
        return;
    }
    hl_ode_map(ode, y, ode->plain_inputs ? y : ode->batch, ode->plain_inputs, visit_flow,
               &(motion){ode, t});
    if (!ode->plain_inputs) { /* B is the identity on the modes that exist */
        apply_add(system, ode->operators.density.to_inputs, 1, ode->batch, y);
    }
}

/* A singular mode or a lack of memory on one rank is a failure on all. */
static hl_status made_on_all(hl_system *system, hl_status own, hl_operator **made) {
    const hl_status status = hl_comm_agree(hl_ode_of(system)->space->comm, own, NULL);
    if (status != HL_OK && own == HL_OK) {
        hl_operator_free(*made);
        *made = NULL;
    }
    return status;
}

static hl_status phi(hl_system *system, size_t order, double h, hl_operator **out) {
    return made_on_all(system, hl_operator_phi(system->linear, system->modes, order, h, out), out);
}

static hl_status resolvent(hl_system *system, double h, hl_operator **out) {
    return made_on_all(system, hl_operator_resolvent(system->linear, system->modes, h, out), out);
}

static hl_status jacobian(hl_system *system, const double *y, double *curvature,
                          hl_operator **out) {
    hl_ode *ode = hl_ode_of(system);
    double mean[HL_MAX_INPUTS];
    hl_ode_measure_curvature(ode, y, mean);
    for (size_t i = 0; curvature != NULL && i < ode->traits.inputs; i++) {
        curvature[i] = ode->pde->forced ? 0 : mean[i];
    }
    return made_on_all(system, hl_operators_jacobian(&ode->operators, system->modes, mean, out),
                       out);
}

static void sum(hl_system *system, double *values, size_t count) {
    hl_comm_sum(hl_ode_of(system)->space->comm, values, count);
}

/* Several sums at once, since each addition waits for the last. */
HL_KERNEL static double dot(hl_system *system, const double *a, const double *b) {
    enum { SUMS = HL_MODE_BLOCK / 2 };
    double sums[SUMS] = {0};
    for (size_t part = 0; part < system->length; part += system->modes) {
        for (size_t first = 0; first < system->modes; first += SUMS) {
            const size_t at = part + first;
#pragma omp simd
            for (size_t m = 0; m < SUMS; m++) {
                sums[m] += system->weights[first + m] * a[at + m] * b[at + m];
            }
        }
    }
    double total = 0;
    for (size_t m = 0; m < SUMS; m++) {
        total += sums[m];
    }
    sum(system, &total, 1);
    return total;
}

/* `scales` may be NULL. */
static double scaled_norm(const hl_ode *ode, const double *y, const double *scales) {
    double largest[HL_MAX_FIELDS];
    for (size_t f = 0; f < ode->pde->fields; f++) {
        largest[f] = hl_space_largest(ode->space, y + 2 * f * ode->space->modes) /
                     (scales == NULL ? 1 : scales[f]);
    }
    return hl_largest(largest, ode->pde->fields);
}

static double max_norm(hl_system *system, const double *y) {
    return scaled_norm(hl_ode_of(system), y, NULL);
}

static double error_norm(hl_system *system, const double *y) {
    return scaled_norm(hl_ode_of(system), y, system->scales);
}

static double energy(hl_system *system, const double *y, double *size) {
    return hl_ode_of(system)->invariants.value(system, 0, y, size, NULL);
}

static double energy_noise(hl_system *system, double *y, double spacing) {
    double noise = 0;
    hl_ode_noise(hl_ode_of(system), y, spacing, 1, &noise);
    return noise;
}

static void parallel_for(hl_system *system, size_t count, hl_loop_body *body, void *context) {
    hl_thread_pool_for(&hl_ode_of(system)->pool, count, body, context);
}

static const void *extension(hl_system *system, const char *id) {
    const hl_ode *ode = hl_ode_of(system);
    if (strcmp(id, HL_INVARIANTS) == 0) {
        return &ode->invariants;
    }
    return strcmp(id, HL_STAGES) == 0 ? &ode->stages : NULL;
}

hl_system hl_services(const hl_ode *ode) {
    return (hl_system){
        .size = sizeof(hl_system),
        .traits = &ode->traits,
        .length = ode->traits.length,
        .modes = ode->space->modes,
        .threads = ode->pool.threads,
        .linear = ode->operators.linear,
        .weights = ode->space->weights,
        .allocate = hl_allocate,
        .nonlinear = nonlinear,
        .flow = flow,
        .apply = apply,
        .apply_add = apply_add,
        .phi = phi,
        .resolvent = resolvent,
        .jacobian = jacobian,
        .release = hl_operator_free,
        .dot = dot,
        .max_norm = max_norm,
        .energy = energy,
        .sum = sum,
        .parallel_for = parallel_for,
        .extension = extension,
        .energy_noise = energy_noise,
        .scales = ode->scales,
        .error_norm = error_norm,
        .compared = ~0U,
    };
}
