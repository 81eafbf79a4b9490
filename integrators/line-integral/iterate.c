#include "iterate.h"

#include "state.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* What may be left of the error, relative to z. It has the same sign in every step, while round-off
 * only adds up like a random walk, so it is divided by a strictness that grows like √steps. */
#define NEGLIGIBLE (0.1 * DBL_EPSILON)
/* Corrections that no longer shrink are round-off if they are below this share of y and z. */
#define NOISE (1000 * DBL_EPSILON)
/* Corrections have stopped shrinking if they keep this share of their size. */
#define STALLED 0.8
/* The relative accuracy that a series of corrections in single precision reaches. */
#define SINGLE_REACH 3e-7
/* A correction below this share of z is finished in single precision with an error below ε. */
#define FINAL_CHANGE 2e-9

/* An error of z below which the equations are as good as linear. */
#define NEARLY_LINEAR 3e-5

typedef struct correction {
    double change, size; /* ‖δ‖ and ‖z‖ */
} correction;

static void sweep(const li_iteration *it, hl_loop_body *kernel, li_pass *pass) {
    it->scheme->system->parallel_for(it->scheme->system, it->scheme->tiles, kernel, pass);
}

static correction correct(li_iteration *it, hl_loop_body *kernel, li_pass *pass) {
    double norms[LI_CORRECTION_SQUARES];
    sweep(it, kernel, pass);
    li_norms(it->scheme, LI_CORRECTION_SQUARES, norms);
    if (it->count++ == 0) {
        it->first_change = norms[LI_CHANGE] / (norms[LI_SIZE] + DBL_MIN);
    }
    return (correction){norms[LI_CHANGE], norms[LI_SIZE]};
}

static li_pass full_pass(li_scheme *scheme, li_output output) {
    const li_rule *rule = li_rule_of(&scheme->rules, scheme->k);
    return (li_pass){scheme, rule, scheme->s, false, output, rule, scheme->s};
}

/* The stages of z in double precision. They know nothing of its low part, which starts anew. */
static li_pass expand(const li_iteration *it) {
    li_scheme *scheme = it->scheme;
    li_pass pass = full_pass(scheme, LI_STAGES);
    memset(scheme->z_low, 0, scheme->system->length * sizeof(double));
    sweep(it, scheme->kernels->expand, &pass);
    return pass;
}

/* The error left after a correction, if those to come shrink as the last ones did. */
static double error_left(double change, double ratio) {
    return change == 0 ? 0 : (ratio < 1 ? change * ratio / (1 - ratio) : INFINITY);
}

static void evaluate_gradient(const li_iteration *it, const hl_hessians *hessians) {
    const li_scheme *scheme = it->scheme;
    if (it->slack > 0) {
        li_end(scheme, false, it->earlier);
    }
    scheme->stages->gradient(scheme->system, scheme->k, scheme->stage_values, scheme->stride,
                             hessians);
}

double li_noise_gain(const li_scheme *scheme) {
    return scheme->most.solver == LI_BLENDED ? fmin(exp2((double)scheme->s / 3), 1e3) : 1;
}

/* The corrections so far. They may grow before they shrink, and only Newton's shrink steadily, so
 * the largest of each window of them is compared with that of the window before. */
typedef struct progress {
    size_t window, count, since_least;
    double first, last, last_ratio, least, peak, last_peak;
} progress;

static bool has_converged(li_iteration *it, progress *p, correction c) {
    const double ratio = p->count == 0 ? 1 : c.change / p->last;
    const double left = error_left(c.change, fmax(ratio, p->last_ratio));
    const double noise = NOISE * li_noise_gain(it->scheme) * (c.size + it->state_size);
    p->first = p->count == 0 ? c.change : p->first;
    if (p->count > 0 && c.change > noise) {
        it->contraction = pow(c.change / p->first, 1 / (double)p->count);
    }
    p->last = c.change;
    p->last_ratio = p->count == 0 ? 0 : ratio;
    p->since_least = c.change < p->least ? 0 : p->since_least + 1;
    p->least = fmin(p->least, c.change);
    p->peak = fmax(p->peak, c.change);
    bool stalled = false;
    if (++p->count % p->window == 0) {
        stalled = p->peak <= noise && p->peak > STALLED * p->last_peak;
        p->last_peak = p->peak;
        p->peak = 0;
    }
    return stalled || left <= fmax(NEGLIGIBLE / it->strictness * c.size, it->slack);
}

hl_status li_iterate(li_iteration *it) {
    li_scheme *scheme = it->scheme;
    li_pass pass = expand(it);
    progress p = {.window = scheme->most.solver == LI_NEWTON ? 1 : 2 + scheme->s / 2,
                  .least = INFINITY,
                  .last_peak = INFINITY};
    while (p.count < it->limit && p.since_least < 30 + 4 * scheme->s) {
        evaluate_gradient(it, NULL);
        const correction c = correct(it, scheme->kernels->correct, &pass);
        if (!isfinite(c.change + c.size)) {
            return p.count == 0 ? HL_NOT_FINITE : HL_NOT_CONVERGED;
        }
        if (has_converged(it, &p, c)) {
            return HL_OK;
        }
        if (p.count > it->patience && c.change > p.first) {
            break;
        }
    }
    return HL_NOT_CONVERGED;
}

/* Sets the coefficients and stages that leave out less than `error`. With n coefficients in the
 * solution, the quadrature meets degrees up to n + s. Stages go in pairs. */
