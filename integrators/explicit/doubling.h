/* Splitting of order 6 with steps chosen for a tolerance, for auto. */
#ifndef EXPLICIT_DOUBLING_H
#define EXPLICIT_DOUBLING_H

#include "control.h"
#include "split.h"

hl_status ex_doubling_create(const hl_task *task, hl_system *system, const double *y,
                             hl_stepper **stepper, hl_error *error);
/* Gives HL_UNSUPPORTED, and changes nothing, once splitting cannot reach the tolerance. */
hl_status ex_doubling_advance(hl_stepper *stepper, double remaining, double *y, double *h,
                              hl_error *error);
size_t ex_doubling_save(const hl_stepper *stepper, unsigned char *bytes);
hl_status ex_doubling_restore(hl_stepper *stepper, const unsigned char *bytes, size_t size,
                              hl_error *error);
/* A guess at the length of a pair from y. */
double ex_first_pair(ex_control *control, hl_system *system, const double *y, double *scratch);
const ex_control *ex_doubling_control(const hl_stepper *stepper);

#endif
