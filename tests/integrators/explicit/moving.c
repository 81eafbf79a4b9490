/* The frame in which auto's Adams moves with the solution. Plain adams stays at rest. */
#include "integrators/harness.h"

#include <string.h>

TestSuite(moving, .init = open_harness, .fini = close_harness);

static const method automatic = {"auto", ""};

/* Of speed 4, which takes it once round the box. */
#define KDV_SOLITON                                                                                \
    "\"equation\": {\"name\": \"kdv\", \"alpha\": -1, \"beta\": -6}, \"domain\": [-16, 16],"       \
    "\"time\": [0, 8], \"initial\": {\"u\": \"2*sech(x)^2\"}, \"tail\": false,"
#define NLS_SOLITON                                                                                \
    "\"equation\": {\"name\": \"nls\", \"f\": \"rho^2\"}, \"domain\": [\"-8*pi\", \"8*pi\"],"      \
    "\"time\": [0, 10], \"initial\": {\"u\": \"sech(x)*cos(2*x)\", \"v\": \"sech(x)*sin(2*x)\"},"  \
    "\"tail\": false,"

static void assert_saves_most_work(const char *keys) {
    const cJSON *runs = runs_of_text(keys, "[{\"name\": \"auto\", \"tolerance\": 1e-7},"
                                           " {\"name\": \"adams\", \"tolerance\": 1e-7}]");
    assert_small("error", number_at(runs, "0.final_error"), 1e-7);
    assert_between("share of evaluations",
                   number_at(runs, "0.evaluations") / number_at(runs, "1.evaluations"), 0, 0.25);
}

Test(moving, a_translation_saves_most_work) {
    assert_saves_most_work(KDV_SOLITON "\"modes\": 110");
}

Test(moving, so_does_a_translation_with_a_turn_of_the_phase) {
    assert_saves_most_work(NLS_SOLITON "\"modes\": 160");
}

/* Aliasing ties the equations to the grid, so that a translation is no symmetry. */
Test(moving, a_coarse_grid_keeps_the_tolerance) {
    for (size_t modes = 30; modes <= 70; modes += 10) {
        pose(text(KDV_SOLITON "\"modes\": %zu", modes), 2);
        const run r = adapt(automatic, 1e-7, false);
        assert_small(r.name, distance(r.y, integrate((method){"lawson", "\"order\": 8"}, 20000).y),
                     1e-7);
    }
}

Test(moving, checkpoints_and_samples_change_no_bit) {
    const hl_discrete *posed = pose(NLS_SOLITON "\"modes\": 160", 4);
    const run whole = adapt(automatic, 1e-8, false);
    cr_assert(memcmp(whole.y, adapt(automatic, 1e-8, true).y,
                     posed->system->length * sizeof(double)) == 0);
}
