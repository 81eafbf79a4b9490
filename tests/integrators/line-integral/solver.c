#include "integrators/harness.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

TestSuite(solver, .init = open_harness, .fini = close_harness);

Test(solver, the_predictor_saves_iterations_and_changes_nothing) {
    const cJSON *runs =
        runs_of("kdv",
                "[{\"name\": \"gauss\", \"s\": 2, \"steps\": 200},"
                "{\"name\": \"gauss\", \"s\": 2, \"steps\": 200, \"predictor\": false}]",
                "--set 'time=[0,0.2]'");
    assert_between("share of iterations",
                   number_at(runs, "0.iterations") / number_at(runs, "1.iterations"), 0.1, 0.9);
    assert_near("error", number_at(runs, "0.error"), number_at(runs, "1.error"), 1e-13);
}

/* The bounds are the paper's error for this step, and three times its usual drift. */
Test(solver, mixed_precision_is_as_good_as_double) {
    const cJSON *runs = runs_of(
        "sine-gordon",
        "[{\"name\": \"shbvm\", \"s\": 14, \"k\": 17, \"steps\": 100},"
        "{\"name\": \"shbvm\", \"s\": 14, \"k\": 17, \"steps\": 100, \"precision\": \"double\"}]",
        "");
    for (int i = 0; i < 2; i++) {
        assert_small("error", number_at(cJSON_GetArrayItem(runs, i), "error"), 3e-13);
        assert_small("drift", number_at(cJSON_GetArrayItem(runs, i), "drift.energy"), 3e-14);
    }
}

/* Left to itself, the rounding of FFTW on 154 points moves the energy by 5e-13 in this time. The
 * transform of 192 points is our own. */
Test(solver, the_transforms_do_not_bias_the_energy) {
    const char *grids[] = {"--set grid=154", "--set grid=192"};
    for (size_t i = 0; i < 2; i++) {
        const cJSON *runs =
            runs_of("kdv", "[{\"name\": \"hbvm\", \"s\": 2, \"steps\": 4000}]", grids[i]);
        assert_small(grids[i], number_at(runs, "0.drift.energy"), 2e-13);
    }
}

/* Products with 0.1 round with a bias, which would add up to 1e-14 here. */
Test(solver, a_step_whose_digits_repeat_does_not_bias_the_energy) {
    const cJSON *runs = runs_of_text(
        "\"equation\": {\"name\": \"wave\", \"f\": \"0\"}, \"domain\": [-20, 20], \"modes\": 127,"
        "\"grid\": 256, \"time\": [0, 6000], \"initial\": {\"u\": \"exp(-4*x^2)\", \"v\": 0},"
        "\"tail\": false, \"reference\": false, \"output\": {\"snapshots\": 2, \"monitor_every\": "
        "1000}",
        "[{\"name\": \"hbvm\", \"s\": 2, \"steps\": 60000}]");
    assert_small("drift",
                 number_at(runs, "0.drift.energy") / number_at(runs, "0.invariants.energy"), 2e-15);
}

/* Under a constant force the stages are exact, so only the ends of the steps could round. The field
 * rises from -15000 and comes to rest at 0, where an error in any last digit on the way shows. */
Test(solver, the_end_of_a_step_keeps_twice_the_digits) {
    const cJSON *runs = runs_of_text(
        "\"equation\": {\"name\": \"wave\", \"f\": \"3*u\"}, \"domain\": [0, 1], \"modes\": 3,"
        "\"grid\": 8, \"time\": [0, 100], \"initial\": {\"u\": -15000, \"v\": 300},"
        "\"exact\": {\"u\": \"-1.5*(t - 100)^2\"}",
        "[{\"name\": \"gauss\", \"s\": 1, \"steps\": 1000},"
        " {\"name\": \"gauss\", \"s\": 2, \"steps\": 1000},"
        " {\"name\": \"gauss\", \"s\": 2, \"steps\": 1000, \"precision\": \"double\"}]");
    assert_small("s = 1", number_at(runs, "0.final_error"), 1e-22);
    assert_small("s = 2", number_at(runs, "1.final_error"), 1e-22);
    assert_small("double", number_at(runs, "2.final_error"), 1e-22);
}

/* avf starts at k = 2s + 4 = 6, and has room for 16 more. */
Test(solver, an_open_k_grows_until_the_energy_is_kept) {
    const cJSON *runs = runs_of(
        "sine-gordon",
        "[{\"name\": \"avf\", \"steps\": 12}, {\"name\": \"avf\", \"k\": 6, \"steps\": 12}]",
        "--set 'time=[0,12]' --set tail.fail=false");
    assert_between("k", number_at(runs, "0.k"), 7, 22);
    assert_small("drift", number_at(runs, "0.drift.energy"), 1e-13);
    assert_between("drift with k = 6", number_at(runs, "1.drift.energy"), 1e-12, 1);
}

