/* The methods among which auto picks, behind one interface. */
#ifndef CHOICE_CANDIDATES_H
#define CHOICE_CANDIDATES_H

#include <hamline/integrator.h>

/* From the cheapest start to the dearest, which is the order of trial. */
enum { AU_SPLITTING, AU_ADAMS, AU_SHBVM, AU_CANDIDATES };

/* What a stepper has done since it was made. */
typedef struct au_progress {
    double work;      /* in evaluations of N */
    double rounding;  /* the final error from round-off, for each unit of work */
    double next_step; /* of the explicit methods */
    uint64_t iterations, rejected;
    int order;
} au_progress;

typedef struct au_candidate {
    const char *name;
    double trial; /* the work until its steps have found their size */
    hl_integrator integrator;
    /* Updates `progress` after a step. */
    void (*count)(const hl_stepper *stepper, au_progress *progress);
    /* The solution y, given the stepper's own state. NULL if they are the same, and if
     * that state must not be projected. */
    hl_status (*show)(hl_stepper *stepper, double *own, double *y, hl_error *error);
} au_candidate;

extern const au_candidate au_candidates[AU_CANDIDATES];

/* Bit i is set if candidate i can solve the problem. Sets the memory of the largest. */
hl_status au_plan(const hl_task *task, unsigned *able, hl_method *method, hl_error *error);

#endif
