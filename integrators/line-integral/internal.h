/* The inside of the stepper. Five things adapt as a run goes on, each with a struct and a file of
 * its own: the first guess (predictor.c), the iteration (solve.c), s (degree.c), k (guard.c) and h
 * (adaptive.c). Each writes only its own struct, and all read the last step that was solved. */
#ifndef LINE_INTEGRAL_INTERNAL_H
#define LINE_INTEGRAL_INTERNAL_H

#include "predictor.h"
#include "settings.h"
#include "state.h"

#include <hamline/integrator.h>
#include <hamline/invariants.h>

/* The last step that was solved. */
typedef struct li_solved {
    double h;
    size_t s, k;
    double first_change, contraction; /* as in li_iteration */
    double size;                      /* ‖z‖ */
    double floor;                     /* below which a coefficient is round-off */
    double effect;          /* of z_(s-1) on the step's end through the linear part, over ‖z‖ */
    size_t trusted;         /* the decay is read up to here, and extrapolated beyond */
    double decay[LI_MAX_S]; /* ‖z_j‖ / ‖z‖ */
} li_solved;

/* What the iterations so far tell of the next. */
typedef struct li_convergence {
    double rate;               /* by which an iteration shrinks the error */
    double envelope[LI_MAX_S]; /* the slowest decay of recent steps */
    double envelope_h;         /* the step that it is scaled to */
    size_t double_only;        /* steps to go before single precision is tried again */
    bool unweighted; /* a small field has been seen to hold the round-off of a large one */
} li_convergence;

/* The choice of s. */
typedef struct li_degree {
    size_t next;          /* 0 before the first step */
    size_t surplus_steps; /* in a row, for which a smaller s would have served */
    size_t needed;        /* the largest s that any of them needed */
    double worst_tail;    /* of steps that needed more than the largest s */
    bool rough;           /* the coefficients of the first step levelled off above round-off */
} li_degree;

/* Watches the energy where k or h was left open, and k is too small to be exact. */
typedef struct li_guard {
    size_t stages;  /* the fewest that it has not seen fail */
    double energy;  /* after the last step */
    double anchor;  /* when `stages` last changed */
    uint64_t steps; /* since then */
    double noise;   /* a change in energy that more stages have failed to remove */
    double missed;  /* the largest change that it had no more stages for */
    bool exhausted; /* the last step needed more stages than there are */
    bool started;
} li_guard;

/* The adaptive choice of h. */
typedef struct li_control {
    double h;        /* for the next step */
    double ceiling;  /* near which an iteration has failed; 0 for none */
    double longest;  /* that has been accurate enough */
    double growth;   /* the least that the steps since the last review allowed */
    size_t reviewed; /* steps since then */
} li_control;

/* The invariants that a tuned method keeps at their initial values. */
typedef struct li_keeper {
    const hl_invariants *invariants;
    size_t count, numbers[HL_MAX_INVARIANTS];
    double targets[HL_MAX_INVARIANTS];
    double *states; /* the forcing, one of scratch, and a gradient for each invariant */
    bool failed;    /* the step just solved could not be tuned, and is to be projected */
} li_keeper;

/* The step at hand, where its iteration stops short of round-off. */
typedef struct li_shortcut {
    double slack;    /* the norm of the error that may be left in z; 0 to solve in full */
    double *earlier; /* the step's end before the last corrections, and then what they added */
    double factor;   /* the multiple of that to add once more */
} li_shortcut;

/* All that one step hands to the next, apart from arrays. A checkpoint holds it byte for byte. */
typedef struct li_memory {
    li_solved last;
    li_predictor predictor;
    li_convergence convergence;
    li_degree degree;
    li_guard guard;
    li_control control;
    uint32_t inconstant; /* bit i is set if LIM keeps invariant i, and the equation does not */
    size_t largest_s, largest_k;
    uint64_t steps, iterations, rejected;
} li_memory;

struct hl_stepper {
    li_scheme scheme;
    li_settings settings;
    hl_task task;
    li_keeper keeper;
    li_shortcut shortcut;
    li_sizes start;
    double peak; /* max |y| at the start, in the unit of the norms, where errors are estimated */
    bool failed;
    li_memory memory;
};

