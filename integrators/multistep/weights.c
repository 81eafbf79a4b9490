/* For a simple symbol all φ-functions come from one sine and cosine, through Stumpff's functions:
 *
 *     φ_k(iθ) = c_k(θ) + iθ c_(k+1)(θ),    c_k(θ) = Σ (-θ²)^j / (k + 2j)!
 *
 * So a new step size costs about as much as a step. Any other L goes through system->phi. */
#include "weights.h"

#include <math.h>
#include <string.h>

/* glibc has vector versions of these, but declares them only under -ffast-math. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
__attribute__((simd("notinbranch"))) double sin(double), cos(double);
#endif

enum { BLOCK = HL_MODE_BLOCK, VECTORS = BLOCK / EX_LANES, ORDERS = MS_MOST_WEIGHTS + 1 };
enum { HIGHEST_SERVED = 12 }; /* by system->phi */

typedef struct blocks {
    _Alignas(64) double of[ORDERS + 1][BLOCK];
} blocks;

/* Two partners, or a field alone. */
typedef struct group {
    size_t row, first_array;
    bool drifts;                    /* it is a pair with a diagonal, so it has two frequencies */
    size_t across_count, across[2]; /* the rows of a pair whose entries get an array */
} group;

/* Operator j is Σ factors[j][k] φ_k(hL), over k from `lowest` to lowest + j. */
typedef struct recipe {
    ms_weights *w;
    hl_system *system;
    const ms_symbol *symbol;
    unsigned columns;
    size_t lowest;
    double factors[MS_MOST_WEIGHTS][ORDERS];
    size_t group_count;
    group groups[HL_MAX_FIELDS];
} recipe;

/* Vector sines are off by up to 4 ulp, and whatever cos² + sin² misses adds up over the steps. */
static inline __attribute__((always_inline)) void start_stumpff(const double *theta, blocks *c) {
    for (size_t m = 0; m < BLOCK; m++) {
        c->of[0][m] = cos(theta[m]);
    }
    for (size_t m = 0; m < BLOCK; m++) {
        const double sine = sin(theta[m]);
        const double excess = fma(sine, sine, fma(c->of[0][m], c->of[0][m], -1)) / 2;
        c->of[0][m] -= excess * c->of[0][m];
        c->of[1][m] = theta[m] == 0 ? 1 : (sine - excess * sine) / theta[m];
    }
}

/* c_0 to c_top. The recurrence c_k = 1/k! - θ² c_(k+2) is stable upwards for |θ| ≥ k. For less it
 * is followed down from far above, which sums the series. */
HL_KERNEL static void stumpff(size_t top, const double *restrict theta, blocks *restrict c) {
    enum { SERIES_START = 3 * ORDERS + 20 };
    double inverse[SERIES_START + 1] = {1}; /* of the factorials */
    const size_t start = top < 2 ? 0 : 3 * top + 20;
    for (size_t k = 1; k <= start; k++) {
        inverse[k] = inverse[k - 1] * (1 / (double)k);
    }
    start_stumpff(theta, c);
    double square[BLOCK];
    double per_square[BLOCK];
    double series[2][BLOCK] = {0};
    for (size_t m = 0; m < BLOCK; m++) {
        square[m] = fabs(theta[m]) < ORDERS ? theta[m] * theta[m] : ORDERS * ORDERS;
        per_square[m] = 1 / (fabs(theta[m]) < 1 ? 1 : theta[m] * theta[m]);
    }
    for (size_t k = 2; k <= top; k++) {
        for (size_t m = 0; m < BLOCK; m++) {
            c->of[k][m] = (inverse[k - 2] - c->of[k - 2][m]) * per_square[m];
        }
    }
    for (size_t k = start; k >= 2; k--) {
        double *sum = series[k % 2];
        for (size_t m = 0; m < BLOCK; m++) {
            sum[m] = inverse[k] - square[m] * sum[m];
        }
        for (size_t m = 0; k <= top && m < BLOCK; m++) {
            c->of[k][m] = square[m] < (double)(k * k) ? sum[m] : c->of[k][m];
        }
    }
}

