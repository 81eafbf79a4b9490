/* What LIM and EQUIP share. Each has free parameters that vanish to the method's order, and tunes
 * them in every step until the invariants have their initial values. Where that has no solution,
 * as on a soliton, the step is left untuned and projected. */
#include "internal.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* A defect of so many roundings may be noise, if an iteration has failed to halve it. */
#define TOLERABLE_DEFECT (16 * DBL_EPSILON)

/* EQUIP's projection must not move what the Gauss method has kept. */
static uint32_t projected(const hl_traits *traits, const li_settings *settings) {
    return settings->kept | (settings->tuning == LI_COUPLING ? traits->quadratic_invariants : 0);
}

size_t li_keeper_states(const hl_traits *traits, const li_settings *settings) {
    return settings->kept == 0 ? 0 : 2 + (size_t)__builtin_popcount(projected(traits, settings));
}

hl_status li_keeper_init(hl_stepper *stepper, const double *y, hl_error *error) {
    hl_system *system = stepper->scheme.system;
    li_keeper *keeper = &stepper->keeper;
    keeper->invariants = system->extension(system, HL_INVARIANTS);
    for (size_t i = 0; i < system->traits->invariant_count; i++) {
        if ((stepper->settings.kept >> i & 1) != 0) {
            keeper->targets[keeper->count] = keeper->invariants->value(system, i, y, NULL, NULL);
            keeper->numbers[keeper->count++] = i;
        }
    }
    if (stepper->settings.tuning == LI_UNTUNED) {
        return HL_OK;
    }
    keeper->states =
        li_allocate_states(system, li_keeper_states(system->traits, &stepper->settings));
    stepper->scheme.forcing = stepper->settings.tuning == LI_FORCING ? keeper->states : NULL;
    return keeper->states != NULL ? HL_OK : hl_fail(error, HL_NO_MEMORY, "out of memory");
}

void li_untune(hl_stepper *stepper) {
    li_scheme *scheme = &stepper->scheme;
    if (stepper->settings.tuning == LI_FORCING) {
        memset(scheme->forcing, 0, scheme->system->length * sizeof(double));
    } else if (stepper->settings.tuning == LI_COUPLING) {
        li_set_coupling(scheme, 0);
    }
}

void li_find_defects(const hl_stepper *stepper, double *y, double *defects, double *sizes) {
    const li_keeper *keeper = &stepper->keeper;
    li_end(&stepper->scheme, false, y);
    for (size_t i = 0; i < keeper->count; i++) {
        defects[i] =
            keeper->targets[i] - keeper->invariants->value(stepper->scheme.system,
                                                           keeper->numbers[i], y, &sizes[i], NULL);
    }
}

bool li_is_kept(double defect, double least) {
    return defect <= DBL_EPSILON || (defect <= TOLERABLE_DEFECT && defect >= least / 2);
}

hl_status li_keep(hl_stepper *stepper, double *y) {
    const li_tuning tuning = stepper->settings.tuning;
    stepper->keeper.failed =
        tuning != LI_UNTUNED &&
        !(tuning == LI_FORCING ? li_tune_forcing(stepper, y) : li_tune_coupling(stepper, y));
    if (!stepper->keeper.failed) {
        return HL_OK;
    }
    stepper->memory.rejected++;
    return li_solve(stepper, stepper->scheme.h, stepper->scheme.s, false);
}

hl_status li_project_untuned(hl_stepper *stepper, double *y, hl_error *error) {
    hl_system *system = stepper->scheme.system;
    const li_keeper *keeper = &stepper->keeper;
    if (!keeper->failed) {
        return HL_OK;
    }
    hl_projection projection = {.size = sizeof projection,
                                .which = projected(system->traits, &stepper->settings),
                                .work = keeper->states};
    for (size_t i = 0, n = 0; i < system->traits->invariant_count; i++) {
        if ((stepper->settings.kept >> i & 1) != 0) {
            projection.targets[i] = keeper->targets[n++];
        } else if ((projection.which >> i & 1) != 0) {
            projection.targets[i] = keeper->invariants->value(system, i, y, NULL, NULL);
        }
    }
    return keeper->invariants->project(system, &projection, y, error);
}
