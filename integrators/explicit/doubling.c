/* Steps go in pairs. One step of twice the size gives a pair's error (Richardson), but costs half
 * as much again. So that probe is made only now and then, and whenever the change of the energy,
 * which is cheap to find, has grown enough since the last one to matter. */
#include "doubling.h"

#include <float.h>

/* The second holds where the equation does not suit Nyström coefficients. */
enum { ORDER = 6, REDUCED_ORDER = 4 };
/* The share of a second difference up to which a third one counts as zero. */
#define NEARLY_QUADRATIC 1e-5
/* Pairs between two probes. */
enum { AFTER_A_CHANGE = 6, MOST_UNPROBED = 16 };
/* A probe's error over the pair's is 2^p - 1 in the limit. A long step reaches this share of it. */
#define RICHARDSON 0.63
enum { SPLIT, LEAKED, BEFORE, PROBE, STATES };
/* The method is symplectic, so amplitudes go wrong only as h changes. */
#define ERROR_GROWTH 0.005
#define MOST_GROWTH 3
/* The first pair, over the step of a method whose error constant is 1. */
#define FIRST_PAIR 10
/* Of the tolerance. A force that is rough enough to leak also resonates with the modes within,
 * which makes some ten times the error of the leak itself. */
#define LEAK_SHARE 0.04
/* h stays while the best is within this factor of it; a probe holds for this factor in h, and for
 * this one in the energy's change. */
#define KEEP_WITHIN 1.12
#define PROBE_REACH 1.5
#define ENERGY_REACH 4
/* In evaluations of N: a drift and a flow. */
#define PART_WORK 1.2
/* The root of half the sum of the squares of the flows' fractions. */
#define TYPICAL_FLOW 0.42

typedef struct memory {
    ex_control control; /* its steps are pairs */
    double energy;      /* of the state */
    double order;
    double probed_h, probed_change, probed_excess;
    size_t unprobed, interval;
    uint64_t next_leak; /* the pair before which the leak is measured again */
} memory;

struct hl_stepper {
    ex_workspace work;
    memory at;
};

hl_status ex_doubling_create(const hl_task *task, hl_system *system, const double *y,
                             hl_stepper **stepper, hl_error *error) {
    (void)y;
    ex_needs needs = ex_split_needs(&ex_srkn14);
    needs.states = STATES;
    (void)ex_need_exponential(&needs, 2);
    EX_TRY(ex_create(sizeof **stepper, &needs, system, 0, stepper, error));
    (*stepper)->at.control = ex_control_for(task);
    return HL_OK;
}

static void split(hl_stepper *s, size_t multiple, double *y) {
    ex_split(&s->work, &ex_srkn14, multiple, y);
    s->at.control.work += PART_WORK * (double)ex_srkn14.flows;
}

static double distance_to_probe(const hl_stepper *s, const double *y) {
    double *probe = ex_state(&s->work, PROBE);
    ex_combine(&s->work, y, -1, STATES, (const double[STATES]){[PROBE] = 1}, probe);
    return ex_error(s->work.system, probe);
}

/* A flow on the grid leaks into modes that are then cut off. That error is of first order, so
 * shorter steps hardly help and Richardson's estimate misses it, but a flow there and back shows
 * it. It lies in the fastest modes, where it may add up or cancel, so it is followed under L.
 * Tells whether the next pair would bring it too near the tolerance. */
static bool leaks(hl_stepper *s, const double *y) {
    ex_workspace *work = &s->work;
    hl_system *system = work->system;
    const ex_control *control = &s->at.control;
    double *probe = ex_state(work, PROBE);
    ex_copy(work, y, probe);
    system->flow(system, TYPICAL_FLOW * work->h, probe);
    system->flow(system, -TYPICAL_FLOW * work->h, probe);
    const double allowed = LEAK_SHARE * ex_allowance(control, 2 * work->h, 0);
    const double margin = fmax(allowed, 2 * ex_round_off(control)) / distance_to_probe(s, y);
    if (!(margin < 1)) { /* as the spectrum widens, it can grow tenfold in a pair */
        s->at.next_leak = control->steps + (uint64_t)fmin(1 + log10(margin), MOST_UNPROBED);
        return false;
    }
    ex_apply_add(work, ex_need_exponential(&work->needs, 2), 1, ex_state(work, LEAKED), probe);
    if (system->error_norm(system, probe) > LEAK_SHARE * control->tolerance) {
        return true;
    }
    ex_copy(work, probe, ex_state(work, LEAKED));
    return false;
}

/* The order is full if [N,[N,[N,L]]] = 0, which makes the energy along the flow a parabola. */
static bool suits_nystrom(hl_stepper *s, const double *y) {
    hl_system *system = s->work.system;
    double *moved = ex_state(&s->work, PROBE);
    double e[4] = {s->at.energy};
    double size = 0;
    ex_copy(&s->work, y, moved);
    for (size_t i = 1; i < 4; i++) {
        system->flow(system, TYPICAL_FLOW * s->at.control.h / 2, moved);
        e[i] = system->energy(system, moved, &size);
    }
    const double second = fabs(e[3] - e[2] - e[1] + e[0]);
    const double third = fabs(e[3] - 3 * e[2] + 3 * e[1] - e[0]);
    return third <= NEARLY_QUADRATIC * second + 64 * DBL_EPSILON * size;
}

