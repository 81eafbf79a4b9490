#include "system/ode.h"
#include "system/internal.h"

#include "base/error.h"
#include "base/memory.h"
#include "operator/operator.h"

#include <string.h>

#include <math.h>

/* On a smaller grid, handing work to another core takes longer than doing it. */
enum { VALUES_PER_THREAD = 256 };

static bool open_sampler(hl_ode *ode, const hl_inputs *inputs, hl_sampler *sampler) {
    return hl_sampler_init(sampler, ode->pde, ode->space, inputs->count, inputs->odd) == HL_OK;
}

/* In 1D threads take different stages, unless these need potentials or a time of their own. */
static bool allocate_scratch(hl_ode *ode) {
    const hl_pde *pde = ode->pde;
    const bool line = ode->space->shape.dimensions == 1;
    const size_t useful =
        line ? ode->space->points * pde->inputs.count / VALUES_PER_THREAD : SIZE_MAX;
    ode->pool.threads = hl_max_size(1, hl_min_size(ode->space->threads, useful));
    const size_t samplers = line && hl_stages_are_pointwise(pde) ? ode->pool.threads : 1;
    ode->batch_count = samplers;
    const size_t inputs =
        hl_max_size(ode->batch_count * pde->inputs.count, pde->invariant_inputs.count);
    ode->batch = hl_allocate(2 * inputs * ode->space->modes, sizeof(double));
    ode->samplers = hl_allocate(samplers, sizeof *ode->samplers);
    bool allocated = ode->batch != NULL && ode->samplers != NULL;
    while (allocated && ode->sampler_count < samplers) {
        allocated = open_sampler(ode, &pde->inputs, &ode->samplers[ode->sampler_count++]);
    }
    return allocated && (pde->equation->invariant_inputs == NULL ||
                         open_sampler(ode, &pde->invariant_inputs, &ode->invariant_sampler));
}

static hl_status build_operators(hl_ode *ode) {
    const hl_pde *pde = ode->pde;
    for (size_t i = 0; i < pde->invariant_count; i++) {
        const hl_monitored *one = &pde->invariants[i];
        if (one->declared != NULL && one->declared->quadratic != NULL) {
            HL_TRY(hl_symbol_operator(pde, ode->space, one->declared->quadratic, one->axis,
                                      &ode->forms[i]));
        }
    }
    return hl_operators_derive(pde, ode->space, &ode->operators);
}

/* Cores that share no cache are slow to hand over work. No result depends on this choice. */
static bool pool_pays(hl_ode *ode) {
    const double values_per_second = 8e8; /* two threads gained from 700 values, at 0.9 µs */
    const double values = (double)(ode->space->points * ode->pde->inputs.count);
    return ode->sampler_count > 1 &&
           values > values_per_second * hl_thread_pool_latency(&ode->pool);
}

static bool has_plain_inputs(const hl_pde *pde) {
    bool plain = pde->equation->excludes == NULL;
    for (size_t i = 0; i < pde->inputs.count; i++) {
        plain &= pde->inputs.items[i].field == i && pde->inputs.items[i].multiplier == NULL;
    }
    return plain;
}

static hl_status assemble(hl_ode *ode, hl_error *error) {
    if (ode->pde->forced && !ode->space->shape.spare_mode) {
        return hl_fail(error, HL_BAD_INPUT, "a driven or damped problem needs a spare mode");
    }
    if (hl_comm_any(ode->space->comm, build_operators(ode) != HL_OK || !allocate_scratch(ode) ||
                                          !hl_forcing_open(ode))) {
        return hl_out_of_memory(error);
    }
    HL_TRY(hl_nonlocal_open(ode, error));
    HL_TRY(hl_ode_check_symbols(ode, error));
    ode->traits = hl_operators_traits(&ode->operators, ode->pde, ode->space);
    ode->traits.homogeneous = hl_ode_is_homogeneous(ode);
    for (size_t f = 0; f < HL_MAX_FIELDS; f++) {
        ode->scales[f] = 1;
    }
    ode->plain_inputs = has_plain_inputs(ode->pde);
    ode->pool_pays = pool_pays(ode);
    ode->stages = hl_stage_services(ode);
    ode->invariants = hl_invariant_services(ode);
    ode->system = hl_services(ode);
    return HL_OK;
}

hl_status hl_ode_create(const hl_pde *pde, hl_space *space, hl_ode **ode, hl_error *error) {
    hl_ode *made = hl_allocate(1, sizeof *made);
    if (hl_comm_any(space->comm, made == NULL)) {
        free(made);
        return hl_out_of_memory(error);
    }
    made->pde = pde;
    made->space = space;
    const hl_status status = assemble(made, error);
    if (status != HL_OK) {
        hl_ode_free(made);
        return status;
    }
    *ode = made;
    return HL_OK;
}

void hl_ode_free(hl_ode *ode) {
    if (ode == NULL) {
        return;
    }
    for (size_t i = 0; i < ode->sampler_count; i++) {
        hl_sampler_free(&ode->samplers[i]);
    }
    for (size_t i = 0; i < HL_MAX_INVARIANTS; i++) {
        hl_operator_free(ode->forms[i]);
    }
    hl_sampler_free(&ode->invariant_sampler);
    hl_nonlocal_close(&ode->nonlocal);
    hl_forcing_close(&ode->forcing);
    hl_operators_free(&ode->operators);
    free(ode->samplers);
    free(ode->batch);
    free(ode);
}

hl_system *hl_ode_system(hl_ode *ode) {
    return &ode->system;
}

uint64_t hl_ode_evaluations(const hl_ode *ode) {
    return ode->evaluations;
}

size_t hl_ode_invariant_count(const hl_ode *ode) {
    return ode->pde->invariant_count;
}

const char *hl_ode_invariant_name(const hl_ode *ode, size_t i) {
    return ode->pde->invariant_names[i];
}

void hl_ode_set_scales(hl_ode *ode, const double *scales, unsigned compared) {
    ode->system.compared = compared;
    memcpy(ode->scales, scales, ode->pde->fields * sizeof *scales);
}

void hl_ode_set_time(const hl_ode *ode, double *y, double t) {
    if (ode->pde->forced) {
        y[hl_clock_place(ode->space)] = HL_CLOCK_UNIT * t;
    }
}

double hl_ode_time(const hl_ode *ode, const double *y) {
    return ode->pde->forced ? y[hl_clock_place(ode->space)] / HL_CLOCK_UNIT : NAN;
}

double hl_ode_constrain(hl_ode *ode, double *y) {
    hl_system *system = &ode->system;
    if (ode->pde->equation->excludes == NULL) {
        return 0;
    }
    const double whole = system->dot(system, y, y);
    double removed = 0;
    for (size_t m = 0; m < ode->space->used; m++) {
        if (hl_mode_is_absent(ode->pde, ode->space, m)) {
            for (size_t i = m; i < system->length; i += system->modes) {
                removed += system->weights[m] * y[i] * y[i];
                y[i] = 0;
            }
        }
    }
    system->sum(system, &removed, 1);
    return whole > 0 ? sqrt(removed / whole) : 0;
}
