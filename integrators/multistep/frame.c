/* A frame that moves with the solution.
 *
 * Each quadratic invariant I generates a symmetry G = J ∇²I, such as a translation or a turn of the
 * phase. So z = exp(-t Σ c G) y obeys z' = (L - Σ c G) z + N(z) for any rates c. With the rates of
 * the largest soliton N changes slowly, and a polynomial follows it over far longer steps. */
#include "internal.h"

#include <hamline/invariants.h>

#include <float.h>

/* A frame must cut the high differences to this share. */
#define WORTHWHILE 0.4
/* The share of |N'|² that a generator must explain. */
#define LEAST_EXPLAINED 1e-3
/* Fits are spaced by this factor in the steps, and checks by this number of them. */
enum { FIT_SPACING = 3, CHECK_SPACING = 150 };

static bool is_zero(const double *numbers) {
    bool all = true;
    for (size_t i = 0; i < MS_MOST_GENERATORS; i++) {
        all &= numbers[i] == 0;
    }
    return all;
}

static ms_symbol symbol_of(const hl_stepper *s, double linear, double scale,
                           const double *factors) {
    ms_symbol symbol = {&s->pattern, .linear = linear};
    for (size_t i = 0; i < MS_MOST_GENERATORS; i++) {
        symbol.factors[i] = scale * factors[i];
    }
    return symbol;
}

ms_symbol ms_moving_symbol(const hl_stepper *s) {
    return symbol_of(s, 1, -1, s->at.frame.rates);
}

static bool has_diagonal(const hl_system *system, const double *generator) {
    bool has = false;
    for (size_t part = 1; part < 2 * system->traits->fields; part += 2) {
        for (size_t m = 0; !has && m < system->modes; m++) {
            has = generator[part * system->modes + m] != 0;
        }
    }
    return has;
}

/* A generator's entries are its product with a state of ones. */
static hl_status find_generators(hl_stepper *s, hl_error *error) {
    hl_system *system = s->work.system;
    const hl_traits *traits = system->traits;
    const hl_invariants *invariants = system->extension(system, HL_INVARIANTS);
    ms_pattern *p = &s->pattern;
    double *room = ex_allocate(system, MS_MOST_GENERATORS * s->work.stride, true, &s->generators);
    EX_TRY(ex_all_have_memory(system, room != NULL, error));
    double *ones = ms_state(s, SPARE);
    for (size_t i = 0; i < system->length; i++) {
        ones[i] = i / system->modes % 2 == 0 && system->weights[i % system->modes] != 0;
    }
    for (size_t i = 1; i < traits->invariant_count && p->generator_count < MS_MOST_GENERATORS;
         i++) {
        if ((traits->quadratic_invariants >> i & 1) != 0) {
            double *generator = room + p->generator_count * s->work.stride;
            (void)invariants->value(system, i, ones, NULL, ms_state(s, TRIAL));
            system->apply(system, invariants->structure, ms_state(s, TRIAL), generator);
            p->on_diagonal[p->generator_count] = has_diagonal(system, generator);
            p->generators[p->generator_count++] = generator;
        }
    }
    return HL_OK;
}

hl_status ms_prepare(hl_stepper *s, hl_error *error) {
    if (!s->prepared) {
        s->pattern = ms_pattern_of(s->work.system);
        s->prepared = true;
    }
    const bool needed = s->at.frame.next_fit > 0 && s->generators == NULL;
    return needed ? find_generators(s, error) : HL_OK;
}

