/* The fastest way to a tolerance among splitting, exponential Adams and SHBVM; see choice/.
 *
 * One step is a stretch of the chosen method's steps. Its result is projected on the initial energy
 * (Hairer, Lubich and Wanner, Geometric Numerical Integration, IV.4). Adams goes on from the
 * projected state, which slows the growth of its error. Splitting goes on from its own: a jump
 * would spoil its symplecticity. */
#include "choice/chooser.h"
#include "choice/follower.h"
#include "explicit/doubling.h"

#include <hamline/invariants.h>

#include <string.h>

/* Of a stretch, in evaluations of N. A projection takes about five. */
#define STRETCH_WORK 160
/* In pairs of steps of splitting. About here Adams has made up for its start. */
#define SHORT_RUN 20

/* What a checkpoint holds, besides the method's state and its stepper. */
typedef struct memory {
    au_chooser chooser;
    size_t running; /* the candidate that has a stepper, or AU_CANDIDATES */
    au_progress progress;
    uint64_t iterations, rejected; /* of earlier steppers */
    double times[AU_CANDIDATES];   /* that each has covered */
    int orders[AU_CANDIDATES];     /* that each had last */
} memory;

/* A stepper is made from the state at which its method took over, also after a checkpoint. */
enum { OWN, TAKEN_OVER, BEFORE, PROJECTING, STATES = PROJECTING + 2 };

struct hl_stepper {
    ex_workspace work;
    hl_task task;
    double energy, last_h;
    hl_stepper *method;
    au_follower follower;
    memory at;
};

static hl_status plan(const hl_task *task, hl_method *method, hl_error *error) {
    EX_TRY(au_plan(task, &(unsigned){0}, method, error));
    method->memory += STATES * task->traits->length * sizeof(double);
    method->conserves_energy = !ex_is_forced(task->traits);
    (void)snprintf(method->label, sizeof method->label, "Auto");
    return HL_OK;
}

static hl_status create(const hl_task *task, hl_system *system, const double *y,
                        hl_stepper **stepper, hl_error *error) {
    unsigned able = 0;
    EX_TRY(au_plan(task, &able, &(hl_method){.size = sizeof(hl_method)}, error));
    const double energy = system->energy(system, y, NULL);
    EX_TRY(ex_create(sizeof **stepper, &(ex_needs){.states = STATES}, system, 0, stepper, error));
    (*stepper)->task = *task;
    (*stepper)->energy = energy;
    (*stepper)->at = (memory){au_chooser_for(able), .running = AU_CANDIDATES};
    return HL_OK;
}

static const hl_integrator *running(const hl_stepper *s) {
    return &au_candidates[s->at.running].integrator;
}

static void stop_method(hl_stepper *s) {
    if (s->method != NULL) {
        running(s)->destroy(s->method);
    }
    s->method = NULL;
    s->at.running = AU_CANDIDATES;
    s->at.iterations += s->at.progress.iterations;
    s->at.rejected += s->at.progress.rejected;
    s->at.progress = (au_progress){0};
}

static void destroy(hl_stepper *stepper) {
    au_follower_clear(&stepper->follower);
    stop_method(stepper);
    ex_destroy(stepper);
}

static hl_status make_stepper(hl_stepper *s, size_t candidate, hl_error *error) {
    hl_stepper *made = NULL;
    const hl_status status = au_candidates[candidate].integrator.create(
        &s->task, s->work.system, ex_state(&s->work, TAKEN_OVER), &made, error);
    s->method = status == HL_OK ? made : NULL;
    s->at.running = candidate;
    return status;
}

static bool is_running(const hl_stepper *s) {
    return s->at.running == s->at.chooser.current;
}

/* The chooser's method takes over from y, unless it is running already. */
static hl_status start_method(hl_stepper *s, const double *y, hl_error *error) {
    if (is_running(s)) {
        return HL_OK;
    }
    stop_method(s);
    ex_copy(&s->work, y, ex_state(&s->work, OWN));
    ex_copy(&s->work, y, ex_state(&s->work, TAKEN_OVER));
    const bool made = make_stepper(s, s->at.chooser.current, error) == HL_OK;
    return ex_all_have_memory(s->work.system, made, error);
}

