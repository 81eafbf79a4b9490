/* The linear part of most equations has, in each row, an imaginary entry on the diagonal and at
 * most a real one that leads to a partner. So have the generators of translations and of phases. */
#ifndef MULTISTEP_SYMBOL_H
#define MULTISTEP_SYMBOL_H

#include "../explicit/workspace.h"

enum { MS_MOST_GENERATORS = 8 };
enum { MS_ACROSS, MS_DIAGONAL };

typedef struct ms_pattern {
    bool simple;  /* L has that form, and does not grow */
    bool rotates; /* moreover the entries between partners are opposite, on all ranks */
    size_t partners[HL_MAX_FIELDS];        /* a field without one is its own */
    const double *parts[HL_MAX_FIELDS][2]; /* of L's rows; NULL for zeros */
    /* Each generator is a state, with the two entries of each row as its real and imaginary part.
     * Of two partners only the first counts. */
    size_t generator_count;
    const double *generators[MS_MOST_GENERATORS];
    bool on_diagonal[MS_MOST_GENERATORS];
} ms_pattern;

/* linear L + Σ factors[i] generators[i] */
typedef struct ms_symbol {
    const ms_pattern *pattern;
    double linear, factors[MS_MOST_GENERATORS];
} ms_symbol;

/* Collective. It has no generators yet. */
ms_pattern ms_pattern_of(hl_system *system);
bool ms_has_diagonal(const ms_symbol *symbol, size_t row);
/* One entry of a row, for the block of modes from `first` on. */
void ms_entries(const ms_symbol *symbol, size_t modes, size_t row, size_t part, size_t first,
                double *out);

#endif
