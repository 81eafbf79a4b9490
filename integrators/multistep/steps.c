/* A step of order p predicts with p - 1 differences, and corrects with one more after each of its
 * evaluations of N. The second correction is free, and beats the usual PECE by about 30% in the
 * length of a step, and by more where N holds a derivative. */
#include "internal.h"

#include <float.h>

/* With fixed steps the start's error is this share of a correction, so that the order shows. */
#define START_SHARE 0.01

void ms_evaluate(hl_stepper *s, const double *y, double *slope) {
    s->work.system->nonlinear(s->work.system, 1, y, slope);
    s->at.control.work += 1 + 2 * MS_PASS_WORK;
}

hl_status ms_use_step(hl_stepper *s, double h, hl_error *error) {
    const size_t count = s->at.order + 1;
    if (h == s->weights.h && count == s->weights.count) {
        return HL_OK;
    }
    EX_TRY(ms_prepare(s, error));
    const ms_symbol symbol = ms_moving_symbol(s);
    s->weights.count = 0;
    EX_TRY(ms_make_exponential(&s->exponential, s->work.system, &symbol, h, error));
    return ms_make_weights(&s->weights, s->work.system, &symbol, h, count, error);
}

double ms_effect(hl_stepper *s, const ms_table *table, size_t j) {
    double shares[MS_MOST_WEIGHTS] = {0};
    double *trial = ms_state(s, TRIAL);
    shares[j] = 1;
    ms_combine(table, shares, trial);
    ms_multiply(s->work.system,
                &(ms_product){&s->weights, s->at.order - 1, 1, trial, .out = trial});
    return ex_norm(s->work.system, trial);
}

/* Follows the table's polynomial from y over so many nodes, and replaces it by the one through the
 * values of N found there. Leaves the state at the last node in BEFORE. */
static void sweep(hl_stepper *s, const double *y, size_t nodes) {
    ms_table table = ms_table_of(s);
    ms_table fresh = ms_second_table(s, s->at.order);
    double *node = ms_state(s, BEFORE);
    for (fresh.count = 1; fresh.count <= nodes; fresh.count++) {
        if (fresh.count > 1) {
            ms_predict(&table, &(ms_prediction){&s->exponential, &s->weights, .used = table.count,
                                                fresh.count == 2 ? y : node, .predicted = node});
            ms_move_on(&table);
            ms_evaluate(s, node, ms_state(s, TRIAL));
            s->at.control.work += MS_DIFFERENCE_WORK * (double)nodes;
        }
        ms_push(&fresh, ms_state(s, fresh.count > 1 ? TRIAL : SLOPE));
    }
    fresh.count = s->at.count = nodes;
    ms_resample(&fresh, 1 - (double)nodes, 1, &table);
}

/* Picard's iteration for the polynomial through N at the first p nodes, which then stands in for
 * the past. Each sweep gains an order. It ends once it changes less than a step's error. */
hl_status ms_start(hl_stepper *s, double h, const double *y, hl_error *error) {
    hl_system *system = s->work.system;
    const size_t p = s->at.order;
    EX_TRY(ms_use_step(s, h, error));
    ms_evaluate(s, y, ms_state(s, SLOPE));
    s->at.spacing = h;
    s->at.since_change = s->at.count = 0;
    s->at.pending = true;
    ms_flush(s, 1);
    const double round_off = (double)p * DBL_EPSILON * ex_norm(system, y);
    const double share = s->at.control.tolerance > 0 ? 1 : START_SHARE;
    double *previous = ms_state(s, CORRECTION);
    for (size_t n = 2; n <= 6 * p; n += 2) {
        sweep(s, y, n < p ? n : p);
        if (n >= p + 2) {
            const ms_table table = ms_table_of(s);
            ex_combine(&s->work, ms_state(s, BEFORE), -1, CORRECTION + 1,
                       (const double[CORRECTION + 1]){[CORRECTION] = 1}, previous);
            if (!(ex_norm(system, previous) >
                  fmax(share * ms_effect(s, &table, p - 1), round_off))) {
                break;
            }
        }
        if (n >= p) {
            ex_copy(&s->work, ms_state(s, BEFORE), previous);
        }
    }
    return HL_OK;
}