/* out_j = scale Σ factors[j][k] c_(k + shift). `scale` may be NULL. */
HL_KERNEL static void mix(const recipe *r, const blocks *c, size_t shift, const double *scale,
                          blocks *out) {
    for (size_t j = 0; j < r->w->count; j++) {
        ex_lanes sum[VECTORS] = {0};
        for (size_t k = r->lowest; k <= r->lowest + j; k++) {
            EX_UNROLLED for (size_t i = 0; i < VECTORS; i++) {
                sum[i] += r->factors[j][k] * EX_READ(c->of[k + shift], i);
            }
        }
        EX_UNROLLED for (size_t i = 0; i < VECTORS; i++) {
            if (scale != NULL) {
                sum[i] *= EX_READ(scale, i);
            }
            EX_AT(out->of[j], i) = sum[i];
        }
    }
}

/* The array gets share_a a + share_b b. */
HL_KERNEL static void store(const ms_weights *w, size_t array, size_t first, double share_a,
                            const blocks *a, double share_b, const blocks *b) {
    for (size_t i = 0; i < VECTORS; i++) {
        double *values = w->values + (first + i * EX_LANES) * w->count * w->arrays;
        for (size_t j = 0; j < w->count; j++) {
            EX_AT(values, j * w->arrays + array) =
                share_a * EX_READ(a->of[j], i) + share_b * EX_READ(b->of[j], i);
        }
    }
}

static void entries(const recipe *r, size_t row, size_t part, size_t first, double *out) {
    ms_entries(r->symbol, r->system->modes, row, part, first, out);
    for (size_t m = 0; m < BLOCK; m++) {
        out[m] *= r->w->h;
    }
}

/* The real and the imaginary parts of the operators at the eigenvalue iθ. */
static void at_eigenvalue(const recipe *r, const double *theta, blocks *parts) {
    blocks c;
    stumpff(r->lowest + r->w->count, theta, &c);
    mix(r, &c, 0, NULL, &parts[0]);
    mix(r, &c, 1, theta, &parts[1]);
}

static void fill_alone(const recipe *r, const group *g, size_t first) {
    double theta[BLOCK];
    blocks f[2];
    entries(r, g->row, MS_DIAGONAL, first, theta);
    at_eigenvalue(r, theta, f);
    store(r->w, g->first_array, first, 1, &f[0], 0, &f[0]);
    store(r->w, g->first_array + 1, first, 1, &f[1], 0, &f[1]);
}

/* With K² = -1, f(iμ + bK) = (f₊ + f₋)/2 + K (f₊ - f₋)/2i, where f± = f(i(μ ± b)). */
static void fill_drifting(const recipe *r, const group *g, size_t first) {
    double theta[2][BLOCK];
    blocks f[2][2];
    entries(r, g->row, MS_DIAGONAL, first, theta[0]);
    entries(r, g->row, MS_ACROSS, first, theta[1]);
    for (size_t m = 0; m < BLOCK; m++) {
        const double across = theta[1][m];
        theta[1][m] = theta[0][m] - across;
        theta[0][m] += across;
    }
    at_eigenvalue(r, theta[0], f[0]);
    at_eigenvalue(r, theta[1], f[1]);
    store(r->w, g->first_array, first, 0.5, &f[0][0], 0.5, &f[1][0]);
    store(r->w, g->first_array + 1, first, 0.5, &f[0][1], 0.5, &f[1][1]);
    store(r->w, g->first_array + 2, first, 0.5, &f[0][1], -0.5, &f[1][1]);
    store(r->w, g->first_array + 3, first, -0.5, &f[0][0], 0.5, &f[1][0]);
}

