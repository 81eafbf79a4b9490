#include "candidates.h"

#include "../explicit/doubling.h"
#include "../line-integral/stepper.h"
#include "../multistep/stepper.h"

#include <float.h>

/* One stage of one iteration, which is mostly in single precision, in evaluations of N. */
#define STAGE_WORK 1.5

/* The rounding of exp(hL) is the same in every step, so it adds up, and then shifts frequencies. */
static void count_explicit(const ex_control *control, au_progress *progress) {
    progress->work = control->work;
    progress->next_step = control->h;
    progress->rejected = control->rejected;
    progress->rounding = DBL_EPSILON / 4 * control->peak * (1 + control->rate * control->span / 8);
}

static void count_splitting(const hl_stepper *stepper, au_progress *progress) {
    count_explicit(ex_doubling_control(stepper), progress);
    progress->order = 6;
}

static ms_settings adams_settings(const hl_task *task) {
    return (ms_settings){.projected = !ex_is_forced(task->traits)};
}

static hl_status create_adams(const hl_task *task, hl_system *system, const double *y,
                              hl_stepper **stepper, hl_error *error) {
    (void)y;
    return ms_create(task, adams_settings(task), system, stepper, error);
}

static void count_adams(const hl_stepper *stepper, au_progress *progress) {
    const ex_control *control = ms_control(stepper);
    count_explicit(control, progress);
    progress->rounding *= (double)control->steps / control->work; /* one exponential a step */
    progress->order = (int)ms_order(stepper);
}

static li_settings shbvm_settings(const hl_task *task) {
    /* Newton's method, with the predictor, in mixed precision. */
    static const hl_value solving[] = {
        {.present = true}, {.present = true, .integer = 1}, {.present = true}};
    return (li_settings){.spectral = true, .adaptive = task->tolerance > 0, .solving = solving};
}

static hl_status create_shbvm(const hl_task *task, hl_system *system, const double *y,
                              hl_stepper **stepper, hl_error *error) {
    return li_create(task, shbvm_settings(task), system, y, stepper, error);
}

static void count_shbvm(const hl_stepper *stepper, au_progress *progress) {
    hl_method method = {.size = sizeof method};
    li_report(stepper, &method);
    progress->work += STAGE_WORK * method.k * (double)(method.iterations - progress->iterations);
    progress->iterations = method.iterations;
    progress->rejected = method.rejected;
    progress->order = 2 * method.s;
}

const au_candidate au_candidates[AU_CANDIDATES] = {
    [AU_SPLITTING] = {"splitting",
                      100,
                      {.create = ex_doubling_create,
                       .destroy = ex_destroy,
                       .advance = ex_doubling_advance,
                       .save = ex_doubling_save,
                       .restore = ex_doubling_restore},
                      count_splitting,
                      NULL},
    [AU_ADAMS] = {"Adams",
                  250,
                  {.create = create_adams,
                   .destroy = ms_destroy,
                   .advance = ms_advance,
                   .save = ms_save,
                   .restore = ms_restore},
                  count_adams,
                  ms_show},
    [AU_SHBVM] = {"SHBVM",
                  6000,
                  {.create = create_shbvm, .advance = li_advance, LI_CALLBACKS},
                  count_shbvm,
                  NULL},
};

hl_status au_plan(const hl_task *task, unsigned *able, hl_method *method, hl_error *error) {
    hl_method shbvm = {.size = sizeof shbvm};
    EX_TRY(li_plan(task, shbvm_settings(task), &shbvm, error));
    *able = 1U << AU_SHBVM;
    if (task->tolerance > 0) {
        *able |= 1U << AU_ADAMS | (ex_can_split(task->traits) ? 1U << AU_SPLITTING : 0);
    }
    /* A follower has a stepper too, and a saved copy of a third of it. */
    const size_t adams = ms_memory(adams_settings(task), task->traits) * 7 / 3;
    method->memory = adams > shbvm.memory ? adams : shbvm.memory;
    return HL_OK;
}
