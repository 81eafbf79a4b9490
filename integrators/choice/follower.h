/* The solution within a stretch, for snapshots. A second stepper goes through the stretch once, and
 * reaches each snapshot by a short step that it then takes back. */
#ifndef CHOICE_FOLLOWER_H
#define CHOICE_FOLLOWER_H

#include "../explicit/workspace.h"
#include "candidates.h"

/* A stretch of `length` that a candidate has taken from the state `start`. */
typedef struct au_path {
    const au_candidate *candidate;
    const hl_task *task;
    const ex_workspace *work;
    const double *start;
    double length;
} au_path;

/* All zero until it is first used on a path. Times count from the path's start. */
typedef struct au_follower {
    const hl_integrator *integrator;
    hl_stepper *stepper;
    double *memory, *own; /* two states: at `time`, and a copy for the short step */
    unsigned char *saved;
    double time;
    double reach; /* the length of its next step, or 0 before that is known */
} au_follower;

/* Collective. The times may come in any order, but rising ones are the cheapest. */
hl_status au_follow(au_follower *follower, const au_path *path, double time, double *out,
                    hl_error *error);
/* Frees it, and makes it ready for another path. */
void au_follower_clear(au_follower *follower);

#endif
