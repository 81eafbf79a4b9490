/* What the adaptive explicit methods share: the error that a step may make, the choice of equal
 * steps, and checkpoints. */
#ifndef EXPLICIT_CONTROL_H
#define EXPLICIT_CONTROL_H

#include "workspace.h"

#include <math.h>

/* Plain numbers, so that a checkpoint can copy them. */
typedef struct ex_control {
    double tolerance, span;
    double peak;   /* of the solution, in the norm of errors */
    double rate;   /* |N(y)| / |y| */
    double h;      /* of the next step; 0 before the first */
    double work;   /* so far, in evaluations of N */
    double credit; /* the time whose allowance the steps have left unused, or overdrawn */
    uint64_t steps, rejected;
} ex_control;

ex_control ex_control_for(const hl_task *task);
/* Measures `peak` and `rate`, given slope = N(y). */
void ex_observe(ex_control *control, hl_system *system, const double *y, const double *slope);
/* The size of an error, as a tolerance means it. It may destroy the state. */
double ex_error(hl_system *system, double *error);
/* The error allowed in a step of h. An error in an amplitude changes a frequency, and so grows by
 * `growth` times rate * span until the end. */
double ex_allowance(const ex_control *control, double h, double growth);
/* Notes that a step of h has used this multiple of its allowance. */
void ex_spend(ex_control *control, double h, double excess);
/* The multiple of their allowance that the next steps should use, to settle the credit. */
double ex_aim(const ex_control *control, double remaining);
/* The multiple of its allowance that a step may use without being rejected: `least`, or a small
 * share of the whole tolerance. */
double ex_most_excess(const ex_control *control, double least);
/* The least estimate of a step's error that is more than round-off. */
double ex_round_off(const ex_control *control);

typedef struct ex_scale {
    double time;  /* in which the solution changes by its size */
    double share; /* of that size: the error allowed in this time */
} ex_scale;

/* Observes y, for a guess at the first step. `slope` is scratch. */
ex_scale ex_first_scale(ex_control *control, hl_system *system, const double *y, double *slope);
/* Sets h to the longest step up to `wanted` that divides `remaining`. */
void ex_choose_step(ex_control *control, double wanted, double remaining);
/* h, or `remaining` if that is about as short. */
double ex_next_step(const ex_control *control, double remaining);
/* Counts a rejection and shortens h by this factor, within reason. Fails once h is too short to get
 * anywhere. */
hl_status ex_reject(ex_control *control, double factor, double remaining, hl_error *error);
void ex_report(const ex_control *control, hl_method *method);

/* A checkpoint is `size` bytes of plain numbers, then the first `states` of the workspace. */
typedef struct ex_saved {
    size_t size, states;
} ex_saved;

size_t ex_save(const ex_workspace *work, ex_saved what, const void *numbers, unsigned char *bytes);
hl_status ex_restore(ex_workspace *work, ex_saved what, void *numbers, const unsigned char *bytes,
                     size_t size, hl_error *error);

static inline double ex_norm(hl_system *system, const double *y) {
    return sqrt(system->dot(system, y, y));
}

#endif
