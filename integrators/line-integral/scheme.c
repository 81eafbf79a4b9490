#include "scheme.h"

#include <math.h>
#include <string.h>

static size_t matrices_of(const li_capacity *most) {
    return most->solver == LI_NEWTON ? 1 + most->s : 2;
}

size_t li_scheme_memory(const hl_traits *traits, const li_capacity *most) {
    const double state = (double)traits->length;
    const double fields = (double)traits->fields;
    const double z = state * (double)most->s / (most->halved ? 2 : 1);
    const double stages = state / fields * (double)(traits->inputs * most->k);
    /* A lone field's Jacobian is complex; those of the usual pairs are real. */
    const double factors =
        state * fields / (traits->fields == 2 ? 2 : 1) * (double)matrices_of(most);
    const double hessians = (double)traits->points * (double)(traits->inputs * traits->inputs);
    const double singles = most->single ? stages + factors + hessians * (double)(most->k + 1) : 0;
    const double doubles = 3 * state + z * (double)(1 + most->history) + stages + factors;
    return (size_t)fmin(sizeof(double) * doubles + sizeof(float) * singles, 1e18);
}

static size_t plain_input(const li_scheme *scheme, size_t input) {
    const hl_operator *b = scheme->stages->to_inputs;
    size_t field = SIZE_MAX;
    for (const hl_term *term = b->terms; term < b->terms + b->count; term++) {
        if (term->row != input) {
            continue;
        }
        for (size_t m = 0; m < scheme->system->modes; m++) {
            if (term->imaginary || (term->values[m] != 1 && scheme->system->weights[m] != 0)) {
                return SIZE_MAX;
            }
        }
        field = term->column;
    }
    return field;
}

/* The padding has weight 0, and may carry the time. The transforms read whole half tiles. */
static size_t live_modes(const hl_system *system) {
    size_t count = system->modes;
    while (!li_is_forced(system->traits) && count > 0 && system->weights[count - 1] == 0) {
        count--;
    }
    return count + (system->modes - count) % (LI_TILE / 2);
}

static void set_sizes(li_scheme *scheme) {
    const hl_traits *traits = scheme->system->traits;
    scheme->fields = traits->fields;
    scheme->inputs = traits->inputs;
    scheme->tiles = scheme->system->modes / LI_TILE;
    scheme->live = live_modes(scheme->system);
    scheme->first_unknown = scheme->most.halved ? traits->fields : 0;
    scheme->unknown_planes = 2 * traits->fields - scheme->first_unknown;
    scheme->matrices = matrices_of(&scheme->most);
    /* The gap keeps equal modes of different stages out of one cache set. */
    scheme->stride = 2 * traits->inputs * scheme->system->modes + 3 * LI_TILE;
    for (size_t i = 0; i < scheme->inputs; i++) {
        scheme->plain_input[i] = plain_input(scheme, i);
    }
    for (size_t j = 0; j < LI_MAX_S + 2; j++) {
        scheme->xi[j] = li_xi(j);
    }
    for (size_t s = 1; scheme->most.solver == LI_BLENDED && s <= scheme->most.s; s++) {
        scheme->rho[s] = li_least_eigenvalue(s);
    }
}

static void *allocate(const li_scheme *scheme, size_t count, size_t size, bool *complete) {
    void *memory = scheme->system->allocate(count, size);
    *complete = *complete && memory != NULL;
    return memory;
}

static bool store_jacobian(li_scheme *scheme, const hl_operator *jacobian) {
    const hl_term *last = jacobian->terms + jacobian->count;
    scheme->is_hollow = true;
    for (const hl_term *term = jacobian->terms; term < last; term++) {
        scheme->is_complex |= term->imaginary;
        scheme->is_hollow &= term->row != term->column;
    }
    const size_t parts = scheme->is_complex ? 2 : 1;
    scheme->matrix_planes = scheme->fields * scheme->fields * parts;
    const size_t count = li_matrix_offset(scheme, scheme->tiles, 0);
    bool complete = true;
    scheme->factors = allocate(scheme, count, sizeof(double), &complete);
    if (scheme->most.single) {
        scheme->factors_single = allocate(scheme, count, sizeof(float), &complete);
    }
    for (const hl_term *term = jacobian->terms; complete && term < last; term++) {
        const size_t plane = (term->row * scheme->fields + term->column) * parts + term->imaginary;
        for (size_t m = 0; m < scheme->system->modes; m++) {
            const size_t at =
                li_matrix_offset(scheme, m / LI_TILE, 0) + plane * LI_TILE + m % LI_TILE;
            scheme->factors[at] = term->values[m];
            if (scheme->most.single) {
                scheme->factors_single[at] = (float)term->values[m];
            }
        }
    }
    return complete;
}

