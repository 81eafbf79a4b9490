#include "vector.h"

const li_kernels FOR_ISA(li_kernels) = {
    .expand = FOR_ISA(li_expand),
    .expand_single = FOR_ISA(li_expand_single),
    .correct = FOR_ISA(li_correct),
    .correct_single = FOR_ISA(li_correct_single),
    .factor = FOR_ISA(li_factor),
    .predict = FOR_ISA(li_predict),
    .measure = FOR_ISA(li_measure),
    .finish = FOR_ISA(li_finish),
};
