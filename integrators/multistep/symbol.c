#include "symbol.h"

/* False if the term has no place in the pattern. */
static bool place(ms_pattern *p, const hl_term *t) {
    if (t->row == t->column) {
        p->parts[t->row][MS_DIAGONAL] = t->values;
        return t->imaginary;
    }
    const bool free = p->partners[t->row] == t->row && p->partners[t->column] == t->column;
    if (t->imaginary || !(free || p->partners[t->row] == t->column)) {
        return false;
    }
    p->partners[t->row] = t->column;
    p->partners[t->column] = t->row;
    p->parts[t->row][MS_ACROSS] = t->values;
    return true;
}

HL_KERNEL static void examine_pair(ms_pattern *p, size_t modes, size_t row) {
    const ms_symbol linear = {p, .linear = 1};
    int64_t unfit = 0;
    int64_t unlike = 0;
    for (size_t first = 0; first < modes; first += HL_MODE_BLOCK) {
        double of[4][HL_MODE_BLOCK];
        for (size_t i = 0; i < 4; i++) {
            ms_entries(&linear, modes, i < 2 ? row : p->partners[row], i % 2, first, of[i]);
        }
        for (size_t m = 0; m < HL_MODE_BLOCK; m++) {
            unfit += !(of[MS_ACROSS][m] * of[2 + MS_ACROSS][m] <= 0);
            unfit += of[MS_DIAGONAL][m] != of[2 + MS_DIAGONAL][m];
            unlike += of[MS_ACROSS][m] != -of[2 + MS_ACROSS][m];
        }
    }
    p->simple &= unfit == 0 && (unlike == 0 || !ms_has_diagonal(&linear, row));
    p->rotates &= unlike == 0;
}

ms_pattern ms_pattern_of(hl_system *system) {
    const hl_operator *linear = system->linear;
    ms_pattern p = {.simple = true, .rotates = true};
    for (size_t row = 0; row < linear->rows; row++) {
        p.partners[row] = row;
    }
    for (size_t i = 0; i < linear->count; i++) {
        p.simple &= place(&p, &linear->terms[i]);
    }
    double partners[HL_MAX_FIELDS + 2] = {0};
    for (size_t row = 0; row < linear->rows; row++) {
        if (p.partners[row] > row) {
            examine_pair(&p, system->modes, row);
        }
        partners[row] = p.partners[row] != row;
    }
    /* A rank may hold only modes at which a coupling vanishes. */
    double ranks = 1;
    system->sum(system, &ranks, 1);
    partners[HL_MAX_FIELDS] = !p.simple;
    partners[HL_MAX_FIELDS + 1] = !p.rotates;
    system->sum(system, partners, HL_MAX_FIELDS + 2);
    p.simple = partners[HL_MAX_FIELDS] == 0;
    p.rotates = p.simple && partners[HL_MAX_FIELDS + 1] == 0;
    for (size_t row = 0; row < linear->rows; row++) {
        p.rotates &= partners[row] == 0 || partners[row] == ranks;
    }
    return p;
}

bool ms_has_diagonal(const ms_symbol *symbol, size_t row) {
    const ms_pattern *p = symbol->pattern;
    bool has = symbol->linear != 0 && p->parts[row][MS_DIAGONAL] != NULL;
    for (size_t i = 0; i < p->generator_count; i++) {
        has |= symbol->factors[i] != 0 && p->on_diagonal[i];
    }
    return has;
}

HL_KERNEL void ms_entries(const ms_symbol *symbol, size_t modes, size_t row, size_t part,
                          size_t first, double *restrict out) {
    static const double zeros[HL_MODE_BLOCK];
    const ms_pattern *p = symbol->pattern;
    const double *own = p->parts[row][part] == NULL ? zeros : p->parts[row][part] + first;
    for (size_t m = 0; m < HL_MODE_BLOCK; m++) {
        out[m] = symbol->linear * own[m];
    }
    for (size_t i = 0; i < p->generator_count; i++) {
        const double *generator = p->generators[i] + (2 * row + part) * modes + first;
        for (size_t m = 0; symbol->factors[i] != 0 && m < HL_MODE_BLOCK; m++) {
            out[m] += symbol->factors[i] * generator[m];
        }
    }
}
