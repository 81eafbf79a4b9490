/* The factors of a series' transform. */
#include "fft/series.h"

#include <complex.h>

/* exp(iπ j' x/L) at the first point, half a cell from the wall. */
static long double complex first_phase(const hl_series_kind *kind, size_t slot) {
    return hl_kind_has_walls(kind) ? hl_root(2 * slot + hl_kind_is_unlike(kind), 8 * kind->points)
                                   : 1;
}

/* What the half in j' = slot + 1/2 adds at point m of a transform of size n. */
static long double complex half_phase(const hl_series_kind *kind, size_t m, size_t n) {
    return hl_kind_is_unlike(kind) ? hl_root(m, 2 * n) : 1;
}

static void set_wall_factors(const hl_fft_axis *axis, bool odd) {
    const hl_series_kind *kind = &axis->kind;
    const size_t n = kind->points;
    const long double complex basis = hl_kind_flips(kind, 0, odd) ? -I : 1;
    for (size_t slot = 0; slot < n; slot++) {
        const size_t partner = (n - slot - hl_kind_is_unlike(kind)) % n;
        const long double complex own = basis * first_phase(kind, slot);
        const bool constant = slot == 0 && !hl_kind_is_unlike(kind);
        const hl_factors *fold = axis->fold[odd];
        hl_factors_set(&fold[HL_TO_GRID], slot, constant ? creall(own) : own);
        hl_factors_set(&fold[HL_TO_GRID], n + slot,
                       constant ? 0 : conjl(basis * first_phase(kind, partner)));
        hl_factors_set(&fold[HL_TO_MODES], slot, conjl(own) / 2);
        hl_factors_set(&fold[HL_TO_MODES], n + slot, own / 2);
        const size_t m = hl_fft_order(&axis->fft, slot);
        const int sign = 2 * m >= n && hl_kind_flips(kind, 1, odd) ? -1 : 1;
        hl_factors_set(&axis->turn[odd], slot, sign * half_phase(kind, m, n));
    }
}

bool hl_fft_axis_init(hl_fft_axis *axis, const hl_series_kind *kind) {
    const size_t n = kind->points;
    *axis = (hl_fft_axis){.kind = *kind};
    bool made = hl_fft_init(&axis->fft, n, false);
    for (size_t odd = 0; made && odd < 2 && hl_kind_has_walls(kind); odd++) {
        made = hl_factors_init(&axis->fold[odd][HL_TO_GRID], 2 * n) &&
               hl_factors_init(&axis->fold[odd][HL_TO_MODES], 2 * n) &&
               hl_factors_init(&axis->turn[odd], n);
        if (made) {
            set_wall_factors(axis, odd != 0);
        }
    }
    return made;
}

void hl_fft_axis_free(hl_fft_axis *axis) {
    hl_fft_free(&axis->fft);
    for (size_t odd = 0; odd < 2; odd++) {
        hl_factors_free(&axis->fold[odd][HL_TO_GRID]);
        hl_factors_free(&axis->fold[odd][HL_TO_MODES]);
        hl_factors_free(&axis->turn[odd]);
    }
}

size_t hl_fft_axis_point(const hl_fft_axis *axis, size_t place) {
    return hl_kind_point(&axis->kind, hl_fft_order(&axis->fft, place));
}

/* The entry of the complex line that stands in this place. */
static size_t entry_at(const hl_fft_line *line, size_t place) {
    const size_t rows = line->fft.n;
    return hl_fft_order(&line->fft, place % rows) + place / rows * rows;
}

/* The point of the transform in this place of the values: real parts, then imaginary ones. */
static size_t image_at(const hl_fft_line *line, size_t place) {
    const size_t entry = entry_at(line, place % line->length);
    return line->length == line->kind.points ? entry : 2 * entry + place / line->length;
}

size_t hl_fft_line_point(const hl_fft_line *line, size_t place) {
    return hl_kind_point(&line->kind, image_at(line, place));
}

/* With z_p = u_2p + i u_(2p+1), a wave exp(2πi j' m/n) in u is 1 + i exp(2πi j'/n) times that wave
 * in z. The constant is its own conjugate, and would count twice. */
static void set_coefficient_factors(const hl_fft_line *line) {
    const hl_series_kind *kind = &line->kind;
    for (size_t i = 0; i < line->count; i++) {
        const size_t twice_j = 2 * (line->first + i) + hl_kind_is_unlike(kind);
        const long double complex step =
            line->length == kind->points ? 0 : hl_root(twice_j, 2 * kind->points);
        const long double complex phase = twice_j == 0 ? 0.5 : first_phase(kind, line->first + i);
        hl_factors_set(&line->own, i, phase * (1 + I * step));
        hl_factors_set(&line->mirror, i, conjl(phase) * (1 + I * conjl(step)));
    }
}

static void set_place_factors(const hl_fft_line *line) {
    const size_t n = line->kind.points;
    for (size_t place = 0; place < line->across.count; place++) {
        const size_t row = hl_fft_order(&line->fft, place % line->fft.n);
        hl_factors_set(&line->across, place, hl_root(place / line->fft.n * row, line->length));
    }
    for (size_t place = 0; place < line->turn.count; place++) {
        hl_factors_set(&line->turn, place,
                       half_phase(&line->kind, entry_at(line, place), line->length));
    }
    for (size_t place = 0; place < line->signs.count; place++) {
        hl_factors_set(&line->signs, place, 2 * image_at(line, place) < n ? 1 : -1);
    }
}

bool hl_fft_line_init(hl_fft_line *line, const hl_series_kind *kind, size_t first, size_t count) {
    const size_t n = kind->points;
    const size_t length = n % 2 == 0 ? n / 2 : n;
    const size_t rows = length / HL_FFT_WIDTH;
    const bool cut = length % HL_FFT_WIDTH == 0 && rows >= HL_FFT_WIDTH && hl_fft_has_passes(rows);
    const size_t padded = hl_round_up(count, HL_FFT_WIDTH);
    *line = (hl_fft_line){*kind, first, count, .length = length};
    const bool made = hl_fft_init(&line->fft, cut ? rows : length, !cut) &&
                      hl_factors_init(&line->own, padded) &&
                      hl_factors_init(&line->mirror, padded) &&
                      hl_factors_init(&line->across, cut ? length : 0) &&
                      hl_factors_init(&line->turn, hl_kind_is_unlike(kind) ? length : 0) &&
                      hl_factors_init(&line->signs, hl_kind_has_walls(kind) ? n : 0);
    if (made) {
        set_coefficient_factors(line);
        set_place_factors(line);
    }
    return made;
}

void hl_fft_line_free(hl_fft_line *line) {
    hl_fft_free(&line->fft);
    hl_factors_free(&line->own);
    hl_factors_free(&line->mirror);
    hl_factors_free(&line->across);
    hl_factors_free(&line->turn);
    hl_factors_free(&line->signs);
}
