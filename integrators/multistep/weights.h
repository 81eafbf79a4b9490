/* The operators of an Adams step, in the order in which a pass over the modes reads them:
 * exp(hL), or W_j = h ∫ exp((1 - s) hL) C(s + j - 1, j) ds over [0, 1] for j = 0, 1, ... */
#ifndef MULTISTEP_WEIGHTS_H
#define MULTISTEP_WEIGHTS_H

#include "../explicit/lanes.h"
#include "symbol.h"

enum { MS_MAX_ORDER = 12, MS_MOST_WEIGHTS = MS_MAX_ORDER + 1 };

/* A part of an entry: `sign` times one of the arrays. */
typedef struct ms_term {
    size_t row, array;
    bool imaginary;
    double sign;
} ms_term;

typedef struct ms_column {
    size_t count;
    ms_term terms[2 * HL_MAX_FIELDS];
} ms_column;

/* Zeroed at first. Release `memory` with free(). */
typedef struct ms_weights {
    double h;
    size_t count, arrays; /* operators, and the arrays of each */
    ms_column columns[HL_MAX_FIELDS];
    double *values, *memory;
    size_t room;
} ms_weights;

/* Array 0 of operator j, for the EX_LANES modes from `mode` on. The other arrays follow. */
static inline const double *ms_values(const ms_weights *w, size_t j, size_t mode) {
    return w->values + (mode * w->count + j * EX_LANES) * w->arrays;
}

/* The fields on which N acts. */
static inline unsigned ms_forced(const hl_traits *traits) {
    return ex_is_forced(traits) ? (1U << traits->fields) - 1 : traits->forces;
}

/* Both are collective. The symbol stands for L, and is L itself unless the pattern rotates. */
hl_status ms_make_exponential(ms_weights *w, hl_system *system, const ms_symbol *symbol, double h,
                              hl_error *error);
/* Without the columns of fields on which N does not act. */
hl_status ms_make_weights(ms_weights *w, hl_system *system, const ms_symbol *symbol, double h,
                          size_t count, hl_error *error);

#endif
