/* What is particular to etdrk4, lawson and splitting. The battery has their orders. */
#include "integrators/harness.h"

#include "base/memory.h"

#include <string.h>

static void open_nls(void) {
    open_harness();
    pose("\"equation\": {\"name\": \"nls\", \"f\": \"rho^2\"}, \"domain\": [0, \"2*pi\"],"
         "\"modes\": 3, \"time\": [0, 0.5], \"initial\": {\"u\": \"exp(sin(x))/3\", \"v\": 0.2}",
         2);
}

TestSuite(explicit, .init = open_nls, .fini = close_harness);

#define WEIGHTS "\"b\": [\"1/6\", \"1/3\", \"1/3\", \"1/6\"]"
#define KUTTA "\"a\": [[0.5], [0, 0.5], [0, 0, 1]], " WEIGHTS

static hl_method planned(const char *parameters) {
    hl_method result;
    hl_error error;
    cr_assert_eq(plan((method){"lawson", parameters}, &result, &error), HL_OK, "%s", error.message);
    return result;
}

Test(explicit, a_tableau_may_be_written_in_several_ways) {
    const char *const forms[] = {
        KUTTA,
        KUTTA ", \"c\": [0, 0.5, 0.5, 1], \"order\": 4",
        "\"a\": [[], [0.5], [0, 0.5], [0, 0, 1]], " WEIGHTS,
        "\"a\": [[0, 0, 0, 0], [0.5, 0, 0, 0], [0, 0.5, 0, 0], [0, 0, 1, 0]], " WEIGHTS,
    };
    const run built_in = integrate((method){"lawson", ""}, 5);
    for (size_t i = 0; i < HL_COUNT(forms); i++) {
        const run r = integrate((method){"lawson", forms[i]}, 5);
        cr_assert_eq(r.method.order, 4);
        cr_assert_str_empty(r.method.warning.message);
        assert_small(r.name, distance(r.y, built_in.y), 0);
    }
}

Test(explicit, the_order_follows_from_the_conditions) {
    cr_assert_eq(planned("\"a\": [[0]], \"b\": [1]").order, 1);
    cr_assert_eq(planned("\"a\": [[1]], \"b\": [0.5, 0.5]").order, 2);
    /* Simpson's weights and nodes, but Σ b a c = 0. */
    cr_assert_eq(planned("\"a\": [[0.5], [1, 0]], \"b\": [\"1/6\", \"2/3\", \"1/6\"]").order, 2);
    cr_assert_eq(planned("\"a\": [[0.5], [-1, 2]], \"b\": [\"1/6\", \"2/3\", \"1/6\"]").order, 3);
    const char *butcher = "\"a\": [[0.25], [0.125, 0.125], [0, -0.5, 1], [0.1875, 0, 0, 0.5625],"
                          "[\"-3/7\", \"2/7\", \"12/7\", \"-12/7\", \"8/7\"]],"
                          "\"b\": [\"7/90\", 0, \"32/90\", \"12/90\", \"32/90\", \"7/90\"]";
    cr_assert_eq(planned(butcher).order, 5);
}

Test(explicit, a_rounded_tableau_gets_a_warning) {
    const hl_method m = planned("\"a\": [[0.5], [0, 0.5], [0, 0, 1]],"
                                "\"b\": [0.1667, 0.3333, 0.3333, 0.1667]");
    cr_assert_eq(m.order, 2);
    cr_assert(strstr(m.warning.message, "rounded") != NULL);
}

