/* A review estimates the true error of a step, from further differences, and picks the frame, the
 * order and h. */
#include "internal.h"

#include <float.h>

/* The estimate is of the leading term alone, and a few steps old. */
#define SAFETY 3.0
/* Of a step's round-off: less than that cannot be told from the noise in the differences. */
#define NOISE_SHARE 0.4
/* The error of an even order is mostly one of phases, and that of an odd one of amplitudes. */
#define EVEN_GROWTH 0.2
#define ODD_GROWTH 0.7
/* Projection removes most of the error of amplitudes. */
#define PROJECTED_GROWTH 0.05
/* A smaller gain in h does not pay for new weights, and a larger one extrapolates too far. */
#define LEAST_GROWTH 1.08
#define MOST_GROWTH 2
/* The predictor multiplies noise by up to 2^p, and each evaluation by the gain. Their product may
 * be this large. */
#define MOST_FEEDBACK 0.8
/* The share of the stiffness that stays at a review: a smooth correction hides the modes that go
 * unstable. */
#define STIFFNESS_MEMORY 0.93
/* Another order must promise so much more. The estimate for a higher one is the less sure. */
#define TO_RAISE 1.2
#define TO_LOWER 1.05
/* The wait for a review is at most this multiple of the shortest. */
enum { LEAST_ORDER = 4, LONGEST_WAIT = 8 };

double ms_excess(const hl_stepper *s, double correction) {
    const ex_control *control = &s->at.control;
    const double unprojected = s->at.order % 2 == 0 ? EVEN_GROWTH : ODD_GROWTH;
    const double growth = s->settings.projected ? PROJECTED_GROWTH : unprojected;
    const double allowed = ex_allowance(control, s->at.spacing, growth) / SAFETY;
    return s->at.to_peak * s->at.share * correction /
           fmax(allowed, NOISE_SHARE * ex_round_off(control));
}

/* The gain goes as this power of h: the second if N changes none of the fields that it reads. */
static double gain_power(const hl_stepper *s) {
    const hl_traits *traits = s->work.system->traits;
    return (traits->reads & ms_forced(traits)) == 0 ? 2 : 1;
}

/* What another evaluation would change in y, over the correction. It also raises the stiffness. */
static double measure_gain(hl_stepper *s, const double *y, double correction) {
    hl_system *system = s->work.system;
    double *change = ms_state(s, SPARE);
    if (s->at.once) {
        ms_evaluate(s, y, change);
        ex_combine(&s->work, change, -1, 1, (const double[]){[SLOPE] = 1}, change);
        ms_multiply(system, &(ms_product){&s->weights, s->at.order - 1, 1, change, .out = change});
    } else {
        ex_combine(&s->work, y, -1, TRIAL + 1, (const double[TRIAL + 1]){[TRIAL] = 1}, change);
    }
    const double size = ex_norm(system, change) - DBL_EPSILON * ex_norm(system, y);
    const double gain = correction > 0 ? fmax(size, 0) / correction : 0;
    s->at.stiffness =
        fmax(s->at.stiffness, fmin(gain, 1) / pow(fabs(s->at.spacing), gain_power(s)));
    return gain;
}

/* The error that further corrections would remove, over the first. The table holds N at a state
 * that is off by the last one, and W_0 ≈ 3 W_(p-1). */
static double share_left(const hl_stepper *s, double gain) {
    return 3 * pow(gain, s->at.once ? 1 : 2);
}

double ms_instability(hl_stepper *s, const double *y, double correction) {
    return fmax(1, share_left(s, measure_gain(s, y, correction)) / s->at.share);
}

/* The 2-norm of the error of order q, (W_q - W_(q-1)) D_q, which it leaves in TRIAL. */
static double truncation(hl_stepper *s, size_t q) {
    hl_system *system = s->work.system;
    const ms_table table = ms_table_of(s);
    const size_t p = s->at.order;
    double *difference = ms_state(s, SPARE);
    double *trial = ms_state(s, TRIAL);
    double shares[MS_MOST_WEIGHTS] = {0};
    shares[q] = (double)p / (double)q; /* the weights of order p serve, which fall like 1/p */
    ms_combine(&table, shares, difference);
    ms_multiply(system, &(ms_product){&s->weights, p, 1, difference, .out = trial});
    ms_multiply(system, &(ms_product){&s->weights, p - 1, -1, difference, trial, .out = trial});
    s->at.control.work += 4 * MS_PASS_WORK;
    return ex_norm(system, trial);
}