/* out = G_i x */
HL_KERNEL static void generate(const hl_stepper *s, size_t i, const double *x,
                               double *restrict out) {
    const size_t modes = s->work.system->modes;
    for (size_t row = 0; row < s->work.system->traits->fields; row++) {
        const size_t partner = s->pattern.partners[row];
        const double sign = partner == row ? 0 : partner > row ? 1 : -1;
        const double *g = s->pattern.generators[i] + 2 * (partner < row ? partner : row) * modes;
        const double *own = x + 2 * row * modes;
        const double *other = x + 2 * partner * modes;
        for (size_t m = 0; m < modes; m++) {
            out[2 * row * modes + m] = sign * g[m] * other[m] - g[modes + m] * own[modes + m];
            out[(2 * row + 1) * modes + m] = sign * g[m] * other[modes + m] + g[modes + m] * own[m];
        }
    }
}

/* The normal equations, with their right side in the last column. */
typedef struct equations {
    size_t count;
    double at[MS_MOST_GENERATORS][MS_MOST_GENERATORS + 1];
} equations;

/* By Gauss and Jordan, without the unknowns that explain less than `least` of the square. */
static void solve(equations *e, double least, double *x) {
    const size_t n = e->count;
    bool used[MS_MOST_GENERATORS];
    for (size_t i = 0; i < n; i++) {
        used[i] = e->at[i][i] > 0 && e->at[i][n] * e->at[i][n] > least * e->at[i][i];
        for (size_t row = 0; used[i] && row < n; row++) {
            const double factor = row == i ? 0 : e->at[row][i] / e->at[i][i];
            for (size_t column = 0; column <= n; column++) {
                e->at[row][column] -= factor * e->at[i][column];
            }
        }
    }
    for (size_t i = 0; i < n; i++) {
        x[i] = used[i] ? e->at[i][n] / e->at[i][i] : 0;
    }
}

/* The rates with the least |N' - Σ c G N|, where h N' = Σ D_j / j. */
static void fit_rates(hl_stepper *s, double *rates) {
    hl_system *system = s->work.system;
    const ms_table table = ms_table_of(s);
    double *value = ms_state(s, SLOPE);
    double *derivative = ms_state(s, SPARE);
    double *moved[] = {ms_state(s, TRIAL), ms_state(s, CORRECTION)};
    double shares[MS_MOST_WEIGHTS] = {1};
    ms_combine(&table, shares, value);
    for (size_t j = 0; j < table.count; j++) {
        shares[j] = j == 0 ? 0 : 1 / ((double)j * s->at.spacing);
    }
    ms_combine(&table, shares, derivative);
    equations e = {.count = s->pattern.generator_count};
    for (size_t i = 0; i < e.count; i++) {
        generate(s, i, value, moved[0]);
        e.at[i][e.count] = system->dot(system, moved[0], derivative);
        e.at[i][i] = system->dot(system, moved[0], moved[0]);
        for (size_t j = 0; j < i; j++) {
            generate(s, j, value, moved[1]);
            e.at[i][j] = e.at[j][i] = system->dot(system, moved[0], moved[1]);
        }
    }
    solve(&e, LEAST_EXPLAINED * system->dot(system, derivative, derivative), rates);
}

/* Makes `turn` exp(scale Σ factors[i] G_i). */
static hl_status set_turn(hl_stepper *s, double scale, const double *factors, hl_error *error) {
    const ms_symbol symbol = symbol_of(s, 0, scale, factors);
    s->at.control.work += 4 * MS_PASS_WORK;
    return ms_make_exponential(&s->turn, s->work.system, &symbol, 1, error);
}

static void turn(const hl_stepper *s, const double *x, double *out) {
    ms_multiply(s->work.system, &(ms_product){&s->turn, 0, 1, x, .out = out});
}

/* The table as a frame with further rates would have found it. */
static hl_status reframe(hl_stepper *s, const double *rates, ms_table *fresh, hl_error *error) {
    const ms_table table = ms_table_of(s);
    double *value = ms_state(s, TRIAL);
    for (size_t back = table.count; back-- > 0;) {
        double shares[MS_MOST_WEIGHTS] = {1};
        for (size_t j = 1; j <= back; j++) {
            shares[j] = -shares[j - 1] * (double)(back - j + 1) / (double)j;
        }
        ms_combine(&table, shares, value);
        EX_TRY(set_turn(s, (double)back * s->at.spacing, rates, error));
        turn(s, value, value);
        fresh->count++;
        ms_push(fresh, value);
    }
    return HL_OK;
}

