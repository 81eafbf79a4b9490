/* Symmetric splitting: the exact flows of y' = L y and of y' = N(y) in turn. The coefficients of
 * orders 4 and 6 are from Blanes and Moan, "Practical symplectic partitioned Runge-Kutta and
 * Runge-Kutta-Nyström methods" (2002). */
#include "explicit/split.h"

enum { ORDER, NYSTROM };

static const hl_parameter parameters[] = {
    [ORDER] = {.name = "order", .type = HL_INTEGER, .fallback = "2", .help = "2, 4 or 6"},
    [NYSTROM] = {.name = "nystrom",
                 .type = HL_BOOLEAN,
                 .optional = true,
                 .help = "at order 6, the more accurate coefficients that need [N,[N,[N,L]]] = 0, "
                         "as in a resolved nls; by default only where the fields alone prove it"},
    {0},
};

/* [N,[N,[N,L]]] vanishes if N changes none of the fields that it reads. */
static bool suits_nystrom(const hl_task *task) {
    const hl_value *stated = &task->values[NYSTROM];
    return stated->present ? stated->integer != 0
                           : (task->traits->reads & task->traits->forces) == 0;
}

static const ex_scheme *scheme_for(const hl_task *task) {
    switch (task->values[ORDER].integer) {
    case 2:
        return &ex_strang;
    case 4:
        return &ex_srkn6;
    case 6:
        return suits_nystrom(task) ? &ex_srkn14 : &ex_s10;
    default:
        return NULL;
    }
}

static hl_status plan(const hl_task *task, hl_method *method, hl_error *error) {
    const ex_scheme *s = scheme_for(task);
    if (s == NULL) {
        return hl_fail(error, HL_BAD_INPUT, "order: %g is not built in; give 2, 4 or 6",
                       task->values[ORDER].real);
    }
    if (ex_is_forced(task->traits)) {
        return hl_fail(
            error, HL_UNSUPPORTED,
            "splitting needs the exact flow of the nonlinear term, which is not known "
            "with damping or a dependence on t; use adams, lawson or an implicit method");
    }
    if (!task->traits->has_flow) {
        return hl_fail(error, HL_UNSUPPORTED,
                       "splitting needs the exact flow of the nonlinear term, which %s does not "
                       "have; use etdrk4, lawson or an implicit method",
                       task->traits->equation);
    }
    const ex_needs needs = ex_split_needs(s);
    method->order = (int)task->values[ORDER].integer;
    method->symmetric = true;
    method->memory = ex_memory(&needs, task->traits);
    (void)snprintf(method->label, sizeof method->label, "Splitting %d%s", method->order,
                   s == &ex_srkn14 ? " (RKN)" : "");
    return HL_OK;
}

struct hl_stepper {
    ex_workspace work;
    const ex_scheme *scheme;
};

static hl_status create(const hl_task *task, hl_system *system, const double *y,
                        hl_stepper **stepper, hl_error *error) {
    (void)y;
    const ex_scheme *s = scheme_for(task);
    const ex_needs needs = ex_split_needs(s);
    const hl_status status = ex_create(sizeof **stepper, &needs, system, task->h, stepper, error);
    if (status == HL_OK) {
        (*stepper)->scheme = s;
    }
    return status;
}

static hl_status step(hl_stepper *stepper, double h, double *y, hl_error *error) {
    EX_TRY(ex_set_step(&stepper->work, h, error));
    ex_split(&stepper->work, stepper->scheme, 1, y);
    return HL_OK;
}

HL_PLUGIN hl_integrator hamline_plugin = {
    .abi = HL_INTEGRATOR_ABI,
    .name = "splitting",
    .summary = "Split-step method: Strang's, or Blanes and Moan's of order 4 or 6",
    .parameters = parameters,
    .plan = plan,
    .create = create,
    .destroy = ex_destroy,
    .step = step,
};
