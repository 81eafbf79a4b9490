/* The inside of an Adams stepper, shared by the files of this folder. */
#ifndef MULTISTEP_INTERNAL_H
#define MULTISTEP_INTERNAL_H

#include "stepper.h"
#include "table.h"

/* The solution is exp(Σ angles[i] G_i) times the state, for the generators G_i of symmetries. */
typedef struct ms_frame {
    double rates[MS_MOST_GENERATORS], angles[MS_MOST_GENERATORS];
    double elapsed;      /* since the angles were brought up to date */
    uint64_t next_fit;   /* in steps */
    uint64_t next_check; /* likewise */
} ms_frame;

/* What a checkpoint holds besides the table. */
typedef struct ms_progress {
    ex_control control;
    size_t order, count; /* of the method; of the differences, 0 before the start */
    double spacing;      /* of the table */
    bool pending;        /* SLOPE has yet to join the table */
    bool once;           /* a step evaluates N only once */
    int trend;           /* the sign of the last review's change of h */
    double stiffness;    /* the gain of the corrector's iteration, over its power of h */
    double share;        /* a step's error over its correction, in the 2-norm */
    double to_peak;      /* from that norm to the one of the tolerance */
    double used;         /* the sum of the corrections since the review */
    uint64_t next_look;  /* the step at which the solution's size is measured again */
    size_t since_review, review_after;
    size_t since_change; /* of h. Resampling a table again within p steps is unstable */
    size_t highest;      /* order that may be chosen */
    size_t ceiling;      /* an order that has failed, or 0 */
    uint64_t retry;      /* the step from which it may be tried again */
    ms_frame frame;
} ms_progress;

/* The table follows these states, and a second one follows that. */
enum { SLOPE, TABLE, BEFORE = TABLE + MS_MOST_WEIGHTS, TRIAL, CORRECTION, SPARE, SECOND_TABLE };

struct hl_stepper {
    ex_workspace work;
    ms_settings settings;
    size_t room; /* for differences in a table */
    bool prepared;
    ms_pattern pattern;
    ms_weights exponential, weights, turn;
    double *generators; /* to be freed */
    ms_progress at;
};

/* In evaluations of N: a difference in a step, and any other pass over a state. */
#define MS_DIFFERENCE_WORK 0.06
#define MS_PASS_WORK 0.15
/* Of the step that would just use its allowance. */
#define MS_MARGIN 0.95
/* A review needs so many differences beyond the order, and so is known so many steps ahead. */
enum { MS_LOOK_AHEAD = 3 };

static inline double *ms_state(const hl_stepper *s, size_t which) {
    return ex_state(&s->work, which);
}

static inline ms_table ms_table_of(const hl_stepper *s) {
    return (ms_table){s->work.system, ms_state(s, TABLE), s->room, s->at.count};
}

static inline ms_table ms_second_table(const hl_stepper *s, size_t room) {
    return (ms_table){s->work.system, ms_state(s, SECOND_TABLE), room, 0};
}

/* steps.c */
void ms_evaluate(hl_stepper *s, const double *y, double *slope);
/* Makes the weights anew if h or the order has changed. */
hl_status ms_use_step(hl_stepper *s, double h, hl_error *error);
/* The 2-norm of W_(p-1) D_j, which it leaves in TRIAL. */
double ms_effect(hl_stepper *s, const ms_table *table, size_t j);
hl_status ms_start(hl_stepper *s, double h, const double *y, hl_error *error);
/* Pushes SLOPE if it is pending, keeping up to so many differences. */
void ms_flush(hl_stepper *s, size_t kept);
/* A step of h from y, which it copies to BEFORE. With a tolerance it fills CORRECTION. */
hl_status ms_attempt(hl_stepper *s, double h, size_t kept, double *y, hl_error *error);

/* review.c */
/* A step's error over its allowance, given the 2-norm of its correction. */
double ms_excess(const hl_stepper *s, double correction);
/* The factor by which a step to y is worse than that, because its corrections converge slowly. */
double ms_instability(hl_stepper *s, const double *y, double correction);
/* After a step to y. */
hl_status ms_review(hl_stepper *s, const double *y, double correction, double remaining,
                    hl_error *error);

/* frame.c */
/* L, as the frame sees it. */
ms_symbol ms_moving_symbol(const hl_stepper *s);
/* Finds the pattern and, once a frame has been fitted, the generators. It is collective, which
 * making a stepper is not. */
hl_status ms_prepare(hl_stepper *s, hl_error *error);
/* Now and then, moves the frame with the solution if that makes N smoother. No slope is pending. */
hl_status ms_fit_frame(hl_stepper *s, const double *y, bool *moves, hl_error *error);

#endif