typedef struct option {
    size_t order;
    bool once;
    double factor; /* on h */
} option;

/* Time covered for a given work. */
static double merit(option o) {
    const double evaluations = o.once ? 1 : 2;
    return o.factor / (evaluations + 4 * MS_PASS_WORK + MS_DIFFERENCE_WORK * (double)o.order);
}

/* The longest step that is stable and just uses its allowance. With a gain of order h², one
 * evaluation may be enough. */
static option best_of_order(const hl_stepper *s, size_t order, double excess) {
    const double power = gain_power(s);
    const double gain = s->at.stiffness * pow(fabs(s->at.spacing), power);
    const double accurate = MS_MARGIN * pow(excess, -1 / (double)order);
    const double most_gain = MOST_FEEDBACK / exp2((double)order);
    const double twice = pow(sqrt(most_gain) / gain, 1 / power);
    const option options[] = {{order, false, fmin(accurate, twice)},
                              {order, true, fmin(accurate, sqrt(most_gain / gain))}};
    return options[power == 2 && merit(options[1]) > merit(options[0])];
}

static bool may_try(const hl_stepper *s, size_t order) {
    const ms_progress *at = &s->at;
    return s->settings.order == 0 && order >= LEAST_ORDER && order < at->count &&
           order <= at->highest && (order != at->ceiling || at->control.steps >= at->retry);
}

/* `excess` is that of the present order, whose error has the 2-norm `own`. */
static option choose(hl_stepper *s, double excess, double own) {
    const size_t p = s->at.order;
    option best = best_of_order(s, p, excess);
    for (size_t q = p - 2; q <= p + 2; q += 4) {
        const option other =
            may_try(s, q) ? best_of_order(s, q, own > 0 ? excess * truncation(s, q) / own : 0)
                          : best;
        best = merit(other) > (q > p ? TO_RAISE : TO_LOWER) * merit(best) ? other : best;
    }
    return best;
}

/* Where h would swing with the solution, the reviews get rarer, and so average over the swings. */
static void adopt(hl_stepper *s, option o, double remaining) {
    ms_progress *at = &s->at;
    const int trend = o.factor < MS_MARGIN ? -1 : o.factor > LEAST_GROWTH;
    if (o.order < at->order) {
        at->ceiling = at->order;
        at->retry = at->control.steps + at->control.steps / 4;
    }
    if (trend != 0) {
        ex_choose_step(&at->control, at->control.h * fmin(o.factor, MOST_GROWTH), remaining);
    }
    const bool hurries = trend * at->trend > 0 || fmax(o.factor, 1 / o.factor) > MOST_GROWTH;
    const double wait = (double)at->since_review * (hurries ? 0.5 : 2);
    const double least = (double)(o.order + MS_LOOK_AHEAD);
    at->review_after = (size_t)fmin(fmax(wait, least), LONGEST_WAIT * least);
    at->trend = trend;
    at->order = o.order;
    at->once = o.once;
    at->since_review = 0;
    at->used = 0;
}

static void observe(hl_stepper *s, const double *y) {
    ms_progress *at = &s->at;
    const uint64_t steps = at->control.steps;
    if (steps >= at->next_look) {
        ex_observe(&at->control, s->work.system, y, ms_state(s, SLOPE));
        at->next_look = steps + (uint64_t)fmin((double)steps, (double)(LONGEST_WAIT * at->order));
    }
}

hl_status ms_review(hl_stepper *s, const double *y, double correction, double remaining,
                    hl_error *error) {
    ms_progress *at = &s->at;
    double typical = fmax(correction, at->used / (double)at->since_review);
    at->stiffness *= STIFFNESS_MEMORY;
    const double gain = measure_gain(s, y, correction);
    observe(s, y);
    ms_flush(s, s->room);
    bool moves = false;
    EX_TRY(ms_fit_frame(s, y, &moves, error));
    const double own = truncation(s, at->order);
    at->to_peak = own > 0 ? ex_error(s->work.system, ms_state(s, TRIAL)) / own : at->to_peak;
    if (moves) {
        const ms_table table = ms_table_of(s);
        typical = correction = ms_effect(s, &table, at->order - 1);
    }
    at->share = own > 0 && correction > 0 ? own / correction + share_left(s, gain) : at->share;
    at->control.work += 1;
    const double excess = ms_excess(s, typical) / ex_aim(&at->control, remaining);
    adopt(s, choose(s, excess, own), remaining);
    return HL_OK;
}
