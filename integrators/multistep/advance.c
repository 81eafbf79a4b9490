/* Steps for a tolerance. Each watches its correction, which is cheap, and a review now and then
 * finds the error that goes with it. */
#include "internal.h"

#include <float.h>

/* Errors add up, so a step may exceed its allowance: by the first factor before the next review is
 * brought forward, and by the second before it is rejected. */
#define URGENT_ABOVE 4
#define REJECT_ABOVE 12
/* Of the step of a method whose error constant is 1. */
#define FIRST_STEP 0.3
#define ORDERS_PER_DIGIT 0.8
/* A step's error over its correction, until it is measured. */
#define FIRST_SHARE 0.02
/* Higher orders have resonances where N holds a derivative. */
enum { STABLE_ORDER = 6 };

/* |N'(y) d| / |d|, given SLOPE = N(y). It destroys d. */
static double response(hl_stepper *s, const double *y, double *d) {
    hl_system *system = s->work.system;
    const double size = ex_norm(system, d);
    const double step = sqrt(DBL_EPSILON) * ex_norm(system, y);
    for (size_t i = 0; i < system->length; i++) {
        d[i] = y[i] + (size > 0 ? step / size : 0) * d[i];
    }
    ms_evaluate(s, d, d);
    ex_combine(&s->work, d, -1, 1, (const double[]){[SLOPE] = 1}, d);
    return ex_norm(system, d) / step;
}

/* The phases of y, with the same size in every mode that is not zero. */
static void flatten(const hl_system *system, const double *y, double *flat) {
    const size_t modes = system->modes;
    for (size_t f = 0; f < system->traits->fields; f++) {
        for (size_t m = 0, at = 2 * f * modes; m < modes; m++, at++) {
            const double size = (fabs(y[at]) + fabs(y[at + modes])) / system->scales[f];
            const double factor = size > DBL_MIN && system->weights[m] > 0 ? 1 / size : 0;
            flat[at] = factor * y[at];
            flat[at + modes] = factor * y[at + modes];
        }
    }
}

/* Whether N holds a derivative: it then answers far more to a flat spectrum than to y. */
static bool is_rough(hl_stepper *s, const double *y) {
    double *d = ms_state(s, TRIAL);
    ms_evaluate(s, y, ms_state(s, SLOPE));
    ex_copy(&s->work, y, d);
    const double smooth = response(s, y, d);
    flatten(s->work.system, y, d);
    return response(s, y, d) > 4 * smooth;
}

static void schedule_review(ms_progress *at) {
    at->review_after = at->order + MS_LOOK_AHEAD;
    at->since_review = 0;
    at->used = 0;
    at->once = false;
}

/* The tighter the tolerance, the higher the first order. */
static void guess_step(hl_stepper *s, const double *y, double remaining) {
    ms_progress *at = &s->at;
    const ex_scale scale = ex_first_scale(&at->control, s->work.system, y, ms_state(s, SLOPE));
    if (s->settings.order == 0) {
        const bool rough = !s->work.system->traits->has_flow && is_rough(s, y);
        const double even = 2 * round(-ORDERS_PER_DIGIT * log10(scale.share) / 2);
        at->highest = rough ? STABLE_ORDER : MS_MAX_ORDER;
        at->order = (size_t)fmax(STABLE_ORDER, fmin(even, (double)at->highest));
    }
    const double order = (double)at->order;
    const double guess = FIRST_STEP * scale.time * pow(scale.share, 1 / order);
    ex_choose_step(&at->control, fmin(guess, at->control.span / order), remaining);
    at->trend = 1;
    schedule_review(at);
}

/* The step's error over its allowance. */
static double judge(hl_stepper *s, const double *y, double correction, bool starts) {
    ms_progress *at = &s->at;
    if (correction > 0 && (starts || at->to_peak == 0)) {
        at->share = FIRST_SHARE;
        at->to_peak = ex_error(s->work.system, ms_state(s, CORRECTION)) / correction;
    }
    const double excess = ms_excess(s, correction);
    const bool unsure = excess > URGENT_ABOVE || (at->next_look == 0 && excess > FIRST_SHARE);
    return unsure ? excess * ms_instability(s, y, correction) : excess;
}

static hl_status accept(hl_stepper *s, const double *y, double correction, double excess,
                        double remaining, hl_error *error) {
    ms_progress *at = &s->at;
    at->pending = true;
    at->control.steps++;
    at->frame.elapsed += at->spacing;
    at->used += correction;
    at->since_review++;
    at->since_change++;
    ex_spend(&at->control, at->spacing, excess);
    if (excess > URGENT_ABOVE && at->since_change + MS_LOOK_AHEAD >= at->order) {
        at->review_after =
            (size_t)fmin((double)at->review_after, (double)(at->since_review + MS_LOOK_AHEAD));
    }
    const bool due =
        at->since_review >= at->review_after && fabs(remaining) > MS_LOOK_AHEAD * fabs(at->spacing);
    return due ? ms_review(s, y, correction, remaining, error) : HL_OK;
}

/* A table that has just been resampled is not trusted again, so the method starts anew. */
static hl_status reject(hl_stepper *s, double excess, double remaining, double *y,
                        hl_error *error) {
    ms_progress *at = &s->at;
    ex_copy(&s->work, ms_state(s, BEFORE), y);
    EX_TRY(ex_reject(&at->control, MS_MARGIN * pow(2 * excess, -1 / (double)at->order), remaining,
                     error));
    if (at->since_change < at->order) {
        at->count = 0;
        at->order -=
            s->settings.order == 0 && at->order > STABLE_ORDER && at->control.steps > 0 ? 2 : 0;
    }
    schedule_review(at);
    return HL_OK;
}

hl_status ms_advance(hl_stepper *stepper, double remaining, double *y, double *h, hl_error *error) {
    hl_system *system = stepper->work.system;
    ms_progress *at = &stepper->at;
    if (at->count == 0) {
        guess_step(stepper, y, remaining);
    }
    for (;;) {
        const bool starts = at->count == 0;
        const bool looks_ahead = at->since_review + MS_LOOK_AHEAD >= at->review_after;
        *h = ex_next_step(&at->control, remaining);
        EX_TRY(starts ? ms_start(stepper, *h, y, error) : HL_OK);
        EX_TRY(ms_attempt(stepper, *h, at->order + (looks_ahead ? MS_LOOK_AHEAD : 0), y, error));
        const double correction = ex_norm(system, ms_state(stepper, CORRECTION));
        const double excess = judge(stepper, y, correction, starts);
        const double most = ex_most_excess(&at->control, REJECT_ABOVE);
        /* A start's error enters all of its p steps. */
        if (excess <= (starts ? fmax(REJECT_ABOVE, sqrt(most)) : most)) {
            return accept(stepper, y, correction, excess, remaining - *h, error);
        }
        EX_TRY(reject(stepper, excess, remaining, y, error));
    }
}
