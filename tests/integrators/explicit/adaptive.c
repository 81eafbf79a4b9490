/* Adams at every order, and the explicit methods that take a tolerance, auto among them. */
#include "integrators/problems.h"

#include "base/memory.h"

#include <string.h>

TestSuite(adams, .init = open_harness, .fini = close_harness);
TestSuite(tolerance, .init = open_harness, .fini = close_harness);
TestSuite(choice, .init = open_harness, .fini = close_harness);

static const method automatic = {"auto", ""};
static const method adaptive[] = {
    {"auto", ""}, {"adams", ""}, {"adams", "\"order\": 6"}, {"lawson", "\"order\": 8"}};

static method adams(int order) {
    return (method){"adams", text("\"order\": %d", order)};
}

static const double *converged(size_t steps) {
    return integrate((method){"gauss", "\"s\": 10"}, steps).y;
}

/* ψ = exp(i(x + t)), on which N turns at a constant rate. */
#define PLANE_WAVE_OF(g)                                                                           \
    "\"equation\": {\"name\": \"nls\", \"f\": \"" g "*rho^2\", \"dispersion\": \"2*" g " - 1\"},"  \
    "\"domain\": [0, \"2*pi\"], \"modes\": 2, \"exact\": {\"u\": \"cos(x + t)\", \"v\": "          \
    "\"sin(x + t)\"}"
#define PLANE_WAVE PLANE_WAVE_OF("1/8")

/* A weak N keeps the terms of higher order small before round-off is reached. */
Test(adams, every_order_shows_on_a_plane_wave) {
    pose(PLANE_WAVE_OF("1/32") ", \"time\": [0, 8]", 4);
    for (int order = 2; order <= 12; order++) {
        const size_t steps = order < 7 ? 160 : order < 10 ? 60 : 40;
        const run coarse = integrate(adams(order), steps);
        const double fine = error_of(integrate(adams(order), 3 * steps / 2).y);
        cr_assert_eq(coarse.method.order, order);
        assert_between(coarse.name, log(error_of(coarse.y) / fine) / log(1.5), order - 0.5,
                       order + 0.5);
    }
}

Test(adams, fewer_steps_than_the_order_are_accurate) {
    pose(PLANE_WAVE ", \"time\": [0, 0.1]", 4);
    for (size_t steps = 1; steps <= 4; steps++) {
        assert_small("error", error_of(integrate(adams(10), steps).y), 1e-11);
    }
}

Test(adams, fixed_steps_need_an_order) {
    pose(PLANE_WAVE ", \"time\": [0, 1]", 4);
    hl_error error;
    cr_assert_eq(plan((method){"adams", ""}, &(hl_method){0}, &error), HL_BAD_INPUT);
    cr_assert(strstr(error.message, "order: missing") != NULL, "%s", error.message);
}

/* L has real eigenvalues in the lowest modes, so its weights come from general φ-functions. */
Test(adams, a_linear_part_that_grows_keeps_the_order) {
    pose("\"equation\": {\"name\": \"hamiltonian\", \"density\": \"v^2/2 + u_xx^2/2 - u_x^2 + "
         "u^4/4\","
         "\"evolution\": {\"u\": \"dH(v)\", \"v\": \"-dH(u)\"}}, \"domain\": [0, \"2*pi\"], "
         "\"modes\": 3,"
         "\"time\": [0, 2], \"initial\": {\"u\": \"cos(x)/2 + sin(2*x)/5\", \"v\": 0}",
         4);
    const double *solution = converged(16);
    const double coarse = distance(integrate(adams(6), 100).y, solution);
    assert_near("order", log2(coarse / distance(integrate(adams(6), 200).y, solution)), 6, 0.5);
    assert_small("error", distance(adapt(automatic, 1e-9, false).y, solution), 1e-9);
}

Test(adams, a_wave_equation_needs_one_evaluation_in_most_steps) {
    const cJSON *runs = runs_of_text(
        "\"equation\": {\"name\": \"wave\", \"f\": \"1 - cos(u)\"}, \"domain\": [-20, 20], "
        "\"modes\": 95,"
        "\"time\": [0, 40], \"initial\": {\"u\": 0, \"v\": \"2*sech(x)\"}, \"tail\": false",
        "[{\"name\": \"adams\", \"order\": 6, \"tolerance\": 1e-9}]");
    assert_between("evaluations in a step",
                   number_at(runs, "0.evaluations") / number_at(runs, "0.steps"), 1, 1.2);
    assert_small("error", number_at(runs, "0.final_error"), 1e-9);
}

