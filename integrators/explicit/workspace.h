/* What an explicit stepper holds: spare states, and functions of hL that follow the step size. */
#ifndef EXPLICIT_WORKSPACE_H
#define EXPLICIT_WORKSPACE_H

#include <hamline/integrator.h>

/* Returns from the calling function unless the call gives HL_OK. */
#define EX_TRY(call)                                                                               \
    do {                                                                                           \
        const hl_status tried = (call);                                                            \
        if (tried != HL_OK) {                                                                      \
            return tried;                                                                          \
        }                                                                                          \
    } while (0)

enum { EX_MAX_STAGES = 40, EX_MAX_FUNCTIONS = 2 * EX_MAX_STAGES + 2 };

/* φ_order(fraction hL) */
typedef struct ex_function {
    size_t order;
    double fraction;
} ex_function;

/* What a method asks for. */
typedef struct ex_needs {
    size_t states;
    size_t function_count;
    ex_function functions[EX_MAX_FUNCTIONS];
} ex_needs;

/* Adds exp(fraction hL) unless it is there, and returns its place among the functions. */
size_t ex_need_exponential(ex_needs *needs, double fraction);
/* Bytes, roughly. */
size_t ex_memory(const ex_needs *needs, const hl_traits *traits);

/* Runs a loop over `count` parts of a state, on several threads if the state is large. */
void ex_parallel(hl_system *system, size_t count, hl_loop_body *body, void *context);

typedef struct ex_workspace {
    hl_system *system;
    ex_needs needs;
    double *states, *memory;
    size_t stride;                            /* from one state to the next */
    double h;                                 /* that the operators are made for */
    hl_operator *operators[EX_MAX_FUNCTIONS]; /* in the order of the functions */
} ex_workspace;

/* Zeroed and aligned doubles within *memory, which free() releases. Lazily, no page is touched:
 * a method that adapts may never need most of them. */
double *ex_allocate(const hl_system *system, size_t count, bool lazily, double **memory);

/* A zeroed stepper of `size` bytes whose first member is its workspace, ready for steps of h
 * unless that is 0. */
hl_status ex_create(size_t size, const ex_needs *needs, hl_system *system, double h,
                    hl_stepper **stepper, hl_error *error);
void ex_destroy(hl_stepper *stepper);
/* Makes the operators anew if h has changed. */
hl_status ex_set_step(ex_workspace *work, double h, hl_error *error);

static inline double *ex_state(const ex_workspace *work, size_t i) {
    return work->states + i * work->stride;
}

/* out = function y, and out += factor function y. out must not be y. */
static inline void ex_apply(const ex_workspace *work, size_t function, const double *y,
                            double *out) {
    work->system->apply(work->system, work->operators[function], y, out);
}

static inline void ex_apply_add(const ex_workspace *work, size_t function, double factor,
                                const double *y, double *out) {
    work->system->apply_add(work->system, work->operators[function], factor, y, out);
}

/* out = base + factor Σ weights[i] state(i) over the first `count` states. `base` may be NULL, and
 * `out` may be any of the inputs. */
void ex_combine(const ex_workspace *work, const double *base, double factor, size_t count,
                const double *weights, double *out);

static inline bool ex_is_forced(const hl_traits *traits) {
    return traits->driven || traits->damped;
}

/* Collective: all ranks go on, or none. */
static inline hl_status ex_all_have_memory(hl_system *system, bool has, hl_error *error) {
    double failures = !has;
    system->sum(system, &failures, 1);
    if (has && failures == 0) {
        return HL_OK;
    }
    (void)hl_fail(error, HL_NO_MEMORY, "out of memory");
    return HL_NO_MEMORY;
}

static inline void ex_copy(const ex_workspace *work, const double *y, double *out) {
    ex_combine(work, y, 0, 0, NULL, out);
}

#endif
