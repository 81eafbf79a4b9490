/* Nonlinear Schrödinger equation for ψ = u + iv: u_t = δH/δv, v_t = -δH/δu with
 * H = ½ ∫ dispersion |∇ψ|² - f(|ψ|²). */
#include <hamline/equation.h>

#include <math.h>

enum { U, V };
enum { F, DISPERSION };

static const hl_parameter parameters[] = {
    {.name = "f",
     .type = HL_FORMULA,
     .words = "rho",
     .help = "a function of rho = |ψ|², whose derivative enters the equation",
     .example = "\"rho^2\"",
     .refused = "r",
     .hint = "it reads as a radius; write rho for |ψ|², or sqrt(x^2 + y^2) for the radius"},
    {.name = "dispersion", .help = "coefficient of Δψ, of any sign", .fallback = "1"},
    {0},
};

static hl_status setup(hl_model *model, hl_error *error) {
    (void)error;
    model->degree = 2 * model->values[F].degree;
    return HL_OK;
}

static void structure(const hl_model *model, const hl_mode *mode, hl_matrix *J) {
    (void)model, (void)mode;
    J->re[U][V] = 1;
    J->re[V][U] = -1;
}

static void quadratic(const hl_model *model, const hl_mode *mode, hl_matrix *A) {
    A->re[U][U] = A->re[V][V] = model->values[DISPERSION].real * mode->k2;
}

/* out = g(|ψ|²). Where ψ is 0 so is log|ψ|² ψ, which must not become NaN. */
HL_KERNEL static void of_rho(const hl_model *model, const hl_formula *g, const hl_points *points,
                             double *out) {
    const double *u = points->in[U];
    const double *v = points->in[V];
    const double least = model->degree > 0 ? 0 : 1e-300;
    _Alignas(64) double rho[HL_CHUNK];
    for (size_t i = 0; i < points->count; i++) {
        rho[i] = u[i] * u[i] + v[i] * v[i] + least;
    }
    model->host->evaluate(g, points, (const double *[]){rho}, out);
}

HL_KERNEL static void density(const hl_model *model, const hl_points *points, double *out) {
    of_rho(model, model->values[F].formula, points, out);
    for (size_t i = 0; i < points->count; i++) {
        out[i] *= -0.5;
    }
}

static void power(const hl_model *model, const hl_points *points, double *out) {
    of_rho(model, model->values[F].partials[1], points, out);
    for (size_t i = 0; i < points->count; i++) {
        out[i] *= -0.5;
    }
}

HL_KERNEL static void gradient(const hl_model *model, const hl_points *points, double *const *out) {
    of_rho(model, model->values[F].partials[0], points, out[V]);
    for (size_t i = 0; i < points->count; i++) {
        out[U][i] = -out[V][i] * points->in[U][i];
        out[V][i] = -out[V][i] * points->in[V][i];
    }
}

/* The same for u and v, so that it stays true while the phase turns. */
static void curvature(const hl_model *model, const hl_points *points, double *const *out) {
    of_rho(model, model->values[F].partials[0], points, out[V]);
    for (size_t i = 0; i < points->count; i++) {
        out[U][i] = out[V][i] = -out[V][i];
    }
}

/* cos and sin / angle, by so many terms of their series. */
static inline __attribute__((always_inline)) void series(int terms, double square, double *even,
                                                         double *odd) {
    static const double inverse_factorials[] = {1,
                                                1,
                                                1 / 2.0,
                                                1 / 6.0,
                                                1 / 24.0,
                                                1 / 120.0,
                                                1 / 720.0,
                                                1 / 5040.0,
                                                1 / 40320.0,
                                                1 / 362880.0,
                                                1 / 3628800.0,
                                                1 / 39916800.0,
                                                1 / 479001600.0,
                                                1 / 6227020800.0,
                                                1 / 87178291200.0,
                                                1 / 1307674368000.0,
                                                1 / 20922789888000.0,
                                                1 / 355687428096000.0,
                                                1 / 6402373705728000.0,
                                                1 / 121645100408832000.0,
                                                1 / 2432902008176640000.0,
                                                1 / 51090942171709440000.0};
    *even = inverse_factorials[2 * terms - 2];
    *odd = inverse_factorials[2 * terms - 1];
#pragma GCC unroll 11
    for (int n = 2 * terms - 4; n >= 0; n -= 2) {
        *even = inverse_factorials[n] - square * *even;
        *odd = inverse_factorials[n + 1] - square * *odd;
    }
}