/* SLOPE if it is pending. It then counts, and the caller must push it. */
static const double *take_pending(hl_stepper *s, size_t kept) {
    if (!s->at.pending) {
        return NULL;
    }
    s->at.pending = false;
    s->at.count = (size_t)fmin((double)s->at.count + 1, fmin((double)kept, (double)s->room));
    return ms_state(s, SLOPE);
}

void ms_flush(hl_stepper *s, size_t kept) {
    const double *newest = take_pending(s, kept);
    const ms_table table = ms_table_of(s);
    if (newest != NULL) {
        ms_push(&table, newest);
    }
}

static void change_spacing(hl_stepper *s, double h, size_t kept) {
    ms_flush(s, kept);
    s->at.count = (size_t)fmin((double)s->at.count, (double)s->at.order + 1);
    ms_table table = ms_table_of(s);
    ms_resample(&table, 0, h / s->at.spacing, &table);
    s->at.control.work += 3 * MS_PASS_WORK * (double)s->at.order;
    s->at.spacing = h;
    s->at.since_change = 0;
}

hl_status ms_attempt(hl_stepper *s, double h, size_t kept, double *y, hl_error *error) {
    hl_system *system = s->work.system;
    if (h != s->at.spacing) {
        change_spacing(s, h, kept);
    }
    EX_TRY(ms_use_step(s, h, error));
    const double *newest = take_pending(s, kept);
    const ms_table table = ms_table_of(s);
    const size_t used = s->at.order - 1;
    double *slope = ms_state(s, SLOPE);
    double *trial = ms_state(s, TRIAL);
    double *correction = s->at.control.tolerance > 0 ? ms_state(s, CORRECTION) : NULL;
    ms_predict(&table, &(ms_prediction){&s->exponential, &s->weights, newest, used, y,
                                        ms_state(s, BEFORE), trial, y});
    ms_evaluate(s, trial, slope);
    ms_multiply(system, &(ms_product){&s->weights, used, 1, slope, y, trial, correction});
    if (s->at.once) {
        ex_copy(&s->work, trial, y);
    } else {
        ms_evaluate(s, trial, slope);
        ms_multiply(system, &(ms_product){&s->weights, used, 1, slope, y, .out = y});
    }
    s->at.control.work += MS_DIFFERENCE_WORK * (double)s->at.order;
    return HL_OK;
}

hl_status ms_step(hl_stepper *stepper, double h, double *y, hl_error *error) {
    const bool extends = stepper->at.count > 0 && h == stepper->at.spacing;
    EX_TRY(extends ? HL_OK : ms_start(stepper, h, y, error));
    EX_TRY(ms_attempt(stepper, h, stepper->at.order - 1, y, error));
    stepper->at.pending = true;
    return HL_OK;
}

/* The integral of the last step's polynomial, over a part of the step. */
hl_status ms_dense(hl_stepper *stepper, double theta, double *out, hl_error *error) {
    const ms_table table = ms_table_of(stepper);
    ms_table part = ms_second_table(stepper, stepper->room);
    ms_resample(&table, 0, 1, &part);
    if (stepper->at.pending) {
        part.count = stepper->at.order;
        ms_push(&part, ms_state(stepper, SLOPE));
    }
    part.count = (size_t)fmin((double)part.count, (double)stepper->at.order);
    ms_resample(&part, -1, theta, &part);
    EX_TRY(ms_use_step(stepper, theta * stepper->at.spacing, error));
    ms_predict(&part, &(ms_prediction){&stepper->exponential, &stepper->weights, .used = part.count,
                                       ms_state(stepper, BEFORE), .predicted = out});
    return HL_OK;
}
