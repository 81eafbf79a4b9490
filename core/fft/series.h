/* The series along one axis, and its sum at the grid's points.
 *
 * Between walls the n points are the centres of cells, and the series is that of the function's
 * mirror images: Σ c exp(iπ j' x/L) over ±j', where j' = slot, or slot + 1/2 between unlike walls.
 * Every other point of the doubled interval is the image of one of the n, so one transform of size
 * n sums it (Makhoul, A fast cosine transform in one and two dimensions, 1980). */
#ifndef HL_FFT_SERIES_H
#define HL_FFT_SERIES_H

#include "base/memory.h"
#include "fft/fft.h"

#include <hamline/plugin.h>

typedef struct hl_series_kind {
    size_t points;
    hl_boundary ends[2];
} hl_series_kind;

static inline bool hl_kind_has_walls(const hl_series_kind *kind) {
    return kind->ends[0] != HL_PERIODIC;
}

static inline bool hl_kind_is_unlike(const hl_series_kind *kind) {
    return kind->ends[0] != kind->ends[1];
}

/* Whether a function changes sign in the wall at one end. An `odd` one is a field's derivative. */
static inline bool hl_kind_flips(const hl_series_kind *kind, size_t end, bool odd) {
    return hl_kind_has_walls(kind) && (kind->ends[end] == HL_DIRICHLET) != odd;
}

/* The point of which point m of the transform is the image. */
static inline size_t hl_kind_point(const hl_series_kind *kind, size_t m) {
    const size_t n = kind->points;
    return !hl_kind_has_walls(kind) ? m : 2 * m < n ? 2 * m : 2 * (n - m) - 1;
}

/* An axis of a 2D or 3D grid: complex lines, HL_FFT_WIDTH at a time. Between walls entry j is the
 * factor of 2 cos or 2 sin, or of the constant 1, so that real lines stay real. */
typedef struct hl_fft_axis {
    hl_series_kind kind;
    hl_fft fft;
    /* Between walls, by `odd`. Folding mixes each slot with its partner, by 2 n factors for each
     * direction; turning comes between the transform and the points. */
    hl_factors fold[2][2], turn[2];
} hl_fft_axis;

/* Free it after a failure too. */
bool hl_fft_axis_init(hl_fft_axis *axis, const hl_series_kind *kind);
void hl_fft_axis_free(hl_fft_axis *axis);
/* The point whose value stands in this place. */
size_t hl_fft_axis_point(const hl_fft_axis *axis, size_t place);
/* There and back multiplies by n. */
void hl_fft_axis_run(const hl_fft_axis *axis, hl_direction direction, bool odd,
                     const hl_lines *lines);
void hl_fft_axis_run_single(const hl_fft_axis *axis, hl_direction direction, bool odd,
                            const hl_lines_single *lines);

/* A 1D grid: one real line. Its even and odd points are the two parts of a complex line of half the
 * length, which is cut into HL_FFT_WIDTH lines. */
typedef struct hl_fft_line {
    hl_series_kind kind;
    size_t first, count; /* the slots that hold coefficients */
    size_t length;       /* of the complex line: n / 2, or n if that is odd */
    hl_fft fft;
    hl_factors own, mirror; /* of each coefficient and of its conjugate, in the complex line */
    hl_factors across;      /* the twiddle factors of the last pass, which joins the lines */
    hl_factors turn, signs; /* between walls, by place in the complex line */
} hl_fft_line;

/* Free it after a failure too. */
bool hl_fft_line_init(hl_fft_line *line, const hl_series_kind *kind, size_t first, size_t count);
void hl_fft_line_free(hl_fft_line *line);
size_t hl_fft_line_point(const hl_fft_line *line, size_t place);
/* The numbers that `values` and `scratch` must each have room for. */
static inline size_t hl_fft_line_room(size_t points) {
    return (points % 2 == 0 ? 2 : 4) * (points + 32);
}
/* From the complex line's real parts to its imaginary ones. One more entry stands for its first. */
static inline size_t hl_fft_line_plane(const hl_fft_line *line) {
    return hl_round_up(line->length + 1, 2 * HL_FFT_WIDTH);
}
/* From the coefficients re + i im to the complex line z, and the adjoint. */
void hl_line_fold(const hl_fft_line *line, bool odd, const double *re, const double *im, double *z);
void hl_line_unfold(const hl_fft_line *line, bool odd, double *z, bool add, double *re, double *im);
void hl_line_fold_single(const hl_fft_line *line, bool odd, const float *re, const float *im,
                         float *z);
void hl_line_unfold_single(const hl_fft_line *line, bool odd, float *z, bool add, float *re,
                           float *im);
/* From the coefficients re + i im to the values, and back, which destroys the values and adds to
 * the coefficients if asked to. Any number of threads may call at once. */
void hl_line_to_grid(const hl_fft_line *line, bool odd, const double *re, const double *im,
                     double *scratch, double *values);
void hl_line_to_modes(const hl_fft_line *line, bool odd, double *values, double *scratch, bool add,
                      double *re, double *im);
void hl_line_to_grid_single(const hl_fft_line *line, bool odd, const float *re, const float *im,
                            float *scratch, float *values);
void hl_line_to_modes_single(const hl_fft_line *line, bool odd, float *values, float *scratch,
                             bool add, float *re, float *im);

#endif