/* Whether N commutes with the motion over a few steps. Aliasing and false invariants spoil that. */
static hl_status test_symmetry(hl_stepper *s, const double *rates, const double *y, bool *holds,
                               hl_error *error) {
    hl_system *system = s->work.system;
    EX_TRY(set_turn(s, (double)s->at.order * s->at.spacing, rates, error));
    double *first = ms_state(s, TRIAL);
    double *second = ms_state(s, SPARE);
    turn(s, y, first);
    ms_evaluate(s, first, first);
    ms_evaluate(s, y, second);
    ms_multiply(system, &(ms_product){&s->turn, 0, -1, second, first, .out = first});
    ms_multiply(system, &(ms_product){&s->weights, 0, 1, first, .out = first});
    const ex_control *control = &s->at.control;
    s->at.frame.next_check = control->steps + CHECK_SPACING;
    *holds = system->error_norm(system, first) <=
             fmax(ex_allowance(control, s->at.spacing, 0), 4 * ex_round_off(control));
    return HL_OK;
}

static void update_angles(ms_frame *frame) {
    for (size_t i = 0; i < MS_MOST_GENERATORS; i++) {
        frame->angles[i] += frame->rates[i] * frame->elapsed;
    }
    frame->elapsed = 0;
}

static bool is_due(const hl_stepper *s) {
    return s->settings.projected && s->pattern.rotates &&
           s->at.control.steps >= s->at.frame.next_fit;
}

hl_status ms_fit_frame(hl_stepper *s, const double *y, bool *moves, hl_error *error) {
    ms_frame *frame = &s->at.frame;
    *moves = false;
    if (!is_due(s)) {
        return HL_OK;
    }
    frame->next_fit = FIT_SPACING * s->at.control.steps;
    EX_TRY(ms_prepare(s, error));
    double rates[MS_MOST_GENERATORS] = {0};
    fit_rates(s, rates);
    if (is_zero(rates)) {
        return HL_OK;
    }
    ms_table table = ms_table_of(s);
    ms_table fresh = ms_second_table(s, table.count);
    EX_TRY(reframe(s, rates, &fresh, error));
    const size_t high = s->at.order - 2;
    if (!(ms_effect(s, &fresh, high) < WORTHWHILE * ms_effect(s, &table, high))) {
        return HL_OK;
    }
    EX_TRY(test_symmetry(s, rates, y, moves, error));
    if (*moves) {
        ms_resample(&fresh, 0, 1, &table);
        update_angles(frame);
        for (size_t i = 0; i < MS_MOST_GENERATORS; i++) {
            frame->rates[i] += rates[i];
        }
        s->weights.count = 0;
    }
    return *moves ? ms_use_step(s, s->at.spacing, error) : HL_OK;
}

/* Once the symmetry fails, the method starts anew at rest, and stays so. */
hl_status ms_show(hl_stepper *stepper, double *own, double *y, hl_error *error) {
    ms_progress *at = &stepper->at;
    if (is_zero(at->frame.rates)) {
        ex_copy(&stepper->work, own, y);
        return HL_OK;
    }
    ms_frame now = at->frame;
    update_angles(&now);
    EX_TRY(set_turn(stepper, 1, now.angles, error));
    turn(stepper, own, y);
    bool holds = true;
    if (at->control.steps >= now.next_check) {
        EX_TRY(test_symmetry(stepper, now.rates, own, &holds, error));
    }
    if (!holds) {
        ex_copy(&stepper->work, y, own);
        at->frame = (ms_frame){.next_fit = UINT64_MAX};
        at->count = stepper->weights.count = 0;
    }
    return HL_OK;
}
