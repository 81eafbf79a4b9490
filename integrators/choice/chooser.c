#include "chooser.h"

#include <math.h>

/* A trial is made if so many times its work, and that of starting again, is left to do. The second
 * figure holds once a method has become notably dearer, as Adams does when it nears instability. */
#define REPAYMENT 15
#define URGENT_REPAYMENT 5
/* It lasts for at least this share of that work. */
#define TRIAL_SHARE 0.01
/* A cost counts as lower below this share of another. A trial goes on while its cost falls. */
#define CLEARLY_LOWER 0.85
/* A new round needs a change of the cost by the first factor, and of the total work by the second,
 * which bounds the share of all trials. */
#define NOTABLE_CHANGE 2
#define ROUND_SPACING 3

static void begin(au_chooser *chooser, size_t candidate, bool in_trial) {
    chooser->current = candidate;
    chooser->in_trial = in_trial;
    chooser->last_cost = INFINITY;
    chooser->work = chooser->time = 0;
}

static bool is_able(const au_chooser *chooser, size_t candidate) {
    return (chooser->able >> candidate & 1) != 0;
}

au_chooser au_chooser_for(unsigned able) {
    au_chooser chooser = {.able = able};
    size_t first = 0;
    while (!is_able(&chooser, first)) {
        first++;
    }
    begin(&chooser, first, true);
    return chooser;
}

/* The current one has the edge, since any other must start anew. */
static size_t cheapest(const au_chooser *chooser, double remaining) {
    size_t best = chooser->current;
    double least = CLEARLY_LOWER * chooser->costs[best] * remaining;
    for (size_t i = 0; i < AU_CANDIDATES; i++) {
        const double work = chooser->costs[i] * remaining + au_candidates[i].trial / 2;
        if (chooser->costs[i] > 0 && work < least) {
            best = i;
            least = work;
        }
    }
    return best;
}

static void continue_round(au_chooser *chooser, double remaining) {
    const size_t best = cheapest(chooser, remaining);
    const double repayment = chooser->dearer ? URGENT_REPAYMENT : REPAYMENT;
    for (size_t i = 0; i < AU_CANDIDATES; i++) {
        if (is_able(chooser, i) && chooser->costs[i] == 0 &&
            chooser->costs[best] * remaining >
                repayment * (au_candidates[i].trial + au_candidates[best].trial)) {
            begin(chooser, i, true);
            return;
        }
    }
    begin(chooser, best, false);
    chooser->next_round = ROUND_SPACING * chooser->total_work;
}

/* A long run can afford a longer look. */
static double trial_work(const au_chooser *chooser, double remaining) {
    double least = INFINITY;
    for (size_t i = 0; i < AU_CANDIDATES; i++) {
        least = chooser->costs[i] > 0 ? fmin(least, chooser->costs[i]) : least;
    }
    const double left = fmin(least, chooser->last_cost) * remaining;
    return fmax(au_candidates[chooser->current].trial, isfinite(least) ? TRIAL_SHARE * left : 0);
}

static void judge_trial(au_chooser *chooser, au_stretch stretch) {
    const double cost = stretch.work / stretch.time;
    const bool falls = cost < CLEARLY_LOWER * chooser->last_cost;
    const double least = fmin(cost, chooser->last_cost);
    chooser->last_cost = cost;
    if (!falls && chooser->work >= trial_work(chooser, stretch.remaining)) {
        chooser->costs[chooser->current] = least <= stretch.most_cost ? least : INFINITY;
        continue_round(chooser, stretch.remaining);
    }
}

static void judge_steady(au_chooser *chooser, au_stretch stretch) {
    const double cost = chooser->work / chooser->time;
    const double known = chooser->costs[chooser->current];
    chooser->dearer = cost > NOTABLE_CHANGE * known;
    if (cost > stretch.most_cost || chooser->dearer || NOTABLE_CHANGE * cost < known) {
        for (size_t i = 0; i < AU_CANDIDATES; i++) {
            chooser->costs[i] = 0;
        }
    }
    chooser->costs[chooser->current] = cost <= stretch.most_cost ? cost : INFINITY;
    continue_round(chooser, stretch.remaining);
}

void au_choose(au_chooser *chooser, au_stretch stretch) {
    chooser->work += stretch.work;
    chooser->time += stretch.time;
    chooser->total_work += stretch.work;
    if (chooser->in_trial) {
        judge_trial(chooser, stretch);
    } else if (chooser->total_work >= chooser->next_round) {
        judge_steady(chooser, stretch);
    }
}

bool au_give_up(au_chooser *chooser) {
    if (chooser->current == AU_SHBVM) {
        return false;
    }
    const double total_work = chooser->total_work;
    *chooser = au_chooser_for(chooser->able & ~(1U << chooser->current));
    chooser->total_work = total_work;
    return true;
}