EACH_PROBLEM(tolerance, is_met) {
    pose_exactly(p);
    const double *solution = converged(8);
    const double tolerances[] = {1e-3, 1e-7, 1e-11};
    for (size_t i = 0; i < HL_COUNT(adaptive) * HL_COUNT(tolerances); i++) {
        const double wanted = tolerances[i / HL_COUNT(adaptive)];
        const run r = adapt(adaptive[i % HL_COUNT(adaptive)], wanted, false);
        assert_small(r.name, distance(r.y, solution), wanted);
        if (r.method.conserves_energy) {
            assert_small(r.name, r.drift[0], 4e-15);
        }
    }
}

#define KDV_WAVES                                                                                  \
    "\"equation\": {\"name\": \"kdv\", \"alpha\": -0.01, \"beta\": -1}, \"domain\": [0, 1],"       \
    "\"modes\": 24, \"constants\": {\"K\": \"ellipk(0.7)\"},"                                      \
    "\"initial\": {\"u\": \"1.344*K^2*cn(4*K*x, 0.7)^2\"}"
#define BREATHING                                                                                  \
    "\"equation\": {\"name\": \"nls\", \"f\": \"rho^2\"}, \"domain\": [-10, 10], \"modes\": 63,"   \
    "\"initial\": {\"u\": \"1.4*sech(x)\", \"v\": 0}"
#define FORCED                                                                                     \
    "\"equation\": {\"name\": \"wave\", \"f\": \"u^4/4 + u*sin(3*t)*sin(x)\"},"                    \
    "\"domain\": [0, \"pi\"], \"boundary\": \"dirichlet\", \"modes\": 12, \"time\": [0, 5],"       \
    "\"damping\": {\"v\": 0.2}, \"initial\": {\"u\": \"sin(2*x)\", \"v\": 0}"

static void assert_resumes(const hl_discrete *posed, method m, double wanted) {
    const run whole = adapt(m, wanted, false);
    const run pieces = adapt(m, wanted, true);
    cr_assert(memcmp(whole.y, pieces.y, posed->system->length * sizeof(double)) == 0, "%s",
              whole.name);
    cr_assert_str_eq(whole.method.chosen, pieces.method.chosen);
}

Test(tolerance, checkpoints_and_samples_change_no_bit) {
    const hl_discrete *posed = pose(FORCED, 4);
    for (size_t i = 0; i < HL_COUNT(adaptive); i++) {
        assert_resumes(posed, adaptive[i], 1e-6);
    }
    assert_resumes(pose(BREATHING ", \"time\": [0, 3]", 4), automatic, 1e-6);
    assert_resumes(pose(KDV_WAVES ", \"time\": [0, 1]", 3), automatic, 1e-8);
}

Test(tolerance, is_met_with_walls_driving_and_damping) {
    pose(FORCED, 4);
    const double *solution = converged(40);
    for (size_t i = 0; i < HL_COUNT(adaptive); i++) {
        const run r = adapt(adaptive[i], 1e-9, false);
        assert_small(r.name, distance(r.y, solution), 1e-9);
        assert_small(r.name, r.drift[0], 1e-8);
        cr_assert(!r.method.conserves_energy);
    }
}

Test(tolerance, is_met_backwards) {
    pose(PLANE_WAVE ", \"time\": [0, -20]", 4);
    for (size_t i = 0; i < HL_COUNT(adaptive); i++) {
        const run r = adapt(adaptive[i], 1e-8, false);
        assert_small(r.name, error_of(r.y), 1e-8);
    }
}

/* The snapshot at t = 4 starts an exact run, whose error is therefore that of the snapshot. */
Test(tolerance, snapshots_within_a_step_meet_it) {
    const char *methods[] = {"\"auto\", \"tolerance\": 1e-9", "\"adams\", \"tolerance\": 1e-9",
                             "\"adams\", \"order\": 9, \"steps\": 101"};
    for (size_t i = 0; i < HL_COUNT(methods); i++) {
        put_file("first.json", text("{" PLANE_WAVE ", \"time\": [0, 6], \"output\": {\"snapshots\""
                                    ": 4}, \"methods\": [{\"name\": %s}]}",
                                    methods[i]));
        const outcome done = shell("rm -rf results; $HAMLINE run first.json --no-plots --quiet && "
                                   "mv $(find results -name '*.nc' ! -name 'ref*') first.nc");
        cr_assert_eq(done.status, 0, "%s", done.err);
        pose(PLANE_WAVE ", \"time\": [4, 5], \"initial\": {"
                        "\"u\": {\"file\": \"first.nc\", \"variable\": \"u\", \"time\": 4},"
                        "\"v\": {\"file\": \"first.nc\", \"variable\": \"v\", \"time\": 4}}",
             4);
        assert_between(methods[i], error_of(converged(4)), 0, 1e-9);
    }
}