/* (hL)² = -θ², so φ_k(hL) = c_k(θ) + c_(k+1)(θ) hL. */
HL_KERNEL static void fill_pair(const recipe *r, const group *g, size_t first) {
    const ms_pattern *p = r->symbol->pattern;
    double across[2][BLOCK];
    double theta[BLOCK];
    entries(r, g->row, MS_ACROSS, first, across[0]);
    entries(r, p->rotates ? g->row : p->partners[g->row], MS_ACROSS, first, across[1]);
    for (size_t m = 0; m < BLOCK; m++) {
        theta[m] = p->rotates ? across[0][m] : sqrt(fabs(across[0][m] * across[1][m]));
    }
    blocks c;
    blocks f;
    stumpff(r->lowest + r->w->count, theta, &c);
    for (size_t i = 0; i <= g->across_count; i++) {
        mix(r, &c, i > 0, i > 0 ? across[g->across[i - 1] != g->row] : NULL, &f);
        store(r->w, g->first_array + i, first, 1, &f, 0, &f);
    }
}

static void fill_blocks(void *context, size_t begin, size_t end, size_t thread) {
    (void)thread;
    const recipe *r = context;
    for (size_t first = begin * BLOCK; first < end * BLOCK; first += BLOCK) {
        for (const group *g = r->groups; g < r->groups + r->group_count; g++) {
            const bool alone = r->symbol->pattern->partners[g->row] == g->row;
            (alone ? fill_alone : g->drifts ? fill_drifting : fill_pair)(r, g, first);
        }
    }
}

static bool has_column(const recipe *r, size_t column) {
    return (r->columns >> column & 1) != 0;
}

static void add_term(const recipe *r, size_t column, ms_term term) {
    ms_column *c = &r->w->columns[column];
    if (has_column(r, column)) {
        c->terms[c->count++] = term;
    }
}

/* An entry in the next array or, if it is complex, the next two. Its `twin` has the same values. */
static void add_entry(const recipe *r, size_t row, size_t column, bool complex, double twin) {
    const size_t *partners = r->symbol->pattern->partners;
    for (size_t part = 0; part <= complex; part++) {
        add_term(r, column, (ms_term){row, r->w->arrays, part == 1, 1});
        if (twin != 0) {
            add_term(r, partners[column], (ms_term){partners[row], r->w->arrays, part == 1, twin});
        }
        r->w->arrays++;
    }
}

static void add_group(recipe *r, size_t row) {
    const ms_pattern *p = r->symbol->pattern;
    const size_t partner = p->partners[row];
    group *g = &r->groups[r->group_count++];
    *g = (group){row, r->w->arrays, .drifts = partner != row && ms_has_diagonal(r->symbol, row)};
    add_entry(r, row, row, partner == row || g->drifts, partner != row);
    if (partner != row && (p->rotates || g->drifts)) {
        g->across[g->across_count++] = row;
        add_entry(r, row, partner, g->drifts, -1);
        return;
    }
    for (size_t i = 0, from = row; partner != row && i < 2; i++, from = partner) {
        if (has_column(r, p->partners[from])) {
            g->across[g->across_count++] = from;
            add_entry(r, from, p->partners[from], false, 0);
        }
    }
}

/* Pages that are never reached cost nothing, so there is room for any order at once. */
static bool make_room(const recipe *r) {
    ms_weights *w = r->w;
    const size_t needed = (r->lowest == 0 ? 1 : MS_MOST_WEIGHTS) * w->arrays * r->system->modes;
    if (w->memory == NULL || needed > w->room) {
        free(w->memory);
        w->values = ex_allocate(r->system, needed, true, &w->memory);
        w->room = needed;
    }
    return w->memory != NULL;
}

static bool make_simple(recipe *r) {
    const size_t *partners = r->symbol->pattern->partners;
    for (size_t row = 0; row < r->system->traits->fields; row++) {
        if (partners[row] >= row && (has_column(r, row) || has_column(r, partners[row]))) {
            add_group(r, row);
        }
    }
    if (!make_room(r)) {
        return false;
    }
    ex_parallel(r->system, r->system->modes / BLOCK, fill_blocks, r);
    return true;
}

/* The values of this part of `op`, or NULL if it is zero. */
static const double *part_of(const hl_operator *op, size_t column, const ms_term *part) {
    for (size_t i = 0; op != NULL && i < op->count; i++) {
        const hl_term *t = &op->terms[i];
        if (t->row == part->row && t->column == column && t->imaginary == part->imaginary) {
            return t->values;
        }
    }
    return NULL;
}