static const cJSON *tiny_wave(const char *f) {
    char keys[512];
    snprintf(keys, sizeof keys,
             "\"equation\": {\"name\": \"wave\", \"f\": \"%s\"}, \"domain\": [0, \"2*pi\"],"
             "\"modes\": 4, \"time\": [0, 10], \"initial\": {\"v\": 0},"
             "\"exact\": {\"u\": \"1e-8*cos(x)*cos(sqrt(2)*t)\"}",
             f);
    const cJSON *each =
        item_at(runs_of_text(keys, "[{\"name\": \"hbvm\", \"s\": 4, \"steps\": 100}]"), "0");
    assert_small(f, number_at(each, "error"), 1e-20);
    assert_between("k", number_at(each, "k"), 4, 14);
    return each;
}

/* cosh(u) - 1 rounds to 0 or 2e-16 there, which is as large as the whole energy. */
Test(solver, a_noisy_density_does_not_drive_k_up) {
    cr_assert_null(strstr(string_at(tiny_wave("cosh(u) - 1"), "warnings.0"), "even with k"));
}

/* Here the gradient cancels too, so that more stages do change the step. k starts at 8. */
Test(solver, noise_in_the_density_and_its_gradient_costs_no_stages) {
    const char *keys =
        "\"equation\": {\"name\": \"wave\", \"f\": \"exp(u) - 1 - u\"},"
        "\"domain\": [0, \"2*pi\"], \"time\": [0, 20], \"reference\": false,"
        "\"initial\": {\"u\": \"a*cos(x)\", \"v\": 0}, \"constants\": {\"a\": 1},"
        "\"modes\": 8, \"sweep\": {\"constants.a\": [1e-2, 1e-4, 1e-6, 1e-8, 1e-10]}";
    const cJSON *runs = runs_of_text(keys, "[{\"name\": \"hbvm\", \"steps\": 100}]");
    cr_assert_eq(cJSON_GetArraySize(runs), 5);
    const cJSON *each = NULL;
    cJSON_ArrayForEach(each, runs) {
        assert_between("k", number_at(each, "k"), 8, 10);
        const cJSON *warning = NULL;
        cJSON_ArrayForEach(warning, item_at(each, "warnings")) {
            cr_assert_null(strstr(warning->valuestring, "even with k"));
        }
    }
}

/* The quadrature's error at a kink falls only slowly with k, but is no noise. k starts at 8, and
 * has room for 16 more. */
Test(solver, a_density_with_a_kink_is_warned_of) {
    const char *keys = "\"equation\": {\"name\": \"wave\", \"f\": \"abs(u - 0.3)^3\"},"
                       "\"domain\": [0, \"2*pi\"], \"time\": [0, 5], \"reference\": false,"
                       "\"initial\": {\"u\": \"cos(x)\", \"v\": 0}, \"modes\": 64";
    const cJSON *runs = runs_of_text(keys, "[{\"name\": \"hbvm\", \"steps\": 50}]");
    assert_contains(string_at(runs, "0.warnings.0"), "even with k = 24");
}

Test(solver, a_tiny_sine_gordon_wave_has_the_right_energy) {
    const char *spellings[] = {"1 - cos(u)", "-cos(u) + 1", "-(3*cos(u) - 3)/3",
                               "(-2 + 2*cos(u))/-2"};
    for (size_t i = 0; i < 4; i++) {
        const cJSON *each = tiny_wave(spellings[i]);
        assert_near("energy", number_at(each, "invariants.energy"), M_PI * 1e-16, 1e-30);
        assert_small("drift", number_at(each, "drift.energy"), 1e-30);
        cr_assert_eq(cJSON_GetArraySize(item_at(each, "warnings")), 0);
    }
}

Test(solver, the_amplitude_does_not_matter) {
    const char *amplitudes[] = {"1e-150", "1e-45", "1e40", "1e150"};
    for (size_t i = 0; i < 4; i++) {
        char keys[512];
        snprintf(keys, sizeof keys,
                 "\"equation\": {\"name\": \"nls\", \"f\": \"(rho/a^2)^2*a^2\"}, \"constants\": "
                 "{\"a\": %s},"
                 "\"domain\": [0, \"2*pi\"], \"modes\": 3, \"time\": [0, 1],"
                 "\"exact\": {\"u\": \"a*cos(x + t)\", \"v\": \"a*sin(x + t)\"}",
                 amplitudes[i]);
        const cJSON *runs = runs_of_text(keys, "[{\"name\": \"shbvm\", \"steps\": 8}]");
        assert_small(amplitudes[i], number_at(runs, "0.error") / strtod(amplitudes[i], NULL),
                     1e-13);
    }
}

