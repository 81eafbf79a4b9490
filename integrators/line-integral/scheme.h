/* The equations of one HBVM(k,s) step, and the arrays that they are solved in.
 *
 * The unknowns are z_j = h γ_j, the Legendre coefficients of h y' over the step. The path has the
 * coefficients η = y₀ e₀ + X z, its stages are Y_l = Σ η_j P_j(c_l), and the equations are
 *
 *     z_j = h L η_j + h J Bᵀ Σ b_l P_j(c_l) ∇V(B Y_l),    j < s.
 *
 * For a second-order system only p has unknowns, and η_q = q₀ e₀ + h X η_p. */
#ifndef LINE_INTEGRAL_SCHEME_H
#define LINE_INTEGRAL_SCHEME_H

#include "kernels.h"
#include "units.h"

#include <hamline/stages.h>

/* Private arrays are cut into tiles of this many modes, so that all that a kernel needs of a mode
 * lies together. A "plane" is the real or the imaginary part of a field. */
enum { LI_TILE = 16, LI_MAX_HISTORY = 4 };

typedef enum li_solver { LI_NEWTON, LI_BLENDED, LI_FIXED_POINT } li_solver;

typedef struct li_capacity {
    size_t s, k;
    li_solver solver;
    bool single;    /* iterate in single precision where that serves */
    size_t history; /* past steps kept for the predictor */
    bool halved;    /* a second-order system has unknowns for p alone */
} li_capacity;

struct li_scheme {
    hl_system *system;
    const hl_stages *stages;
    const li_kernels *kernels;
    li_capacity most;
    li_rules rules;
    size_t fields, inputs, tiles;
    size_t live; /* from this mode on there is only padding, which the sweeps skip */
    size_t first_unknown, unknown_planes; /* the planes that z has */
    /* The field that input i is, unchanged, or SIZE_MAX where B must be applied. */
    size_t plain_input[HL_MAX_FIELDS];
    double xi[LI_MAX_S + 2];
    double rho[LI_MAX_S + 1]; /* for the blended iteration */

    size_t s, k;
    size_t widest; /* no z holds anything beyond this many coefficients */
    double h;
    double *start, *low; /* y₀, and what its rounding left over */
    double unit;         /* a power of two: floats count in it, and so do squares */
    double orientation;  /* -1 if the stages are held as their mirror images in x, or else 1 */
    li_units units;
    double *forcing; /* a state that is added to the equation of z₀, or NULL */
    double *z;       /* [tile][j][plane][LI_TILE] */
    double *z_low;   /* laid out like z: what the rounding of its end terms left over */
    double *past[LI_MAX_HISTORY]; /* z of earlier steps, the latest first */

    /* [tile][matrix][entry][LI_TILE]: the Jacobian, then the solver's inverses. An entry is one
     * plane, or two if the Jacobian is complex. */
    double *factors;
    float *factors_single;
    bool is_complex, is_hollow;
    size_t matrix_planes, matrices;
    size_t factored_s;
    double factored_h;

    double *stage_values;
    float *stage_values_single;
    size_t stride; /* between stages */
    hl_hessians hessians;
    double *squares; /* [tile][...]: what a kernel summed */
};

/* So that there is no energy to conserve. */
static inline bool li_is_forced(const hl_traits *traits) {
    return traits->driven || traits->damped;
}

size_t li_scheme_memory(const hl_traits *traits, const li_capacity *most);
/* Collective. After a failure too, free the scheme. */
hl_status li_scheme_init(li_scheme *scheme, hl_system *system, const li_capacity *most,
                         const double *y, hl_error *error);
void li_scheme_free(li_scheme *scheme);

static inline size_t li_z_offset(const li_scheme *scheme, size_t tile) {
    return tile * scheme->most.s * scheme->unknown_planes * LI_TILE;
}

static inline size_t li_live_before(const li_scheme *scheme, size_t tile) {
    return tile * LI_TILE < scheme->live ? tile * LI_TILE : scheme->live;
}

static inline size_t li_z_length(const li_scheme *scheme) {
    return li_z_offset(scheme, scheme->tiles);
}

/* The end of a step depends on z₀ alone, or on z₀ and z₁ where z is halved: one state in all. */
static inline size_t li_end_terms(const li_scheme *scheme) {
    return scheme->most.halved ? 2 : 1;
}

static inline size_t li_z_low_offset(const li_scheme *scheme, size_t tile) {
    return tile * 2 * scheme->fields * LI_TILE;
}

static inline size_t li_matrix_offset(const li_scheme *scheme, size_t tile, size_t matrix) {
    return (tile * scheme->matrices + matrix) * scheme->matrix_planes * LI_TILE;
}

/* Collective: zeroed states, or NULL on all ranks. */
double *li_allocate_states(hl_system *system, size_t count);
/* Sets coefficients `from` to `to` - 1 of z, or of a past z, to zero. */
void li_clear(const li_scheme *scheme, double *z, size_t from, size_t to);
/* Readies the solver for this step and these sizes. */
void li_configure(li_scheme *scheme, double h, size_t s, size_t k);
/* totals[i] = the square root of the sum over all tiles and ranks of their square number i. */
void li_norms(const li_scheme *scheme, size_t count, double *totals);

#endif
