#include "workspace.h"

#include "lanes.h"

#include <math.h>

/* Doubles in a state below which a sum of states does not pay for waking threads. */
enum { PARALLEL_LENGTH = 1 << 15 };
/* Doubles between states, so that equal places in them fall into different sets of the cache. */
enum { STAGGER = 32 };

size_t ex_need_exponential(ex_needs *needs, double fraction) {
    for (size_t i = 0; i < needs->function_count; i++) {
        if (needs->functions[i].order == 0 && needs->functions[i].fraction == fraction) {
            return i;
        }
    }
    needs->functions[needs->function_count] = (ex_function){0, fraction};
    return needs->function_count++;
}

/* Where the fields couple in pairs, an operator takes about as much as a state. */
size_t ex_memory(const ex_needs *needs, const hl_traits *traits) {
    return (needs->states + needs->function_count + 1) * traits->length * sizeof(double);
}

static void release_operator(ex_workspace *work, size_t i) {
    if (work->operators[i] != NULL) {
        work->system->release(work->operators[i]);
    }
    work->operators[i] = NULL;
}

/* Each takes the memory of the one that it replaces. Fresh pages cost as much as the sines. */
static bool make_operators(ex_workspace *work, double h) {
    work->h = h;
    for (size_t i = 0; i < work->needs.function_count; i++) {
        const ex_function f = work->needs.functions[i];
        release_operator(work, i);
        if (work->system->phi(work->system, f.order, f.fraction * h, &work->operators[i]) !=
            HL_OK) {
            return false;
        }
    }
    return true;
}

double *ex_allocate(const hl_system *system, size_t count, bool lazily, double **memory) {
    if (!lazily) {
        return *memory = system->allocate(count, sizeof(double));
    }
    *memory = calloc(count + STAGGER, sizeof(double));
    return *memory == NULL ? NULL
                           : *memory + STAGGER - (uintptr_t)*memory / sizeof(double) % STAGGER;
}

hl_status ex_create(size_t size, const ex_needs *needs, hl_system *system, double h,
                    hl_stepper **stepper, hl_error *error) {
    ex_workspace *work = calloc(1, size);
    if (work == NULL) {
        return hl_fail(error, HL_NO_MEMORY, "out of memory");
    }
    work->system = system;
    work->needs = *needs;
    work->h = NAN;
    work->stride = system->length + STAGGER;
    work->states = ex_allocate(system, needs->states * work->stride, h == 0, &work->memory);
    if (work->states == NULL || (h != 0 && !make_operators(work, h))) {
        ex_destroy((hl_stepper *)work);
        return hl_fail(error, HL_NO_MEMORY, "out of memory");
    }
    *stepper = (hl_stepper *)work;
    return HL_OK;
}

void ex_destroy(hl_stepper *stepper) {
    ex_workspace *work = (ex_workspace *)stepper;
    for (size_t i = 0; i < EX_MAX_FUNCTIONS; i++) {
        release_operator(work, i);
    }
    free(work->memory);
    free(work);
}

hl_status ex_set_step(ex_workspace *work, double h, hl_error *error) {
    if (h == work->h) {
        return HL_OK;
    }
    const hl_status status = ex_all_have_memory(work->system, make_operators(work, h), error);
    work->h = status == HL_OK ? h : NAN;
    return status;
}

void ex_parallel(hl_system *system, size_t count, hl_loop_body *body, void *context) {
    if (system->length < PARALLEL_LENGTH) {
        body(context, 0, count, 0);
    } else {
        system->parallel_for(system, count, body, context);
    }
}

typedef struct combination {
    const double *base;
    double *out;
    size_t count;
    double weights[EX_MAX_STAGES];
    const double *states[EX_MAX_STAGES];
} combination;

/* A block's sum stays in registers, and the base comes last so that it is rounded once. */
HL_KERNEL static void combine_blocks(void *context, size_t begin, size_t end, size_t thread) {
    (void)thread;
    enum { VECTORS = HL_MODE_BLOCK / EX_LANES };
    static const double zeros[HL_MODE_BLOCK];
    const combination *c = context;
    for (size_t first = begin * HL_MODE_BLOCK; first < end * HL_MODE_BLOCK;
         first += HL_MODE_BLOCK) {
        ex_lanes sum[VECTORS] = {0};
        for (size_t j = 0; j < c->count; j++) {
            const double *state = c->states[j] + first;
            EX_UNROLLED for (size_t i = 0; i < VECTORS; i++) {
                sum[i] += c->weights[j] * EX_READ(state, i);
            }
        }
        const double *base = c->base != NULL ? c->base + first : zeros;
        double *out = c->out + first;
        EX_UNROLLED for (size_t i = 0; i < VECTORS; i++) {
            EX_AT(out, i) = EX_READ(base, i) + sum[i];
        }
    }
}

void ex_combine(const ex_workspace *work, const double *base, double factor, size_t count,
                const double *weights, double *out) {
    combination c;
    c.base = base;
    c.out = out;
    c.count = 0;
    for (size_t j = 0; j < count; j++) {
        if (weights[j] != 0) {
            c.weights[c.count] = factor * weights[j];
            c.states[c.count++] = ex_state(work, j);
        }
    }
    ex_parallel(work->system, work->system->length / HL_MODE_BLOCK, combine_blocks, &c);
}
