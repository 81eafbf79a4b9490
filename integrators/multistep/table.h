/* A polynomial through past values of N, as backward differences D_j = ∇^j N at steps of h, and its
 * exact integral: y(h) = exp(hL) y + Σ W_j D_j. */
#ifndef MULTISTEP_TABLE_H
#define MULTISTEP_TABLE_H

#include "weights.h"

/* The differences of a few modes lie together, so that a pass reads one stream. Only the fields on
 * which N acts are held, in the room of `room` states. */
typedef struct ms_table {
    hl_system *system;
    double *values;
    size_t room, count;
} ms_table;

/* The first half of a step, in one pass. */
typedef struct ms_prediction {
    const ms_weights *exponential, *weights;
    const double *newest; /* is pushed first unless NULL; the count must include it already */
    size_t used;          /* differences that enter */
    const double *y;
    double *before;    /* gets y, unless NULL */
    double *predicted; /* y one step on */
    double *base;      /* gets the corrected y less W_used N, unless NULL; it may be y */
} ms_prediction;

void ms_predict(const ms_table *table, const ms_prediction *prediction);
/* The count must include it already. */
void ms_push(const ms_table *table, const double *newest);
/* The same polynomial one step on. */
void ms_move_on(const ms_table *table);
/* The same polynomial from `offset` steps on, at steps of `ratio` h. `to` may be `from`. */
void ms_resample(const ms_table *from, double offset, double ratio, ms_table *to);
/* The state Σ shares[j] D_j. */
void ms_combine(const ms_table *table, const double *shares, double *out);

/* out = base + factor w_j x, where `base` may be NULL and `out` may be either input. */
typedef struct ms_product {
    const ms_weights *weights;
    size_t j;
    double factor;
    const double *x, *base;
    double *out;
    double *change; /* gets what `out` gains, unless NULL */
} ms_product;

void ms_multiply(hl_system *system, const ms_product *product);

#endif