/* Each stretch holds many snapshots: of splitting, and of Adams in a frame that moves. */
Test(tolerance, every_snapshot_of_auto_meets_it) {
    const cJSON *runs = runs_of_text("\"equation\": {\"name\": \"nls\", \"f\": \"rho^2\"}, "
                                     "\"domain\": [-32, 32], \"modes\": 255,"
                                     "\"time\": [0, 2], \"exact\": {\"u\": \"sech(x - "
                                     "2*t)*cos(x)\", \"v\": \"sech(x - 2*t)*sin(x)\"}",
                                     "[{\"name\": \"auto\", \"tolerance\": [1e-4, 1e-10]}]");
    cr_assert(strncmp(string_at(runs, "0.chosen"), "splitting", 9) == 0);
    cr_assert(strncmp(string_at(runs, "1.chosen"), "Adams", 5) == 0);
    assert_small("splitting", number_at(runs, "0.error"), 1e-4);
    assert_small("Adams", number_at(runs, "1.error"), 1e-10);
}

/* With |k| for k², the Nyström coefficients have order 4 only. */
Test(tolerance, is_met_where_splitting_loses_order) {
    const cJSON *runs = runs_of("typed/fractional-nls",
                                "[{\"name\": \"auto\", \"tolerance\": [1e-5, 3e-6, 1e-6]}]", "");
    cr_assert(strncmp(string_at(runs, "0.chosen"), "splitting", 9) == 0);
    assert_small("error", number_at(runs, "0.final_error"), 1e-5);
    assert_small("error", number_at(runs, "1.final_error"), 3e-6);
    assert_small("error", number_at(runs, "2.final_error"), 1e-6);
}

static void assert_chosen(double wanted, size_t steps, const char *name) {
    const run r = adapt(automatic, wanted, false);
    cr_assert(strncmp(r.method.chosen, name, strlen(name)) == 0, "%s: %s", r.name, r.method.chosen);
    assert_small(r.name, distance(r.y, converged(steps)), wanted);
    assert_small(r.name, r.drift[0], 4e-15);
}

Test(choice, a_tolerance_near_the_round_off_of_adams_goes_to_shbvm) {
    pose("\"equation\": {\"name\": \"kdv\", \"alpha\": -0.01, \"beta\": -1}, \"domain\": [0, 1],"
         "\"modes\": 24, \"time\": [0, 20], \"initial\": {\"u\": \"3*cos(2*pi*x)\"}",
         3);
    assert_chosen(1e-10, 12000, "SHBVM");
}

/* It stands still in the moving frame. */
Test(choice, a_travelling_wave_goes_to_adams) {
    pose(KDV_WAVES ", \"time\": [0, 20]", 3);
    assert_chosen(1e-10, 6000, "Adams");
}

/* The data look slow, so the first guess is that a few steps of splitting will do. */
Test(choice, splitting_yields_when_its_steps_prove_to_be_many) {
    pose(BREATHING ", \"time\": [0, 3]", 4);
    assert_chosen(1e-5, 600, "Adams");
}

Test(choice, a_trap_goes_to_splitting) {
    pose("\"equation\": {\"name\": \"nls\", \"f\": \"-x^2*rho - rho^2/2\"}, \"domain\": [-9, 9],"
         "\"modes\": 63, \"time\": [0, 3], \"initial\": {\"u\": \"exp(-(x - 1)^2/2)\", \"v\": 0}",
         2);
    assert_chosen(1e-6, 100, "splitting");
}

/* With so few modes a flow on the grid is far from that of the Galerkin equations. */
Test(choice, splitting_gives_way_where_it_leaks) {
    pose("\"equation\": {\"name\": \"nls\", \"f\": \"-rho^2\"}, \"domain\": [-8, 8], \"modes\": 12,"
         "\"time\": [0, 1], \"initial\": {\"u\": \"1 - exp(-x^2)/2\", \"v\": 0}",
         4);
    assert_chosen(1e-6, 20, "Adams");
}

/* The spectrum's tail is empty at first, and fills within a few steps. */
Test(choice, a_leak_that_begins_late_is_found) {
    pose("\"equation\": {\"name\": \"nls\", \"f\": \"-(x^2 + 2*y^2)/4*rho - rho^2/2\"},"
         "\"domain\": [[-12, 12], [-10, 10]], \"modes\": 40, \"grid\": 96, \"time\": [0, 2],"
         "\"initial\": {\"u\": \"exp(-((x - 1)^2 + sqrt(2)*y^2)/4)\", \"v\": 0}",
         2);
    const run r = adapt(automatic, 3e-10, false);
    assert_small(r.name, distance(r.y, integrate((method){"lawson", "\"order\": 8"}, 150).y),
                 3e-10);
}

Test(choice, a_long_run_stays_within_the_tolerance) {
    pose(BREATHING ", \"time\": [0, 20]", 4);
    const run r = adapt(automatic, 1e-4, false);
    assert_small(r.name, distance(r.y, integrate((method){"lawson", "\"order\": 8"}, 5000).y),
                 1e-4);
    assert_small(r.name, r.drift[0], 4e-15);
}