Test(explicit, mistakes_are_refused_with_their_key) {
    const struct {
        method method;
        const char *beginning;
    } mistakes[] = {
        {{"lawson", "\"order\": 5"}, "order: 5 is not built in"},
        {{"lawson", "\"a\": [[1]]"}, "b: missing"},
        {{"lawson", "\"c\": [0]"}, "a: missing"},
        {{"lawson", "\"a\": [[0.5]], \"b\": [1]"}, "a: stage 1 depends on stage 1"},
        {{"lawson", "\"a\": [[0, 1], [1, 0]], \"b\": [0.5, 0.5]"}, "a: stage 1 depends on stage 2"},
        {{"lawson", "\"a\": [[1]], " WEIGHTS}, "a: it is 1 by 1, but b has 4"},
        {{"lawson", "\"a\": [[1]], \"b\": [[0.5], [0.5]]"}, "b: give one list"},
        {{"lawson", "\"a\": [[1]], \"b\": [0.5, 0.4]"}, "b: the sum of the weights misses 1"},
        {{"lawson", KUTTA ", \"c\": [0, 0.5, 1]"}, "c: give one list of 4"},
        {{"lawson", KUTTA ", \"c\": [0, 0.5, 0.6, 1]"}, "c: node 3 is 0.6"},
        {{"lawson", KUTTA ", \"order\": 5"}, "order: the tableau has order 4"},
        {{"splitting", "\"order\": 3"}, "order: 3 is not built in"},
    };
    for (size_t i = 0; i < HL_COUNT(mistakes); i++) {
        hl_method result;
        hl_error error;
        cr_assert_eq(plan(mistakes[i].method, &result, &error), HL_BAD_INPUT, "%s",
                     mistakes[i].beginning);
        cr_assert(strstr(error.message, mistakes[i].beginning) == error.message, "%s",
                  error.message);
    }
}

/* Their condition rests on the product rule, which holds only where the solution is resolved. */
Test(explicit, nystrom_coefficients_have_order_6_on_nls_and_do_better) {
    pose("\"equation\": {\"name\": \"nls\", \"f\": \"rho^2\"}, \"domain\": [0, \"4*pi\"],"
         "\"modes\": 24, \"time\": [0, 0.5], \"initial\": {\"u\": \"1 + sin(x/2)/4\", \"v\": 0}",
         4);
    const double *solution = integrate((method){"gauss", "\"s\": 10"}, 8).y;
    const method nystrom = {"splitting", "\"order\": 6, \"nystrom\": true"};
    const double coarse = distance(integrate(nystrom, 4).y, solution);
    assert_near("order", log2(coarse / distance(integrate(nystrom, 8).y, solution)), 6, 0.3);
    const run general = integrate((method){"splitting", "\"order\": 6"}, 4);
    assert_between("gain", distance(general.y, solution) / coarse, 10, INFINITY);
}

/* u_tt = u_xx + 1 + cos(3x) from rest: the zero mode is a Jordan block, and N is constant. */
Test(explicit, etdrk4_is_exact_for_a_constant_force_at_any_step) {
    const double spans[] = {1e-9, 0.1, 1e3};
    for (size_t i = 0; i < HL_COUNT(spans); i++) {
        pose(text("\"equation\": {\"name\": \"wave\", \"f\": \"-(1 + cos(3*x))*u\"},"
                  "\"domain\": [0, \"2*pi\"], \"modes\": 4, \"time\": [0, %g],"
                  "\"initial\": {\"v\": 0},"
                  "\"exact\": {\"u\": \"t^2/2 + 2/9*cos(3*x)*sin(3*t/2)^2\"}",
                  spans[i]),
             3);
        const run r = integrate((method){"etdrk4", ""}, 1);
        assert_small(r.name, error_of(r.y), 1e-14 * spans[i] * spans[i]);
    }
}

/* A constant ψ only turns, at the rate |ψ|², so one step of a splitting is exact. */
Test(explicit, the_flow_of_nls_is_exact_at_any_angle) {
    for (int n = -12; n <= 24; n++) {
        const double angle = (n % 2 == 0 ? 1 : -1) * pow(1.5, n);
        pose(text("\"equation\": {\"name\": \"nls\", \"f\": \"rho^2/2\"}, \"domain\": [0, 1], "
                  "\"modes\": 1,"
                  "\"time\": [0, %.17g], \"exact\": {\"u\": \"cos(t)\", \"v\": \"sin(t)\"}",
                  angle),
             3);
        assert_small("error", error_of(integrate((method){"splitting", "\"order\": 2"}, 1).y),
                     1e-15 * (1 + fabs(angle)));
    }
}
