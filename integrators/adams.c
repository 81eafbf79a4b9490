/* Exponential Adams methods: the polynomial through past values of N is integrated exactly against
 * exp(tL), first to predict and then, with N at the prediction, to correct.
 *
 * S. P. Nørsett, An A-stable modification of the Adams-Bashforth methods (1969). M. Hochbruck and
 * A. Ostermann, Exponential multistep methods of Adams-type, BIT 51 (2011), give the weights and
 * the start by iteration. */
#include "multistep/stepper.h"

enum { ORDER };

static const hl_parameter parameters[] = {
    [ORDER] = {.name = "order",
               .type = HL_INTEGER,
               .optional = true,
               .example = "4",
               .min = 2,
               .max = MS_MAX_ORDER,
               .help = "with a tolerance it may be left out, and is then chosen along the way"},
    {0},
};

static size_t order_of(const hl_task *task) {
    return task->values[ORDER].present ? (size_t)task->values[ORDER].integer : 0;
}

static hl_status plan(const hl_task *task, hl_method *method, hl_error *error) {
    const size_t order = order_of(task);
    if (order == 0 && task->tolerance == 0) {
        return hl_fail(error, HL_BAD_INPUT,
                       "order: missing; give 2 to %d, or a tolerance in place of the steps",
                       MS_MAX_ORDER);
    }
    method->order = (int)order;
    method->memory = ms_memory((ms_settings){.order = order}, task->traits);
    (void)snprintf(method->label, sizeof method->label, "Adams%s%.0zu", order > 0 ? " " : "",
                   order);
    return HL_OK;
}

static hl_status create(const hl_task *task, hl_system *system, const double *y,
                        hl_stepper **stepper, hl_error *error) {
    (void)y;
    return ms_create(task, (ms_settings){.order = order_of(task)}, system, stepper, error);
}

HL_PLUGIN hl_integrator hamline_plugin = {
    .abi = HL_INTEGRATOR_ABI,
    .name = "adams",
    .summary = "Exponential Adams method of order 2 to 12, with two evaluations a step",
    .parameters = parameters,
    .plan = plan,
    .create = create,
    .destroy = ms_destroy,
    .step = ms_step,
    .advance = ms_advance,
    .dense = ms_dense,
    .report = ms_report,
    .save = ms_save,
    .restore = ms_restore,
};