static hl_status project(const hl_stepper *s, double *y, hl_error *error) {
    hl_system *system = s->work.system;
    const hl_invariants *invariants = system->extension(system, HL_INVARIANTS);
    hl_projection projection = {sizeof projection, .which = 1, .targets = {s->energy},
                                .work = ex_state(&s->work, PROJECTING)};
    return ex_is_forced(system->traits) ? HL_OK
                                        : invariants->project(system, &projection, y, error);
}

/* Adams tends to be the cheaper, unless the run is short or a potential may limit its step. So
 * splitting opens only while its pairs of steps, first guessed and then measured, are few. */
static bool may_yield(const hl_stepper *s) {
    const au_chooser *chooser = &s->at.chooser;
    return chooser->total_work == 0 && chooser->current == AU_SPLITTING &&
           (chooser->able & 1U << AU_ADAMS) != 0 && s->work.system->traits->homogeneous;
}

static void judge_opening(hl_stepper *s, double pair) {
    if (may_yield(s) && SHORT_RUN * fabs(pair) < fabs(s->task.span)) {
        s->at.chooser.current = AU_ADAMS;
    }
}

/* Steps of the running method, on its own state. */
static hl_status take_steps(hl_stepper *s, double remaining, double *h, hl_error *error) {
    au_progress *progress = &s->at.progress;
    /* Dense output reaches back over one step only. */
    const double last_work = progress->work + (running(s)->dense == NULL ? STRETCH_WORK : 0);
    long double left = remaining;
    do {
        double step = 0;
        const hl_status status =
            running(s)->advance(s->method, (double)left, ex_state(&s->work, OWN), &step, error);
        if (status == HL_UNSUPPORTED && left != remaining) { /* it will say so again */
            break;
        }
        EX_TRY(status);
        left = step == (double)left ? 0 : left - step;
        au_candidates[s->at.running].count(s->method, progress);
        judge_opening(s, step);
    } while (left != 0 && progress->work < last_work && is_running(s));
    *h = (double)(remaining - left);
    return HL_OK;
}

static hl_status show(hl_stepper *s, double *y, hl_error *error) {
    double *own = ex_state(&s->work, OWN);
    if (au_candidates[s->at.running].show == NULL) {
        ex_copy(&s->work, own, y);
    } else {
        EX_TRY(project(s, own, error));
        EX_TRY(au_candidates[s->at.running].show(s->method, own, y, error));
    }
    return project(s, y, error);
}

static hl_status take_stretch(hl_stepper *s, double remaining, double *y, double *h,
                              hl_error *error) {
    EX_TRY(start_method(s, y, error));
    if (ex_is_forced(s->work.system->traits)) { /* Hamline has set the clock in y */
        ex_copy(&s->work, y, ex_state(&s->work, OWN));
    }
    const au_progress *progress = &s->at.progress;
    const double earlier = progress->work;
    EX_TRY(take_steps(s, remaining, h, error));
    EX_TRY(show(s, y, error));
    s->at.times[s->at.running] += fabs(*h);
    s->at.orders[s->at.running] = progress->order;
    const double most_cost = s->task.tolerance / (progress->rounding * fabs(s->task.span));
    if (is_running(s)) {
        au_choose(&s->at.chooser, (au_stretch){progress->work - earlier, fabs(*h),
                                               fabs(remaining - *h), most_cost});
    }
    return HL_OK;
}

static hl_status advance(hl_stepper *stepper, double remaining, double *y, double *h,
                         hl_error *error) {
    au_follower_clear(&stepper->follower);
    if (may_yield(stepper)) {
        ex_control control = ex_control_for(&stepper->task);
        double *scratch = ex_state(&stepper->work, OWN);
        judge_opening(stepper, ex_first_pair(&control, stepper->work.system, y, scratch));
    }
    ex_copy(&stepper->work, y, ex_state(&stepper->work, BEFORE));
    hl_status status = take_stretch(stepper, remaining, y, h, error);
    while (status != HL_OK) {
        ex_copy(&stepper->work, ex_state(&stepper->work, BEFORE), y);
        if (status == HL_NO_MEMORY || !au_give_up(&stepper->at.chooser)) {
            return status;
        }
        status = take_stretch(stepper, remaining, y, h, error);
    }
    stepper->last_h = *h;
    return HL_OK;
}

