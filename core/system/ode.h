/* Equation + space = a Hamiltonian ODE, which integrators see as an hl_system. */
#ifndef HL_SYSTEM_ODE_H
#define HL_SYSTEM_ODE_H

#include "pde/model.h"
#include "space/space.h"

typedef struct hl_ode hl_ode;

/* `pde` and `space` must outlive the result. A symbol that is not finite, is not Hermitian or skew
 * as it should be, or makes real fields complex, is HL_BAD_INPUT. */
hl_status hl_ode_create(const hl_pde *pde, hl_space *space, hl_ode **ode, hl_error *error);
void hl_ode_free(hl_ode *ode);

/* Field f of a state y is y + 2 * f * space->modes. */
hl_system *hl_ode_system(hl_ode *ode);
/* Single-stage evaluations of the nonlinear term so far. */
uint64_t hl_ode_evaluations(const hl_ode *ode);

/* The traits of the ODE on `shape`, and the bytes that it and its space take, for each of `ranks`
 * processes. Nothing large is allocated: the structure is read off the lowest modes. */
hl_status hl_ode_traits(const hl_pde *pde, const hl_shape *shape, size_t ranks, hl_traits *traits,
                        hl_error *error);
double hl_ode_memory(const hl_pde *pde, const hl_shape *shape, size_t ranks, size_t threads);

/* Zeroes the modes that the equation excludes; returns the share of y's L² norm that they held. */
double hl_ode_constrain(hl_ode *ode, double *y);

/* The `scales` and `compared` of hl_system. At first all fields count, with a scale of 1. */
void hl_ode_set_scales(hl_ode *ode, const double *scales, unsigned compared);
/* Sets the clock of a driven or damped state, and does nothing to any other. */
void hl_ode_set_time(const hl_ode *ode, double *y, double t);
/* What that clock shows; NaN if there is none. */
double hl_ode_time(const hl_ode *ode, const double *y);

/* Whether ∇V at y, next to a wall, differs from its mirror image, so that the series converges only
 * as a power of the modes. `why` then gets a sentence. Collective. */
bool hl_ode_wall_asymmetry(hl_ode *ode, const double *y, hl_error *why);

/* ∂²V/∂(field f)² at y, on this rank's grid; 0 if the field itself is no input. Collective. */
void hl_ode_local_curvature(hl_ode *ode, const double *y, size_t f, double *values);

/* The share of ∇V at y that lies beyond the modes, in the maximum norm over the grid. A grid of
 * 2N + 1 points shows none. */
double hl_ode_spill(hl_ode *ode, const double *y);

/* The invariants that hold on this problem, "energy" first. A driven or damped problem has
 * "energy_balance" before that. */
size_t hl_ode_invariant_count(const hl_ode *ode);
const char *hl_ode_invariant_name(const hl_ode *ode, size_t i);
/* Their values at y. Unless NULL, `sizes` gets the sum of the magnitudes of each one's terms:
 * round-off in a value is about DBL_EPSILON times that. */
void hl_ode_invariants(hl_ode *ode, const double *y, double *values, double *sizes);
/* The round-off that the first `count` really have, as hl_system's `energy_noise`. Destroys y. */
void hl_ode_noise(hl_ode *ode, double *y, double spacing, size_t count, double *noise);

#endif