/* The error of the pair that led to y, over its allowance. */
static double probe(hl_stepper *s, const double *y) {
    hl_system *system = s->work.system;
    ex_control *control = &s->at.control;
    double *coarse = ex_state(&s->work, PROBE);
    if (control->steps > MOST_UNPROBED) {
        system->nonlinear(system, 1, ex_state(&s->work, BEFORE), coarse);
        ex_observe(control, system, ex_state(&s->work, BEFORE), coarse);
    }
    ex_copy(&s->work, ex_state(&s->work, BEFORE), coarse);
    split(s, 2, coarse);
    const double error = distance_to_probe(s, y) / (RICHARDSON * (exp2(s->at.order) - 1));
    const double allowed =
        fmax(ex_allowance(control, 2 * s->work.h, ERROR_GROWTH), ex_round_off(control));
    return error == 0 ? 0 : error / allowed;
}

/* The excess of a pair as the last probe foretells it, or NaN if a new one is needed. */
static double foretell(const memory *at, double h, bool last, double change, double noise) {
    const double ratio = fabs(h / at->probed_h);
    const double scale = pow(ratio, at->order);
    const double rise = fmax(change - noise, 0) / fmax(at->probed_change * scale * ratio, noise);
    const double excess = at->probed_excess * scale * fmax(rise, change > noise ? 0.5 : 1);
    const bool holds = (last || at->unprobed < at->interval) && ratio < PROBE_REACH &&
                       (!(rise > ENERGY_REACH) || excess < 1);
    return holds && isfinite(change) ? excess : NAN;
}

static double best_factor(const memory *at, double excess) {
    return 0.95 * pow(excess, -1 / at->order);
}

/* A pair may take up to half of what is left of the tolerance. */
static double most_excess(const ex_control *control, double h, double remaining) {
    return fmax(1, (fabs(remaining) + control->credit) / fabs(2 * h));
}

/* Probes get rarer once they confirm the step. A step that was just cut does not grow again. */
static void adapt(memory *at, double excess, bool may_grow, double remaining) {
    const double factor = fmin(best_factor(at, excess), may_grow ? MOST_GROWTH : 1);
    const bool keeps = factor < KEEP_WITHIN && factor > 1 / KEEP_WITHIN;
    at->interval = keeps && at->interval > 0 ? MOST_UNPROBED : AFTER_A_CHANGE;
    at->unprobed = 0;
    if (!keeps && remaining != 0) {
        ex_choose_step(&at->control, factor * at->control.h, remaining);
    }
}

double ex_first_pair(ex_control *control, hl_system *system, const double *y, double *scratch) {
    const ex_scale scale = ex_first_scale(control, system, y, scratch);
    return FIRST_PAIR * scale.time * pow(scale.share, 1.0 / ORDER);
}

hl_status ex_doubling_advance(hl_stepper *stepper, double remaining, double *y, double *h,
                              hl_error *error) {
    ex_workspace *work = &stepper->work;
    hl_system *system = work->system;
    memory *at = &stepper->at;
    const bool on_grid = (system->traits->reads & system->traits->forces) != 0;
    if (at->control.steps == 0) {
        const double pair = ex_first_pair(&at->control, system, y, ex_state(work, PROBE));
        ex_choose_step(&at->control, pair, remaining);
        at->energy = system->energy(system, y, NULL);
        at->order = !on_grid || suits_nystrom(stepper, y) ? ORDER : REDUCED_ORDER;
    }
    ex_copy(work, y, ex_state(work, BEFORE));
    for (bool retried = false;; retried = true) {
        *h = ex_next_step(&at->control, remaining);
        EX_TRY(ex_set_step(work, *h / 2, error));
        if (on_grid && at->control.steps >= at->next_leak && leaks(stepper, y)) {
            return hl_fail(error, HL_UNSUPPORTED, "splitting leaks into the modes left out");
        }
        split(stepper, 1, y);
        split(stepper, 1, y);
        double size = 0;
        const double energy = system->energy(system, y, &size);
        const double change = fabs(energy - at->energy);
        const double foretold = foretell(at, *h, *h == remaining, change, 16 * DBL_EPSILON * size);
        const bool probes = isnan(foretold);
        const double excess = probes ? probe(stepper, y) : foretold;
        if (!probes || excess <= most_excess(&at->control, *h, remaining)) {
            ex_spend(&at->control, *h, excess);
            at->control.steps++;
            at->energy = energy;
            at->unprobed++;
            if (probes) {
                at->probed_h = *h;
                at->probed_change = change;
                at->probed_excess = excess;
                adapt(at, excess / ex_aim(&at->control, remaining - *h), !retried, remaining - *h);
            }
            return HL_OK;
        }
        ex_copy(work, ex_state(work, BEFORE), y);
        at->interval = 0;
        EX_TRY(ex_reject(&at->control, best_factor(at, excess), remaining, error));
    }
}

const ex_control *ex_doubling_control(const hl_stepper *stepper) {
    return &stepper->at.control;
}

size_t ex_doubling_save(const hl_stepper *stepper, unsigned char *bytes) {
    return ex_save(&stepper->work, (ex_saved){sizeof(memory), LEAKED + 1}, &stepper->at, bytes);
}

hl_status ex_doubling_restore(hl_stepper *stepper, const unsigned char *bytes, size_t size,
                              hl_error *error) {
    return ex_restore(&stepper->work, (ex_saved){sizeof(memory), LEAKED + 1}, &stepper->at, bytes,
                      size, error);
}
