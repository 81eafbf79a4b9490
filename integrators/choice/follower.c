#include "follower.h"

#include <math.h>

void au_follower_clear(au_follower *follower) {
    if (follower->stepper != NULL) {
        follower->integrator->destroy(follower->stepper);
    }
    free(follower->memory);
    free(follower->saved);
    *follower = (au_follower){0};
}

static hl_status start(au_follower *f, const au_path *path, double reach, hl_error *error) {
    hl_system *system = path->work->system;
    au_follower_clear(f);
    f->integrator = &path->candidate->integrator;
    f->reach = reach;
    f->own = ex_allocate(system, 2 * system->length, false, &f->memory);
    if (f->integrator->create(path->task, system, path->start, &f->stepper, error) == HL_OK) {
        f->saved = malloc(f->integrator->save(f->stepper, NULL));
    }
    EX_TRY(ex_all_have_memory(system, f->own != NULL && f->saved != NULL, error));
    ex_copy(path->work, path->start, f->own);
    return HL_OK;
}

/* Whole steps, as far as they stay before the time. Only a first step can pass it. */
static hl_status approach(au_follower *f, const au_path *path, double time, hl_error *error) {
    while (fabs(f->time + f->reach) < fabs(time)) {
        double h = 0;
        EX_TRY(f->integrator->advance(f->stepper, path->length - f->time, f->own, &h, error));
        f->time += h;
        if (fabs(f->time) > fabs(time)) {
            return start(f, path, f->time, error);
        }
        au_progress progress = {0};
        path->candidate->count(f->stepper, &progress);
        f->reach = progress.next_step;
    }
    return HL_OK;
}

static hl_status step_aside(au_follower *f, const au_path *path, double time, double *out,
                            hl_error *error) {
    double *copy = f->own + path->work->system->length;
    const size_t size = f->integrator->save(f->stepper, f->saved);
    ex_copy(path->work, f->own, copy);
    double left = time - f->time;
    while (left != 0) {
        double h = 0;
        EX_TRY(f->integrator->advance(f->stepper, left, copy, &h, error));
        left -= h;
    }
    if (path->candidate->show == NULL) {
        ex_copy(path->work, copy, out);
    } else {
        EX_TRY(path->candidate->show(f->stepper, copy, out, error));
    }
    return f->integrator->restore(f->stepper, f->saved, size, error);
}

static hl_status follow(au_follower *f, const au_path *path, double time, double *out,
                        hl_error *error) {
    if (f->stepper == NULL || fabs(time) < fabs(f->time)) {
        EX_TRY(start(f, path, 0, error));
    }
    EX_TRY(approach(f, path, time, error));
    return step_aside(f, path, time, out, error);
}

hl_status au_follow(au_follower *follower, const au_path *path, double time, double *out,
                    hl_error *error) {
    const hl_status status = follow(follower, path, time, out, error);
    if (status != HL_OK) {
        au_follower_clear(follower);
    }
    /* On this status Hamline reaches the snapshot by a run of its own, with any candidate. */
    return status == HL_UNSUPPORTED ? HL_NOT_CONVERGED : status;
}