static void fill_general(const recipe *r, hl_operator *const *phis, size_t column,
                         const ms_term *term) {
    for (size_t first = 0; first < r->system->modes; first += BLOCK) {
        blocks c = {0};
        blocks f;
        for (size_t k = 0; k < ORDERS; k++) {
            const double *values = part_of(phis[k], column, term);
            if (values != NULL) {
                memcpy(c.of[k], values + first, sizeof c.of[k]);
            }
        }
        for (size_t m = 0; m < BLOCK; m++) { /* its limit for L = 0 serves an estimate */
            c.of[HIGHEST_SERVED + 1][m] = c.of[HIGHEST_SERVED][m] / (HIGHEST_SERVED + 1);
        }
        mix(r, &c, 0, NULL, &f);
        store(r->w, term->array, first, 1, &f, 0, &f);
    }
}

static void add_general_terms(const recipe *r, hl_operator *const *phis) {
    const size_t fields = r->system->traits->fields;
    for (size_t i = 0; i < 2 * fields * fields; i++) {
        const size_t column = i / 2 / fields;
        const ms_term term = {i / 2 % fields, .imaginary = i % 2 != 0};
        bool present = false;
        for (size_t k = 0; k < ORDERS; k++) {
            present |= has_column(r, column) && part_of(phis[k], column, &term) != NULL;
        }
        if (present) {
            add_term(r, column, (ms_term){term.row, r->w->arrays++, term.imaginary, 1});
        }
    }
}

static bool make_general(const recipe *r) {
    hl_system *system = r->system;
    hl_operator *phis[ORDERS] = {0};
    bool made = true;
    for (size_t k = r->lowest; made && k < r->lowest + r->w->count && k <= HIGHEST_SERVED; k++) {
        made = system->phi(system, k, r->w->h, &phis[k]) == HL_OK;
    }
    add_general_terms(r, phis);
    made = made && make_room(r);
    for (size_t column = 0; made && column < system->traits->fields; column++) {
        for (size_t t = 0; t < r->w->columns[column].count; t++) {
            fill_general(r, phis, column, &r->w->columns[column].terms[t]);
        }
    }
    for (size_t k = 0; k < ORDERS; k++) {
        if (phis[k] != NULL) {
            system->release(phis[k]);
        }
    }
    return made;
}

static hl_status make(recipe *r, double h, size_t count, hl_error *error) {
    ms_weights *w = r->w;
    w->h = h;
    w->count = count;
    w->arrays = 0;
    for (size_t f = 0; f < HL_MAX_FIELDS; f++) {
        w->columns[f].count = 0;
    }
    const bool made = r->symbol->pattern->simple ? make_simple(r) : make_general(r);
    const hl_status status = ex_all_have_memory(r->system, made, error);
    w->count = status == HL_OK ? w->count : 0;
    return status;
}

hl_status ms_make_exponential(ms_weights *w, hl_system *system, const ms_symbol *symbol, double h,
                              hl_error *error) {
    return make(&(recipe){w, system, symbol, ~0U, .factors = {{1}}}, h, 1, error);
}

/* The integral of s^k is k! φ_(k+1), so the factor of φ_(k+1) is h k! times the coefficient of s^k
 * in C(s + j - 1, j). None is negative. */
hl_status ms_make_weights(ms_weights *w, hl_system *system, const ms_symbol *symbol, double h,
                          size_t count, hl_error *error) {
    recipe r = {w, system, symbol, ms_forced(system->traits), 1, .factors = {{0, h}}};
    for (size_t j = 1; j < count; j++) {
        for (size_t k = 1; k <= j; k++) {
            const double *before = r.factors[j - 1];
            r.factors[j][k + 1] =
                ((double)k * before[k] + (double)(j - 1) * before[k + 1]) / (double)j;
        }
    }
    return make(&r, h, count, error);
}