static void aim_at(const li_iteration *it, double error, li_pass *pass) {
    li_scheme *scheme = it->scheme;
    const double least = fmax(error, SINGLE_REACH);
    size_t n = it->decay == NULL ? LI_MAX_S : pass->s_out + pass->s_out % 2;
    while (n < LI_MAX_S && fmax(it->decay[n], it->decay[n + 1]) > least) {
        n += 2;
    }
    n = n < LI_MAX_S ? n : 2 * scheme->k;
    pass->s_out = n < scheme->s ? n : scheme->s;
    const size_t k = (n + pass->s_out + 3) / 4 * 2;
    pass->to = li_rule_of(&scheme->rules, k < scheme->k ? k : scheme->k);
}

/* Brings z to single precision. While its error is large, fewer coefficients and stages serve. */
static hl_status approach(li_iteration *it, double error) {
    li_scheme *scheme = it->scheme;
    li_pass pass = {scheme, .output = LI_STAGES, .s_out = 2};
    aim_at(it, error * it->rate, &pass);
    sweep(it, scheme->kernels->expand_single, &pass);
    double first = 0;
    double first_norm = 0;
    double previous = INFINITY;
    for (size_t n = 0; n < it->limit; n++) {
        pass.from = pass.to;
        pass.s = pass.s_out;
        aim_at(it, error * it->rate * it->rate, &pass);
        scheme->stages->gradient_single(scheme->system, pass.from->k, scheme->stage_values_single,
                                        scheme->stride, scheme->unit);
        const correction c = correct(it, scheme->kernels->correct_single, &pass);
        const double change = c.change / (c.size + DBL_MIN);
        if (!isfinite(c.change + c.size)) {
            return HL_NOT_CONVERGED;
        }
        first = n == 0 ? change : first;
        first_norm = n == 0 ? c.change : first_norm;
        it->rate = n == 0 ? it->rate : fmin(LI_SLOW_RATE, pow(change / first, 1 / (double)n));
        error = change * fmin(it->rate, n > 0 ? c.change / previous : 1);
        /* In a trap the iteration first amplifies each rounding, and levels off higher. */
        const bool is_noise =
            (c.change <= SINGLE_REACH * it->state_size && c.change > previous / 2) ||
            (change <= NEARLY_LINEAR && c.change > STALLED * previous);
        if (error <= SINGLE_REACH || is_noise || c.change <= FLT_EPSILON * it->state_size) {
            return HL_OK;
        }
        if (n > it->patience && c.change > first_norm) {
            break;
        }
        previous = c.change;
    }
    return HL_NOT_CONVERGED;
}

/* Follows a correction with those that it causes in turn, by the equations linearised about the
 * last stages, until less than `target` is left. Their round-off is relative to themselves. */
static hl_status follow_up(li_iteration *it, double change, double target) {
    li_scheme *scheme = it->scheme;
    li_pass pass = full_pass(scheme, LI_STAGE_CHANGES);
    pass.linearised = true;
    const double first = change;
    double ratio = LI_SLOW_RATE;
    size_t n = 0;
    for (; !(error_left(change, ratio) <= target); n++) {
        scheme->stages->hessian_product(scheme->system, scheme->k, scheme->stage_values_single,
                                        scheme->stride, &scheme->hessians);
        const double next = correct(it, scheme->kernels->correct_single, &pass).change;
        if (n >= it->limit || !isfinite(next)) {
            return HL_NOT_CONVERGED;
        }
        ratio = fmax(next / change, it->least_ratio);
        change = next;
    }
    if (n > 0) {
        it->contraction = fmax(it->contraction, pow(change / first, 1 / (double)n));
    }
    return HL_OK;
}

/* One residual in double precision, and what follows from it. */
static hl_status refine(li_iteration *it, bool new_hessians, bool *finished) {
    li_scheme *scheme = it->scheme;
    li_pass pass = expand(it);
    evaluate_gradient(it, new_hessians ? &scheme->hessians : NULL);
    pass.output = LI_STAGE_CHANGES;
    const correction c = correct(it, scheme->kernels->correct, &pass);
    if (!isfinite(c.change + c.size)) {
        return HL_NOT_CONVERGED;
    }
    const double final_change = FINAL_CHANGE / it->strictness * c.size;
    /* The share of this correction that floats and the linearisation leave. */
    const double reach = fmax(SINGLE_REACH, c.change / c.size / 10);
    *finished = c.change <= final_change + 10 * DBL_EPSILON * it->state_size ||
                reach * c.change <= it->slack;
    if (*finished) {
        const double negligible = NEGLIGIBLE / it->strictness * fmax(c.size, 1e-6 * it->state_size);
        return follow_up(it, c.change, fmax(negligible, it->slack));
    }
    it->guess_error = c.change / c.size;
    if (it->guess_error > NEARLY_LINEAR) {
        return approach(it, it->guess_error * it->rate);
    }
    /* As far as the linearisation holds, and the next residual needs. */
    return follow_up(it, c.change, fmax(reach * c.change, 0.1 * final_change));
}

hl_status li_iterate_mixed(li_iteration *it) {
    enum { MOST_RESIDUALS = 5 };
    hl_status status = it->guess_error > NEARLY_LINEAR ? approach(it, it->guess_error) : HL_OK;
    bool finished = false;
    for (size_t n = 0; status == HL_OK && !finished && n < MOST_RESIDUALS; n++) {
        status = refine(it, n == 0 || it->guess_error > NEARLY_LINEAR, &finished);
    }
    return finished ? status : HL_NOT_CONVERGED;
}