/* plan.c */
li_capacity li_capacity_for(const hl_task *task, const li_settings *settings);
size_t li_exact_stages(const hl_traits *traits, size_t s); /* SIZE_MAX if no k is exact */
/* The stages for degree s; where they are open and cannot be exact, at least `least`. */
size_t li_stages_for(const hl_traits *traits, const li_settings *settings, size_t s, size_t least);

/* solve.c. li_solve finds z for a step from the start; `refine` says that z already holds the last
 * solution for this h, with another s or k. li_accept ends the step. */
hl_status li_solve(hl_stepper *stepper, double h, size_t s, bool refine);
void li_accept(hl_stepper *stepper, double *y);
hl_status li_explain(const hl_stepper *stepper, hl_status status, hl_error *error);

/* guard.c: solves the step again with more stages until it conserves the energy. y is scratch. */
hl_status li_guard_energy(hl_stepper *stepper, double *y);
/* The energy that the step at hand starts from. */
double li_guarded_energy(hl_stepper *stepper);
/* The steps to come are shorter, and may need fewer stages. */
void li_guard_shorten(li_guard *guard);
/* Forgets the drift so far. */
void li_guard_anchor(li_guard *guard);

/* shortcut.c. li_open_shortcut sets the slack for a step of size h. li_close_shortcut makes the
 * solved step conserve the energy, if need be by solving it in full; y is scratch. */
bool li_has_shortcut(const li_settings *settings);
void li_open_shortcut(hl_stepper *stepper, double h);
hl_status li_close_shortcut(hl_stepper *stepper, double *y);
/* Adds to y, the end of the step, what li_close_shortcut found. */
void li_apply_shortcut(hl_stepper *stepper, double *y);

/* keeping.c. li_keep tunes the step just solved until it keeps the invariants; y is scratch. */
hl_status li_keeper_init(hl_stepper *stepper, const double *y, hl_error *error);
size_t li_keeper_states(const hl_traits *traits, const li_settings *settings);
hl_status li_keep(hl_stepper *stepper, double *y);
void li_untune(hl_stepper *stepper);
/* Projects y, the end of the step, if that step could not be tuned. */
hl_status li_project_untuned(hl_stepper *stepper, double *y, hl_error *error);
/* Target less value of each invariant at the end of the step, which goes to y, and their sizes. */
void li_find_defects(const hl_stepper *stepper, double *y, double *defects, double *sizes);
/* Whether to stop at this relative defect, when the least before it was `least`. */
bool li_is_kept(double defect, double least);
/* lim.c and equip.c: true if the step now keeps the invariants. Otherwise z may be anything. */
bool li_tune_forcing(hl_stepper *stepper, double *y);
bool li_tune_coupling(hl_stepper *stepper, double *y);
void li_set_coupling(li_scheme *scheme, double alpha);

/* estimate.c: what the last step tells of one of degree s. */
double li_coefficient(const li_solved *last, double s); /* ‖z_s‖ / ‖z‖ */
double li_final_error(const hl_stepper *stepper, size_t s);
double li_phase_error(const hl_stepper *stepper, size_t s);
double li_tolerance(const hl_stepper *stepper); /* the task's, with a margin */
bool li_exactness_may_pay(const hl_stepper *stepper, double h);
double li_wanted_error(const hl_stepper *stepper);
double li_on_grid(const hl_stepper *stepper, double norm); /* the maximum that a norm of z makes */
/* The norm of the error that the tolerance lets an iteration leave in z. */
double li_iteration_slack(const hl_stepper *stepper, double h);
/* Sets last.trusted. */
void li_discount_radiation(hl_stepper *stepper);

/* degree.c. li_solve_step solves a step with the s given; without one, with the s that its Legendre
 * coefficients ask for, or the largest there is. li_shortfall is at most 1 if degree s serves. */
hl_status li_solve_step(hl_stepper *stepper, double h);
double li_shortfall(const hl_stepper *stepper, size_t s);
/* The next step is longer by this factor. */
void li_degree_stretch(li_degree *degree, double factor);
enum { LI_LEAST_DEGREE = 4 };      /* from which a decay can be read */
#define LI_TOLERATED_SHORTFALL 3.0 /* before a step is taken again */

/* adaptive.c: solves a step of its own choice of size, and accepts it. */
hl_status li_step_adaptively(hl_stepper *stepper, double remaining, double *y, hl_error *error);

#endif
