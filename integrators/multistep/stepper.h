/* The exponential Adams stepper, shared by adams and auto. */
#ifndef MULTISTEP_STEPPER_H
#define MULTISTEP_STEPPER_H

#include "../explicit/control.h"
#include "weights.h"

typedef struct ms_settings {
    size_t order; /* 0 to have it chosen, which needs a tolerance */
    /* The caller puts the energy of its states right now and then, and reads them through ms_show,
     * so that they may be in a frame that moves with the solution. */
    bool projected;
} ms_settings;

size_t ms_memory(ms_settings settings, const hl_traits *traits);
hl_status ms_create(const hl_task *task, ms_settings settings, hl_system *system,
                    hl_stepper **stepper, hl_error *error);
void ms_destroy(hl_stepper *stepper);
hl_status ms_step(hl_stepper *stepper, double h, double *y, hl_error *error);
hl_status ms_advance(hl_stepper *stepper, double remaining, double *y, double *h, hl_error *error);
/* y is the stepper's state `own`, seen from the frame at rest. It may change `own` too. */
hl_status ms_show(hl_stepper *stepper, double *own, double *y, hl_error *error);
hl_status ms_dense(hl_stepper *stepper, double theta, double *out, hl_error *error);
void ms_report(const hl_stepper *stepper, hl_method *method);
size_t ms_save(const hl_stepper *stepper, unsigned char *bytes);
hl_status ms_restore(hl_stepper *stepper, const unsigned char *bytes, size_t size, hl_error *error);
size_t ms_order(const hl_stepper *stepper);
const ex_control *ms_control(const hl_stepper *stepper);

#endif