/* The bounds on the errors are the largest that the paper prints for its own blended iteration. */
Test(solver, the_blended_iteration_manages_spectral_steps) {
    const cJSON *wave =
        runs_of("sine-gordon", "[{\"name\": \"shbvm\", \"solver\": \"blended\", \"steps\": 10}]",
                "--set 'time=[0,20]'");
    assert_small("error", number_at(wave, "0.error"), 3e-12);
    assert_small("drift", number_at(wave, "0.drift.energy"), 3e-14);
    const cJSON *kdv = runs_of(
        "kdv",
        "[{\"name\": \"shbvm\", \"solver\": \"blended\", \"s\": 12, \"k\": 14, \"steps\": 800}]",
        "");
    assert_small("error", number_at(kdv, "0.error"), 2e-11);
    assert_small("drift", number_at(kdv, "0.drift.energy"), 4e-13);
}

/* The paper's cutoff gives s = 20 for h = 2, which is more than needed, and 12 for h = 1.
 * Coefficient j goes like h^j. */
Test(solver, shorter_steps_get_a_lower_degree) {
    const cJSON *runs = runs_of("sine-gordon", "[{\"name\": \"shbvm\", \"steps\": [5, 10, 200]}]",
                                "--set 'time=[0,10]'");
    assert_between("s for h = 2", number_at(runs, "0.s"), number_at(runs, "1.s") + 4, 20);
    assert_small("its error", number_at(runs, "0.error"), 1e-13);
    assert_near("s for h = 1", number_at(runs, "1.s"), 12, 2);
    assert_between("s for h = 0.05", number_at(runs, "2.s"), 4, number_at(runs, "1.s") / 2);
    assert_small("error", number_at(runs, "2.error"), 1e-13);
}

/* With the cutoff 1.5e-8 the paper finds s = 12 for h = 1, and an error of 3.53e-13. */
Test(solver, a_cutoff_decides_s) {
    const cJSON *runs = runs_of("sine-gordon",
                                "[{\"name\": \"shbvm\", \"cutoff\": 1e-4, \"steps\": 20},"
                                "{\"name\": \"shbvm\", \"cutoff\": 1.5e-8, \"steps\": 20}]",
                                "--set 'time=[0,20]'");
    assert_between("s for the paper's cutoff", number_at(runs, "1.s"), 12, 15);
    assert_small("its error", number_at(runs, "1.error"), 3.53e-13);
    assert_between("s for 1e-4", number_at(runs, "0.s"), 4, number_at(runs, "1.s") - 2);
    assert_between("its error", number_at(runs, "0.error"), 1e-12, 1e-6);
}

/* h times the largest frequency is 160, and this iteration needs it near 1. */
Test(solver, an_iteration_that_diverges_fails_the_run) {
    const cJSON *runs = failed_runs_of_text(
        "\"equation\": {\"name\": \"nls\", \"f\": \"rho^2\"}, \"domain\": [0, \"2*pi\"],"
        "\"modes\": 40, \"time\": [0, 1], \"reference\": false,"
        "\"initial\": {\"u\": \"cos(x)\", \"v\": 0}",
        "[{\"name\": \"hbvm\", \"solver\": \"fixed-point\", \"steps\": 10}]");
    cr_assert_str_eq(string_at(runs, "0.status"), "failed");
    assert_contains(string_at(runs, "0.message"), "did not converge");
    assert_near("time reached", number_at(runs, "0.time_reached"), 0, 0);
}

/* A free particle. Plain sums would be off by about √steps roundings, or more. */
Test(solver, the_roundings_of_many_steps_do_not_add_up) {
    const char *keys =
        "\"equation\": {\"name\": \"wave\", \"f\": \"0*u\"}, \"domain\": [0, 1],"
        "\"modes\": 1, \"time\": [0, 1], \"exact\": {\"u\": \"1 + t/3\", \"v\": \"1/3\"}";
    const cJSON *runs = runs_of_text(keys, "[{\"name\": \"gauss\", \"steps\": 5000}]");
    assert_small("error", number_at(runs, "0.error"), 2 * DBL_EPSILON);
}

Test(solver, snapshots_change_no_later_step) {
    const char *methods = "[{\"name\": \"shbvm\", \"tolerance\": 1e-8}]";
    const cJSON *plain = runs_of("sine-gordon", methods, "--set 'time=[0,20]'");
    const cJSON *sampled =
        runs_of("sine-gordon", methods, "--set 'time=[0,20]' --set output.snapshots=30");
    assert_near("error", number_at(sampled, "0.final_error"), number_at(plain, "0.final_error"), 0);
    assert_near("iterations", number_at(sampled, "0.iterations"), number_at(plain, "0.iterations"),
                0);
}
