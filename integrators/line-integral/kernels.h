/* The loops over tiles. Their sources are compiled once per instruction set. */
#ifndef LINE_INTEGRAL_KERNELS_H
#define LINE_INTEGRAL_KERNELS_H

#include "rule.h"

#include <hamline/system.h>

typedef struct li_scheme li_scheme;

typedef enum li_output {
    LI_NO_STAGES,
    LI_STAGES,       /* B Y, in the precision of the kernel */
    LI_STAGE_CHANGES /* what the correction adds to B Y, as floats */
} li_output;

/* One sweep over the modes. */
typedef struct li_pass {
    const li_scheme *scheme;
    const li_rule *from; /* the nodes at which the stages hold ∇V */
    size_t s;            /* coefficients to correct */
    /* The stages hold the Hessian's product with the last change. With the linear part solved
     * exactly, that is the whole residual. */
    bool linearised;
    li_output output;
    const li_rule *to;
    size_t s_out; /* coefficients to expand, at least s */
} li_pass;

typedef struct li_ending {
    const li_scheme *scheme;
    bool final; /* keep the rounding of y for the next step */
    double *y;
} li_ending;

enum { LI_CHANGE, LI_SIZE, LI_CORRECTION_SQUARES }; /* of the correction, and of z */

typedef struct li_kernels {
    /* On an li_pass. */
    hl_loop_body *expand, *expand_single;   /* z to stages */
    hl_loop_body *correct, *correct_single; /* stages to a better z, and on to new stages */
    /* On the li_scheme. */
    hl_loop_body *factor;  /* the solver's inverses for h and s */
    hl_loop_body *predict; /* z from the past ones */
    hl_loop_body *measure; /* the squares of z_0, ..., z_(s-1), and of the last one's effect */
    /* On an li_ending. */
    hl_loop_body *finish; /* z to the end of the step */
} li_kernels;

/* The fastest that this processor runs. */
const li_kernels *li_best_kernels(void);

#endif
