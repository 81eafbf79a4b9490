/* What a method needs and promises, before any step. */
#include "internal.h"
#include "stepper.h"

enum { SOLVER, PREDICTOR, PRECISION };

/* Room for the energy's guard to add stages in. */
enum { SPARE_STAGES = 16, SPARE_STAGES_LARGE = 4 };
/* Beyond this degree the blended iteration amplifies round-off more than the degree gains. */
enum { BLENDED_MAX_S = 20 };
/* Doubles in z up to which a history and copies in single precision are worth their memory. */
enum { ROOMY = 1 << 22 };

/* z and its history grow with s, so larger states get a lower largest degree. */
static size_t affordable_degree(const hl_traits *traits) {
    enum { SMALL = 1 << 15, MEDIUM = 1 << 20, SMALL_S = 48, MEDIUM_S = 24, LARGE_S = 16 };
    return traits->whole <= SMALL ? SMALL_S : (traits->whole <= MEDIUM ? MEDIUM_S : LARGE_S);
}

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

/* The energy is exact if the quadrature is, on a polynomial of degree ν s - 1. */
size_t li_exact_stages(const hl_traits *traits, size_t s) {
    return traits->degree == 0 ? SIZE_MAX : ((size_t)traits->degree * s + 1) / 2;
}

size_t li_stages_for(const hl_traits *traits, const li_settings *settings, size_t s, size_t least) {
    if (settings->k != 0) {
        return settings->k;
    }
    const size_t exact = li_exact_stages(traits, s);
    if (!settings->spectral && exact <= LI_MAX_K) {
        return exact;
    }
    /* The paper takes s + 2 for the spectral method. Otherwise: exact for a quartic, and more. */
    const size_t usual = settings->spectral ? s + (settings->adaptive ? 0 : 2) : 2 * s + 4;
    const size_t tried = usual > least ? usual : least;
    return smaller(smaller(tried + tried % 2, exact), LI_MAX_K); /* stages go in pairs */
}

static size_t largest_degree(const hl_traits *traits, const li_settings *settings) {
    if (settings->s != 0) {
        return settings->s;
    }
    const size_t stable =
        settings->solving[SOLVER].integer == LI_BLENDED ? BLENDED_MAX_S : LI_MAX_S;
    return smaller(settings->k != 0 ? settings->k : affordable_degree(traits), stable);
}

li_capacity li_capacity_for(const hl_task *task, const li_settings *settings) {
    const hl_traits *traits = task->traits;
    const size_t s = largest_degree(traits, settings);
    const bool roomy = traits->whole <= ROOMY / s;
    const li_solver solver = (li_solver)settings->solving[SOLVER].integer;
    /* LIM forces q too, so that q' is not p. */
    const bool halved = traits->second_order && settings->tuning != LI_FORCING;
    /* The predictor fits two numbers per mode, from more steps if one step has too few. */
    const size_t unknowns = s * traits->fields / (halved ? 2 : 1);
    const size_t usual_k = li_stages_for(traits, settings, s, 0);
    return (li_capacity){
        .s = s,
        .k = li_stages_for(traits, settings, s,
                           usual_k + (roomy ? SPARE_STAGES : SPARE_STAGES_LARGE)),
        .solver = solver,
        .halved = halved,
        .single = roomy && solver == LI_NEWTON && settings->solving[PRECISION].integer == 0,
        .history = roomy && settings->solving[PREDICTOR].integer != 0 ? (unknowns < 3 ? 4 : 3) : 0,
    };
}

hl_status li_plan(const hl_task *task, li_settings settings, hl_method *method, hl_error *error) {
    const size_t s = settings.s;
    if (settings.k != 0 && settings.k < s) {
        return hl_fail(error, HL_BAD_INPUT,
                       "k: %zu is less than s = %zu; give at least %zu, or leave k out to have it "
                       "chosen",
                       settings.k, s, s);
    }
    if (settings.tuning != LI_UNTUNED && li_is_forced(task->traits)) {
        return hl_fail(error, HL_UNSUPPORTED,
                       "a driven or damped problem has no energy for this method to conserve; "
                       "use gauss or shbvm");
    }
    if (task->tolerance > 0 && largest_degree(task->traits, &settings) < LI_LEAST_DEGREE) {
        return hl_fail(error, HL_BAD_INPUT,
                       "%s: the error cannot be estimated below %d; raise it, leave it out, or "
                       "give steps in place of the tolerance",
                       s != 0 ? "s" : "k", LI_LEAST_DEGREE);
    }
    const size_t k = s == 0 ? settings.k : li_stages_for(task->traits, &settings, s, 0);
    const li_capacity most = li_capacity_for(task, &settings);
    method->s = (int)s;
    method->k = (int)k;
    method->order = settings.adaptive ? 0 : 2 * (int)s;
    method->symmetric = s != 0 && !settings.adaptive && settings.tuning == LI_UNTUNED;
    method->conserves_energy =
        !li_is_forced(task->traits) &&
        (settings.k == 0 || (s != 0 && k >= li_exact_stages(task->traits, s)));
    method->conserves_quadratic = s != 0 && k == s && !task->traits->damped;
    if (settings.tuning == LI_FORCING) { /* it spoils what it is not asked to keep */
        method->conserves_energy = method->conserves_quadratic = false;
    }
    method->conserves = settings.kept;
    method->conserves_energy |= (settings.kept & 1) != 0;
    method->memory = li_scheme_memory(task->traits, &most) +
                     (li_keeper_states(task->traits, &settings) + li_has_shortcut(&settings)) *
                         task->traits->length * sizeof(double);
    return HL_OK;
}
