/* Which method takes the next stretch of a run, from counted work alone.
 *
 * In a round each candidate carries the run on until its cost is known, unless too little work is
 * left to repay its trial. The cheapest then goes on, until its cost has changed so much that
 * another round is due. */
#ifndef CHOICE_CHOOSER_H
#define CHOICE_CHOOSER_H

#include "candidates.h"

/* Plain numbers, so that a checkpoint can copy them. Costs are work per unit of time. */
typedef struct au_chooser {
    unsigned able; /* one bit for each candidate */
    size_t current;
    bool in_trial;
    bool dearer;                 /* this round began with a notable rise of the cost */
    double costs[AU_CANDIDATES]; /* as found in this round; 0 before the trial */
    double last_cost;            /* of the last stretch */
    double work, time;           /* since the trial or the last comparison began */
    double total_work;
    double next_round; /* the total work before which none begins */
} au_chooser;

typedef struct au_stretch {
    double work, time;
    double remaining; /* time */
    double most_cost; /* at which the method's round-off would reach the tolerance */
} au_stretch;

/* Begins with the first that is able, unless `current` is then set to another. */
au_chooser au_chooser_for(unsigned able);
/* Takes note of a stretch by the current method, and sets the next. */
void au_choose(au_chooser *chooser, au_stretch stretch);
/* Drops the current method for good. False if it is the last. */
bool au_give_up(au_chooser *chooser);

#endif
