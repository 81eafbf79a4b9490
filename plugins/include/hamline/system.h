/* What an integrator sees: the ordinary differential equation y' = L y + N(y).
 *
 * A state is `length` doubles, the Fourier coefficients that this process holds. Mode m of field f
 * has its real part at y[2 f modes + m] and its imaginary part at y[(2 f + 1) modes + m]. Linear
 * combinations of states are plain loops. Anything that sums over a state must go through `dot` or
 * `sum`, since the rest of it may live on other MPI ranks, and all ranks must make the same calls.
 * Call the functions below from the thread that called the integrator.
 *
 * In a driven or damped problem, one mode of the padding carries tiny multiples of the time and the
 * work done, with weight 0 and L = 0, and N gives their rates. A method that builds its stages as
 * combinations of whole states therefore sees the right time in each, and integrates the work to
 * its own order. */
#ifndef HAMLINE_SYSTEM_H
#define HAMLINE_SYSTEM_H

#include <hamline/plugin.h>

/* `modes` is a multiple of this. The padding of a state holds zeros, but see above. */
enum { HL_MODE_BLOCK = 32 };

/* What is known of a problem before anything large is allocated. */
typedef struct hl_traits {
    uint32_t size;
    const char *equation;
    size_t dimensions, fields;
    size_t length;     /* doubles in a state */
    size_t whole;      /* the same without padding, summed over all ranks */
    size_t inputs;     /* of the density */
    size_t points;     /* of the grid, held by this process */
    int degree;        /* of H as a polynomial, at least 2; 0 if it is none */
    bool second_order; /* the fields are q, then p, with q' = p and p' = D q + N(q), D diagonal */
    bool has_flow;     /* `flow` is available */
    unsigned reads;    /* bit f is set if N depends on field f */
    unsigned forces;   /* bit f is set if N acts on field f */
    bool homogeneous;  /* V does not depend on position; never with walls, driving or damping */
    bool driven;       /* H or the damping depends on time */
    bool damped;
    size_t invariant_count;
    const char *const *invariants; /* their names; first the energy, or the energy balance */
    uint32_t quadratic_invariants; /* bit i is set if invariant i is quadratic or linear */
} hl_traits;

/* The real or imaginary part of one entry of a matrix, for every mode. */
typedef struct hl_term {
    size_t row, column;
    bool imaginary;
    const double *values; /* `modes` of them */
} hl_term;

/* A small complex matrix per mode: the sum of its terms, ordered by row. */
typedef struct hl_operator {
    size_t rows;
    size_t count;
    const hl_term *terms;
} hl_operator;

/* One share of a parallel loop: items begin to end - 1, on thread number `thread`. */
typedef void hl_loop_body(void *context, size_t begin, size_t end, size_t thread);

typedef struct hl_system hl_system;
struct hl_system {
    uint32_t size;
    const hl_traits *traits;
    size_t length, modes, threads;
    const hl_operator *linear; /* L = J A */
    const double *weights; /* ⟨a, b⟩ = Σ weights[m] Re(conj(a_m) b_m) over modes and fields */

    /* Zeroed memory, aligned for vector loads, or NULL. Release it with free(). */
    void *(*allocate)(size_t count, size_t size);
    /* out = N(y) for `count` states that lie one after the other. out may be y. */
    void (*nonlinear)(hl_system *system, size_t count, const double *y, double *out);
    /* Moves y along y' = N(y) for a time t. Only if traits->has_flow. */
    void (*flow)(hl_system *system, double t, double *y);

    /* out = op y, and out += factor op y. out must not be y. */
    void (*apply)(hl_system *system, const hl_operator *op, const double *y, double *out);
    void (*apply_add)(hl_system *system, const hl_operator *op, double factor, const double *y,
                      double *out);
    /* These three make an operator, which `release` frees, or fail on all ranks alike.
     * φ_order(hL), where φ_0 = exp and φ_(j+1)(z) = (φ_j(z) - 1/j!) / z, for orders up to 12. */
    hl_status (*phi)(hl_system *system, size_t order, double h, hl_operator **out);
    /* (I - hL)⁻¹ */
    hl_status (*resolvent)(hl_system *system, double h, hl_operator **out);
    /* L + J Bᵀ S B for Newton-like iterations, where the diagonal S is V's mean curvature at y.
     * Unless NULL, `curvature` gets S, one number per input. */
    hl_status (*jacobian)(hl_system *system, const double *y, double *curvature, hl_operator **out);
    void (*release)(hl_operator *op);

    double (*dot)(hl_system *system, const double *a, const double *b); /* Σ ∫ a b dx */
    double (*max_norm)(hl_system *system, const double *y); /* over grid points and fields */
    /* H(y), less the work done in a driven or damped problem. Unless NULL, *size gets the sum of
     * its terms' magnitudes, which sets its round-off. */
    double (*energy)(hl_system *system, const double *y, double *size);
    /* Replaces each value by its sum over all ranks. */
    void (*sum)(hl_system *system, double *values, size_t count);
    /* Splits `count` items over at most `threads` threads, and returns when all are done. */
    void (*parallel_for)(hl_system *system, size_t count, hl_loop_body *body, void *context);

    /* Further services by name; NULL for one that this version lacks. */
    const void *(*extension)(hl_system *system, const char *id);

    /* The round-off that H really has near y, which for a density that cancels, such as
     * exp(u) - 1 - u, is far more than its size tells. It comes from differences of H over
     * multiples of y that are `spacing` apart, and destroys y. */
    double (*energy_noise)(hl_system *system, double *y, double spacing);

    /* Fields differ in their units. An error of 1, as a tolerance means it, is one of scales[f] in
     * field f. `error_norm` is `max_norm` in those units. */
    const double *scales;
    double (*error_norm)(hl_system *system, const double *y);
    unsigned compared; /* bit f is set if the error of field f counts in the results */
};

#endif