static bool allocate_arrays(li_scheme *scheme) {
    const li_capacity *most = &scheme->most;
    bool complete = li_rules_init(&scheme->rules, most->k, most->s);
    scheme->start = allocate(scheme, scheme->system->length, sizeof(double), &complete);
    scheme->low = allocate(scheme, scheme->system->length, sizeof(double), &complete);
    scheme->z = allocate(scheme, li_z_length(scheme), sizeof(double), &complete);
    for (size_t age = 0; age < most->history; age++) {
        scheme->past[age] = allocate(scheme, li_z_length(scheme), sizeof(double), &complete);
    }
    scheme->stage_values = allocate(scheme, most->k * scheme->stride, sizeof(double), &complete);
    scheme->squares = allocate(scheme, scheme->tiles * (most->s + 1), sizeof(double), &complete);
    scheme->z_low = allocate(scheme, scheme->system->length, sizeof(double), &complete);
    if (most->single) {
        const size_t hessians = (most->k + most->k % 2) * scheme->stages->hessian_length;
        scheme->hessians.values = allocate(scheme, hessians, sizeof(float), &complete);
        scheme->stage_values_single =
            allocate(scheme, most->k * scheme->stride, sizeof(float), &complete);
    }
    return complete;
}

hl_status li_scheme_init(li_scheme *scheme, hl_system *system, const li_capacity *most,
                         const double *y, hl_error *error) {
    *scheme = (li_scheme){system,
                          system->extension(system, HL_STAGES),
                          li_best_kernels(),
                          *most,
                          .unit = 1,
                          .units = li_units_of(system, most->halved, true)};
    scheme->most.single &= scheme->stages->hessian_length > 0;
    set_sizes(scheme);
    hl_operator *jacobian = NULL;
    const bool stored =
        system->jacobian(system, y, scheme->hessians.curvature, &jacobian) == HL_OK &&
        store_jacobian(scheme, jacobian);
    system->release(jacobian);
    double failures = stored && allocate_arrays(scheme) ? 0 : 1;
    system->sum(system, &failures, 1);
    return failures == 0 ? HL_OK : hl_fail(error, HL_NO_MEMORY, "out of memory");
}

void li_scheme_free(li_scheme *scheme) {
    void *const arrays[] = {
        scheme->start,           scheme->low,          scheme->z,
        scheme->z_low,           scheme->squares,      scheme->factors,
        scheme->factors_single,  scheme->stage_values, scheme->stage_values_single,
        scheme->hessians.values,
    };
    for (size_t i = 0; i < sizeof arrays / sizeof arrays[0]; i++) {
        free(arrays[i]);
    }
    for (size_t age = 0; age < LI_MAX_HISTORY; age++) {
        free(scheme->past[age]);
    }
    li_rules_free(&scheme->rules);
}

double *li_allocate_states(hl_system *system, size_t count) {
    double *states = system->allocate(count * system->length, sizeof *states);
    double failures = states == NULL;
    system->sum(system, &failures, 1);
    if (failures > 0) {
        free(states);
        return NULL;
    }
    return states;
}

typedef struct clearing {
    const li_scheme *scheme;
    double *first;
    size_t count;
} clearing;

static void clear_tiles(void *context, size_t begin, size_t end, size_t thread) {
    (void)thread;
    const clearing *job = context;
    for (size_t tile = begin; tile < end; tile++) {
        memset(job->first + li_z_offset(job->scheme, tile), 0, job->count * sizeof(double));
    }
}

void li_clear(const li_scheme *scheme, double *z, size_t from, size_t to) {
    const size_t length = scheme->unknown_planes * LI_TILE;
    if (from < to) {
        clearing job = {scheme, z + from * length, (to - from) * length};
        scheme->system->parallel_for(scheme->system, scheme->tiles, clear_tiles, &job);
    }
}

void li_configure(li_scheme *scheme, double h, size_t s, size_t k) {
    const li_solver solver = scheme->most.solver;
    const bool serves = solver == LI_NEWTON ? s <= scheme->factored_s : s == scheme->factored_s;
    scheme->h = h;
    scheme->s = s;
    scheme->k = k;
    scheme->widest = s > scheme->widest ? s : scheme->widest;
    if (solver != LI_FIXED_POINT && (h != scheme->factored_h || !serves)) {
        scheme->system->parallel_for(scheme->system, scheme->tiles, scheme->kernels->factor,
                                     scheme);
        scheme->factored_h = h;
        scheme->factored_s = s;
    }
}

void li_norms(const li_scheme *scheme, size_t count, double *totals) {
    memset(totals, 0, count * sizeof *totals);
    for (size_t tile = 0; tile < scheme->tiles; tile++) {
        for (size_t i = 0; i < count; i++) {
            totals[i] += scheme->squares[tile * count + i];
        }
    }
    scheme->system->sum(scheme->system, totals, count);
    for (size_t i = 0; i < count; i++) {
        totals[i] = scheme->unit * sqrt(totals[i]);
    }
}