/* Adding and taking away 1.5·2⁵² rounds to a whole number. */
static inline __attribute__((always_inline)) double nearest(double x) {
    return (x + 0x1.8p52) - 0x1.8p52;
}

/* The angles of a splitting are mostly small, and then six terms reach round-off. Eleven do so up
 * to π/2, and whole half turns only change the sign. */
static inline __attribute__((always_inline)) void turn(bool small, const hl_points *points,
                                                       double t, const double *restrict rate,
                                                       double *restrict u, double *restrict v) {
    const double pi[] = {0x1.921fb544p1, 0x1.0b4611a626331p-33}; /* the first has exact multiples */
    for (size_t i = 0; i < points->count; i++) {
        const double halves = small ? 0 : nearest(t * rate[i] * M_1_PI);
        const double angle = small ? t * rate[i] : t * rate[i] - halves * pi[0] - halves * pi[1];
        const double sign = small ? 1 : 1 - 2 * fabs(halves - 2 * nearest(halves / 2));
        double c = 0;
        double s = 0;
        series(small ? 6 : 11, angle * angle, &c, &s);
        u[i] = sign * (c * points->in[U][i] - angle * s * points->in[V][i]);
        v[i] = sign * (angle * s * points->in[U][i] + c * points->in[V][i]);
    }
}

/* ψ ← exp(i t f'(|ψ|²)) ψ */
HL_KERNEL static void flow(const hl_model *model, const hl_points *points, double t,
                           double *const *out) {
    _Alignas(64) double rate[HL_CHUNK];
    of_rho(model, model->values[F].partials[0], points, rate);
    int64_t large = 0;
    for (size_t i = 0; i < points->count; i++) {
        large += fabs(t * rate[i]) > 0.2;
    }
    if (large == 0) {
        turn(true, points, t, rate, out[U], out[V]);
    } else {
        turn(false, points, t, rate, out[U], out[V]);
    }
}

static void mass(const hl_model *model, const hl_mode *mode, hl_matrix *Q) {
    (void)model, (void)mode;
    Q->re[U][U] = Q->re[V][V] = 2;
}

static void momentum(const hl_model *model, const hl_mode *mode, hl_matrix *Q) {
    (void)model;
    Q->im[U][V] = mode->k[mode->axis];
    Q->im[V][U] = -mode->k[mode->axis];
}

static const hl_invariant invariants[] = {
    {.name = "mass", .formula = "∫u² + v²", .quadratic = mass},
    {.name = "momentum",
     .formula = "½∫(u v_x - v u_x)",
     .quadratic = momentum,
     .flags = HL_PER_AXIS | HL_HOMOGENEOUS},
    {0},
};

HL_PLUGIN hl_equation hamline_plugin = {
    .abi = HL_EQUATION_ABI,
    .name = "nls",
    .summary = "Nonlinear Schrödinger and Gross-Pitaevskii equations",
    .parameters = parameters,
    .formula = "iψ_t + dispersion Δψ + f'(|ψ|²)ψ = 0, with ψ = u + iv",
    .fields = {"u", "v"},
    .structure = structure,
    .quadratic = quadratic,
    .density = density,
    .gradient = gradient,
    .invariants = invariants,
    .max_dimensions = 3,
    .setup = setup,
    .curvature = curvature,
    .flow = flow,
    .complex_fields = (const hl_complex_field[]){{"psi", U, V}, {0}},
    .power = power,
};
