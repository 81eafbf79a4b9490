#include "control.h"

#include <float.h>
#include <string.h>

/* Steps have so few bits that their sums are exact. */
enum { STEP_BITS = 26 };
/* Of the span. */
#define SHORTEST_STEP 1e-13
/* The share of the last rate that stays, since it may swing through zero. */
#define RATE_MEMORY 0.9
#define MOST_SHRINKING 0.2
#define LEAST_SHRINKING 0.9
#define SHARE_OF_ONE_STEP 0.1
#define WIDEST_AIM 1.3
/* Of the solution. For a larger error the steps get too long for the estimates to hold. */
#define LARGEST_SHARE 3e-5

ex_control ex_control_for(const hl_task *task) {
    return (ex_control){.tolerance = task->tolerance, .span = fabs(task->span)};
}

void ex_observe(ex_control *control, hl_system *system, const double *y, const double *slope) {
    const double size = ex_norm(system, y);
    control->peak = system->error_norm(system, y);
    control->rate = fmax(size > 0 ? ex_norm(system, slope) / size : 0, RATE_MEMORY * control->rate);
}

/* `square` is -ω² for each mode. */
HL_KERNEL static void scale_down(size_t modes, const double *square, double omega,
                                 double *restrict p) {
    for (size_t m = 0; m < modes; m++) {
        const double factor =
            omega / sqrt(fabs(square[m]) > omega * omega ? fabs(square[m]) : omega * omega);
        p[m] *= factor;
        p[modes + m] *= factor;
    }
}

/* A velocity p that is not compared counts by what it will do to its q, which is p / ω. */
double ex_error(hl_system *system, double *error) {
    const hl_operator *linear = system->linear;
    for (const hl_term *t = linear->terms; t < linear->terms + linear->count; t++) {
        if (system->traits->second_order && t->row > t->column &&
            (system->compared >> t->row & 1) == 0) {
            scale_down(system->modes, t->values, system->scales[t->row] / system->scales[t->column],
                       error + 2 * t->row * system->modes);
        }
    }
    return system->error_norm(system, error);
}

double ex_allowance(const ex_control *control, double h, double growth) {
    const double largest = control->peak > 0 ? LARGEST_SHARE * control->peak : INFINITY;
    return fmin(control->tolerance, largest) * fabs(h) / control->span /
           (1 + growth * control->rate * control->span);
}

void ex_spend(ex_control *control, double h, double excess) {
    control->credit += fabs(h) * (1 - excess);
}

/* A run may stop on its way, so little time remaining proves nothing. */
double ex_aim(const ex_control *control, double remaining) {
    const double aim = 1 + control->credit / fmax(fabs(remaining), control->span / 4);
    return fmin(fmax(aim, 1 / WIDEST_AIM), WIDEST_AIM);
}

double ex_most_excess(const ex_control *control, double least) {
    return fmax(least, SHARE_OF_ONE_STEP * control->span / fabs(control->h));
}

double ex_round_off(const ex_control *control) {
    return 2 * DBL_EPSILON * control->peak;
}

ex_scale ex_first_scale(ex_control *control, hl_system *system, const double *y, double *slope) {
    system->nonlinear(system, 1, y, slope);
    ex_observe(control, system, y, slope);
    system->apply_add(system, system->linear, 1, y, slope);
    const double rate = fmax(control->rate, ex_norm(system, slope) / ex_norm(system, y));
    const double time = isfinite(rate) ? fmin(control->span, 1 / rate) : control->span;
    const double share = ex_allowance(control, time, 0) / control->peak;
    return (ex_scale){time, fmin(fmax(share, DBL_EPSILON), LARGEST_SHARE)};
}

void ex_choose_step(ex_control *control, double wanted, double remaining) {
    int exponent = 0;
    const double digits = frexp(fabs(remaining) / ceil(fabs(remaining / wanted)), &exponent);
    control->h = copysign(ldexp(ceil(ldexp(digits, STEP_BITS)), exponent - STEP_BITS), remaining);
}

double ex_next_step(const ex_control *control, double remaining) {
    return fabs(remaining) <= 1.001 * fabs(control->h) ? remaining : control->h;
}

hl_status ex_reject(ex_control *control, double factor, double remaining, hl_error *error) {
    const double h = fabs(fmin(fmax(factor, MOST_SHRINKING), LEAST_SHRINKING) *
                          ex_next_step(control, remaining));
    control->rejected++;
    if (!(h >= SHORTEST_STEP * control->span)) {
        return hl_fail(error, HL_NOT_CONVERGED,
                       "the step size fell to %.1e, with the solution at %.3g", h, control->peak);
    }
    ex_choose_step(control, h, remaining);
    return HL_OK;
}

void ex_report(const ex_control *control, hl_method *method) {
    const double round_off = ex_round_off(control) * (double)control->steps;
    method->rejected = control->rejected;
    if (control->tolerance > 0 && control->tolerance < round_off) {
        hl_explain(&method->warning,
                   "the tolerance %.1e is below the round-off of this run, about %.0e; shbvm "
                   "takes fewer steps and has less",
                   control->tolerance, round_off);
    }
}

size_t ex_save(const ex_workspace *work, ex_saved what, const void *numbers, unsigned char *bytes) {
    const size_t states = what.states * work->stride * sizeof(double);
    if (bytes != NULL) {
        memcpy(bytes, numbers, what.size);
        memcpy(bytes + what.size, work->states, states);
    }
    return what.size + states;
}

hl_status ex_restore(ex_workspace *work, ex_saved what, void *numbers, const unsigned char *bytes,
                     size_t size, hl_error *error) {
    if (size != ex_save(work, what, numbers, NULL)) {
        return hl_fail(error, HL_BAD_INPUT, "the saved state is not that of this method");
    }
    if (size > 0) {
        memcpy(numbers, bytes, what.size);
        memcpy(work->states, bytes + what.size, size - what.size);
    }
    return HL_OK;
}