/* Only SHBVM can make a step of any given size accurate. */
static hl_status step(hl_stepper *stepper, double h, double *y, hl_error *error) {
    EX_TRY(start_method(stepper, y, error));
    EX_TRY(running(stepper)->step(stepper->method, h, y, error));
    au_candidates[AU_SHBVM].count(stepper->method, &stepper->at.progress);
    stepper->at.times[AU_SHBVM] += fabs(h);
    stepper->at.orders[AU_SHBVM] = stepper->at.progress.order;
    return project(stepper, y, error);
}

static hl_status dense(hl_stepper *stepper, double theta, double *out, hl_error *error) {
    const au_path path = {&au_candidates[stepper->at.running], &stepper->task, &stepper->work,
                          ex_state(&stepper->work, BEFORE), stepper->last_h};
    EX_TRY(running(stepper)->dense != NULL
               ? running(stepper)->dense(stepper->method, theta, out, error)
               : au_follow(&stepper->follower, &path, theta * stepper->last_h, out, error));
    return project(stepper, out, error);
}

/* "Adams 8 (91%), splitting 6 (9%)": by their share of the time, with the last order. */
static void name_choices(const memory *at, char *text, size_t size) {
    double times[AU_CANDIDATES];
    double total = 0;
    for (size_t i = 0; i < AU_CANDIDATES; i++) {
        total += times[i] = at->times[i];
    }
    text[0] = '\0';
    for (size_t n = 0; n < AU_CANDIDATES; n++) {
        size_t most = 0;
        for (size_t i = 1; i < AU_CANDIDATES; i++) {
            most = times[i] > times[most] ? i : most;
        }
        const size_t length = strlen(text);
        if (times[most] > 0) {
            (void)snprintf(text + length, size - length, "%s%s %d (%.0f%%)", n > 0 ? ", " : "",
                           au_candidates[most].name, at->orders[most], 100 * times[most] / total);
        }
        times[most] = 0;
    }
}

static void report(const hl_stepper *stepper, hl_method *method) {
    const memory *at = &stepper->at;
    if (stepper->method != NULL && running(stepper)->report != NULL) {
        hl_method inner = {.size = sizeof inner};
        running(stepper)->report(stepper->method, &inner);
        method->warning = inner.warning;
    }
    method->iterations = at->iterations + at->progress.iterations;
    method->rejected = at->rejected + at->progress.rejected;
    name_choices(at, method->chosen, sizeof method->chosen);
}

static const ex_saved saved = {sizeof(memory), TAKEN_OVER + 1};

static size_t save(const hl_stepper *stepper, unsigned char *bytes) {
    const size_t head = ex_save(&stepper->work, saved, &stepper->at, bytes);
    return stepper->method == NULL
               ? head
               : head +
                     running(stepper)->save(stepper->method, bytes == NULL ? NULL : bytes + head);
}

static hl_status restore(hl_stepper *stepper, const unsigned char *bytes, size_t size,
                         hl_error *error) {
    stop_method(stepper);
    const size_t head = save(stepper, NULL);
    EX_TRY(
        ex_restore(&stepper->work, saved, &stepper->at, bytes, size < head ? size : head, error));
    if (stepper->at.running >= AU_CANDIDATES) {
        return HL_OK;
    }
    EX_TRY(make_stepper(stepper, stepper->at.running, error));
    return running(stepper)->restore(stepper->method, bytes + head, size - head, error);
}

HL_PLUGIN hl_integrator hamline_plugin = {
    .abi = HL_INTEGRATOR_ABI,
    .name = "auto",
    .summary = "Picks the fastest method for a tolerance, and keeps the energy",
    .plan = plan,
    .create = create,
    .destroy = destroy,
    .step = step,
    .advance = advance,
    .dense = dense,
    .report = report,
    .save = save,
    .restore = restore,
};
