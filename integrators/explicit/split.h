/* Symmetric splitting: the exact flows of y' = L y and of y' = N(y) in turn. */
#ifndef EXPLICIT_SPLIT_H
#define EXPLICIT_SPLIT_H

#include "workspace.h"

enum { EX_MOST_FLOWS = 14 };

/* A step is linear, nonlinear, linear, ..., linear. Its fractions read the same backwards and each
 * kind sums to 1, so all follow from those before the middle three. */
typedef struct ex_scheme {
    size_t flows; /* nonlinear ones */
    double fractions[EX_MOST_FLOWS - 1];
} ex_scheme;

extern const ex_scheme ex_strang, ex_srkn6, ex_s10, ex_srkn14;

/* With driving or damping the flow of N is not the one that an equation knows. */
static inline bool ex_can_split(const hl_traits *traits) {
    return traits->has_flow && !ex_is_forced(traits);
}

/* One state, the first, and the scheme's exponentials. */
ex_needs ex_split_needs(const ex_scheme *s);
/* One step of `multiple` times the workspace's h. */
void ex_split(ex_workspace *work, const ex_scheme *s, size_t multiple, double *y);

#endif
