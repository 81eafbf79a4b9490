/* The transforms again, for floats. */
#define HL_SINGLE
#include "fft/axis.c"   // NOLINT(bugprone-suspicious-include)
#include "fft/fold.c"   // NOLINT(bugprone-suspicious-include)
#include "fft/line.c"   // NOLINT(bugprone-suspicious-include)
#include "fft/passes.c" // NOLINT(bugprone-suspicious-include)
