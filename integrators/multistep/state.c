/* Makes, saves and reports on a stepper. */
#include "internal.h"

static size_t room_for(ms_settings settings) {
    return settings.order == 0 ? MS_MOST_WEIGHTS : settings.order + 1;
}

/* Two tables and the weights. A generator takes a state, and in a frame a weight takes two. */
size_t ms_memory(ms_settings settings, const hl_traits *traits) {
    const size_t frame = settings.projected ? traits->invariant_count + 2 : 0;
    const size_t others = SECOND_TABLE - MS_MOST_WEIGHTS;
    return ex_memory(&(ex_needs){.states = 3 * room_for(settings) + others + frame + 1}, traits);
}

hl_status ms_create(const hl_task *task, ms_settings settings, hl_system *system,
                    hl_stepper **stepper, hl_error *error) {
    const ex_needs needs = {.states = SECOND_TABLE + room_for(settings)};
    EX_TRY(ex_create(sizeof **stepper, &needs, system, 0, stepper, error));
    hl_stepper *s = *stepper;
    s->settings = settings;
    s->room = room_for(settings);
    s->at = (ms_progress){ex_control_for(task), .order = settings.order};
    return HL_OK;
}

void ms_destroy(hl_stepper *stepper) {
    free(stepper->exponential.memory);
    free(stepper->weights.memory);
    free(stepper->turn.memory);
    free(stepper->generators);
    ex_destroy(stepper);
}

void ms_report(const hl_stepper *stepper, hl_method *method) {
    ex_report(&stepper->at.control, method);
    if (stepper->settings.order == 0) {
        (void)snprintf(method->chosen, sizeof method->chosen, "Adams %zu", stepper->at.order);
    }
}

size_t ms_order(const hl_stepper *stepper) {
    return stepper->at.order;
}

const ex_control *ms_control(const hl_stepper *stepper) {
    return &stepper->at.control;
}

static ex_saved saved(const hl_stepper *s) {
    return (ex_saved){sizeof(ms_progress), TABLE + s->room};
}

size_t ms_save(const hl_stepper *stepper, unsigned char *bytes) {
    return ex_save(&stepper->work, saved(stepper), &stepper->at, bytes);
}

hl_status ms_restore(hl_stepper *stepper, const unsigned char *bytes, size_t size,
                     hl_error *error) {
    stepper->weights.count = 0;
    return ex_restore(&stepper->work, saved(stepper), &stepper->at, bytes, size, error);
}
