#include "table.h"

#include <string.h>

#define INLINE static inline __attribute__((always_inline))

enum { BLOCK = HL_MODE_BLOCK, VECTORS = BLOCK / EX_LANES };

/* The real and imaginary parts of each field, for a block of modes. */
typedef struct sums {
    ex_lanes of[2 * HL_MAX_FIELDS][VECTORS];
} sums;

/* Vector 2 j holds the real parts of D_j for the EX_LANES modes from `mode` on, and the next one
 * the imaginary parts. NULL for a field that is not held. */
INLINE double *differences(const ms_table *table, size_t field, size_t mode) {
    const unsigned held = ms_forced(table->system->traits);
    const size_t before = (size_t)__builtin_popcount(held & ((1U << field) - 1));
    return (held >> field & 1) == 0
               ? NULL
               : table->values + 2 * table->room * (before * table->system->modes + mode);
}

INLINE void clear(size_t fields, sums *sum) {
    for (size_t part = 0; part < 2 * fields; part++) {
        EX_UNROLLED for (size_t i = 0; i < VECTORS; i++) {
            sum->of[part][i] = (ex_lanes){0};
        }
    }
}

/* Where a term puts the products with a real and with an imaginary part, and with which signs. */
typedef struct target {
    size_t parts[2];
    double signs[2];
} target;

INLINE target target_of(const ms_term *t) {
    return (target){{2 * t->row + t->imaginary, 2 * t->row + !t->imaginary},
                    {t->sign, t->imaginary ? -t->sign : t->sign}};
}

INLINE void add_product(const hl_system *system, const ms_weights *w, size_t j, const double *x,
                        size_t first, sums *restrict sum) {
    const size_t stride = w->count * w->arrays;
    for (size_t f = 0; f < system->traits->fields; f++) {
        const double *re = x + 2 * f * system->modes + first;
        const double *im = re + system->modes;
        const ms_column *c = &w->columns[f];
        for (const ms_term *t = c->terms; t < c->terms + c->count; t++) {
            const double *values = ms_values(w, j, first) + t->array * EX_LANES;
            const target to = target_of(t);
            EX_UNROLLED for (size_t i = 0; i < VECTORS; i++) {
                const ex_lanes value = EX_READ(values, i * stride);
                sum->of[to.parts[0]][i] += to.signs[0] * value * EX_READ(re, i);
                sum->of[to.parts[1]][i] += to.signs[1] * value * EX_READ(im, i);
            }
        }
    }
}

/* The carry goes into difference j, and leaves what goes into the next. */
INLINE void push_one(double *d, size_t j, ex_lanes *carry) {
    EX_UNROLLED for (size_t part = 0; part < 2; part++) {
        const ex_lanes old = EX_READ(d, 2 * j + part);
        EX_AT(d, 2 * j + part) = carry[part];
        carry[part] -= old;
    }
}

typedef struct predicting {
    const ms_table *table;
    ms_prediction p;
} predicting;

/* Two terms of column f, with all their sums in registers. sum[0] gets Σ W_j D_j, and sum[1] that
 * less W_used Σ D_j. */
INLINE void integrate(const predicting *job, bool pushes, size_t f, const ms_term *terms,
                      size_t first, sums *restrict sum) {
    const size_t modes = job->table->system->modes;
    const size_t count = job->table->count;
    const size_t used = job->p.used;
    const size_t arrays = job->p.weights->arrays;
    const target to[] = {target_of(&terms[0]), target_of(&terms[1])};
    const size_t array[] = {terms[0].array, terms[1].array};
    const size_t d_stride = 2 * job->table->room * EX_LANES;
    const size_t w_stride = job->p.weights->count * arrays * EX_LANES;
    const double *newest = pushes ? job->p.newest + 2 * f * modes + first : NULL;
    const double *w = ms_values(job->p.weights, 0, first);
    double *d = differences(job->table, f, first);
    for (size_t i = 0; i < VECTORS; i++, d += d_stride, w += w_stride) {
        ex_lanes carry[2] = {0};
        ex_lanes next[2] = {0};
        ex_lanes total[4] = {0};
        EX_UNROLLED for (size_t part = 0; pushes && part < 2; part++) {
            carry[part] = EX_READ(newest + part * modes, i);
        }
        for (size_t j = 0; j < used; j++) {
            const ex_lanes value[] = {pushes ? carry[0] : EX_READ(d, 2 * j),
                                      pushes ? carry[1] : EX_READ(d, 2 * j + 1)};
            EX_UNROLLED for (size_t n = 0; n < 4; n++) {
                total[n] += EX_READ(w, j * arrays + array[n / 2]) * value[n % 2];
            }
            next[0] += value[0];
            next[1] += value[1];
            if (pushes) {
                push_one(d, j, carry);
            }
        }
        for (size_t j = used; pushes && j < count; j++) {
            push_one(d, j, carry);
        }
        EX_UNROLLED for (size_t n = 0; n < 4; n++) {
            const ex_lanes last = EX_READ(w, used * arrays + array[n / 2]);
            const size_t part = to[n / 2].parts[n % 2];
            sum[0].of[part][i] += to[n / 2].signs[n % 2] * total[n];
            sum[1].of[part][i] += to[n / 2].signs[n % 2] * (total[n] - last * next[n % 2]);
        }
    }
}

INLINE void integrate_column(const predicting *job, size_t f, size_t first, sums *sum) {
    const ms_column *c = &job->p.weights->columns[f];
    for (size_t t = 0; t < c->count; t += 2) {
        const ms_term terms[] = {c->terms[t], t + 1 < c->count ? c->terms[t + 1] : (ms_term){0}};
        if (t == 0 && job->p.newest != NULL) {
            integrate(job, true, f, terms, first, sum);
        } else {
            integrate(job, false, f, terms, first, sum);
        }
    }
}

/* The small terms are summed apart, so that y is rounded once. */
HL_KERNEL static void predict_blocks(void *context, size_t begin, size_t end, size_t thread) {
    (void)thread;
    const predicting *job = context;
    const ms_prediction p = job->p;
    const hl_system *system = job->table->system;
    const size_t fields = system->traits->fields;
    for (size_t first = begin * BLOCK; first < end * BLOCK; first += BLOCK) {
        sums sum[3];
        for (size_t n = 0; n < 3; n++) {
            clear(fields, &sum[n]);
        }
        for (size_t f = 0; f < fields; f++) {
            integrate_column(job, f, first, sum);
        }
        add_product(system, p.exponential, 0, p.y, first, &sum[2]);
        for (size_t part = 0, at = first; part < 2 * fields; part++, at += system->modes) {
            EX_UNROLLED for (size_t i = 0; i < VECTORS; i++) {
                if (p.before != NULL) {
                    EX_AT(p.before + at, i) = EX_READ(p.y + at, i);
                }
                EX_AT(p.predicted + at, i) = sum[2].of[part][i] + sum[0].of[part][i];
                if (p.base != NULL) {
                    EX_AT(p.base + at, i) = sum[2].of[part][i] + sum[1].of[part][i];
                }
            }
        }
    }
}

void ms_predict(const ms_table *table, const ms_prediction *prediction) {
    ex_parallel(table->system, table->system->modes / BLOCK, predict_blocks,
                &(predicting){table, *prediction});
}

typedef struct multiplying {
    const hl_system *system;
    ms_product p;
} multiplying;

HL_KERNEL static void multiply_blocks(void *context, size_t begin, size_t end, size_t thread) {
    (void)thread;
    static const double zeros[BLOCK];
    const hl_system *system = ((const multiplying *)context)->system;
    const ms_product p = ((const multiplying *)context)->p;
    const size_t fields = system->traits->fields;
    for (size_t first = begin * BLOCK; first < end * BLOCK; first += BLOCK) {
        sums sum;
        clear(fields, &sum);
        add_product(system, p.weights, p.j, p.x, first, &sum);
        for (size_t part = 0, at = first; part < 2 * fields; part++, at += system->modes) {
            const double *base = p.base == NULL ? zeros : p.base + at;
            EX_UNROLLED for (size_t i = 0; i < VECTORS; i++) {
                const ex_lanes value = EX_READ(base, i) + p.factor * sum.of[part][i];
                if (p.change != NULL) {
                    EX_AT(p.change + at, i) = value - EX_READ(p.out + at, i);
                }
                EX_AT(p.out + at, i) = value;
            }
        }
    }
}

void ms_multiply(hl_system *system, const ms_product *product) {
    ex_parallel(system, system->modes / BLOCK, multiply_blocks, &(multiplying){system, *product});
}

/* The rarer passes. */
typedef struct pass {
    enum { PUSH, MOVE_ON, RESAMPLE, COMBINE } kind;
    const ms_table *table, *to;
    const double *newest;
    double *out;
    const double *shares; /* a row of MS_MOST_WEIGHTS for each result */
} pass;

INLINE void combine(const double *d, size_t from, size_t count, const double *shares,
                    ex_lanes *sum) {
    sum[0] = sum[1] = (ex_lanes){0};
    for (size_t j = count; j-- > from;) {
        sum[0] += shares[j] * EX_READ(d, 2 * j);
        sum[1] += shares[j] * EX_READ(d, 2 * j + 1);
    }
}

/* `at` is the place of the same modes in a state. */
INLINE void pass_lanes(const pass *job, size_t count, size_t modes, double *d, double *to,
                       size_t at) {
    ex_lanes value[2] = {0};
    switch (job->kind) {
    case PUSH:
        value[0] = EX_READ(job->newest + at, 0);
        value[1] = EX_READ(job->newest + at + modes, 0);
        for (size_t j = 0; j < count; j++) {
            push_one(d, j, value);
        }
        break;
    case MOVE_ON:
        for (size_t j = count; j-- > 0;) {
            EX_AT(d, 2 * j) = value[0] += EX_READ(d, 2 * j);
            EX_AT(d, 2 * j + 1) = value[1] += EX_READ(d, 2 * j + 1);
        }
        break;
    case RESAMPLE:
        for (size_t j = 0; j < count; j++) {
            combine(d, j, count, job->shares + j * MS_MOST_WEIGHTS, value);
            EX_AT(to, 2 * j) = value[0];
            EX_AT(to, 2 * j + 1) = value[1];
        }
        break;
    default:
        combine(d, 0, count, job->shares, value);
        EX_AT(job->out + at, 0) = value[0];
        EX_AT(job->out + at + modes, 0) = value[1];
    }
}

HL_KERNEL static void pass_blocks(void *context, size_t begin, size_t end, size_t thread) {
    (void)thread;
    const pass job = *(const pass *)context;
    const ms_table *other = job.to == NULL ? job.table : job.to;
    const size_t modes = job.table->system->modes;
    const size_t count = job.table->count;
    const size_t strides[] = {2 * job.table->room * EX_LANES, 2 * other->room * EX_LANES};
    for (size_t f = 0; f < job.table->system->traits->fields; f++) {
        double *d = differences(job.table, f, begin * BLOCK);
        double *to = differences(other, f, begin * BLOCK);
        for (size_t i = 0; d != NULL && i < (end - begin) * VECTORS; i++) {
            pass_lanes(&job, count, modes, d + i * strides[0], to + i * strides[1],
                       2 * f * modes + begin * BLOCK + i * EX_LANES);
        }
        for (size_t part = 2 * f; d == NULL && job.kind == COMBINE && part < 2 * f + 2; part++) {
            memset(job.out + part * modes + begin * BLOCK, 0, (end - begin) * BLOCK * sizeof *d);
        }
    }
}

static void run(pass *job) {
    ex_parallel(job->table->system, job->table->system->modes / BLOCK, pass_blocks, job);
}

void ms_push(const ms_table *table, const double *newest) {
    run(&(pass){PUSH, table, .newest = newest});
}

void ms_move_on(const ms_table *table) {
    run(&(pass){.kind = MOVE_ON, table});
}

void ms_combine(const ms_table *table, const double *shares, double *out) {
    run(&(pass){COMBINE, table, .out = out, shares});
}

void ms_resample(const ms_table *from, double offset, double ratio, ms_table *to) {
    const size_t count = from->count;
    long double basis[MS_MOST_WEIGHTS][MS_MOST_WEIGHTS]; /* polynomial j at the new node i */
    double shares[MS_MOST_WEIGHTS][MS_MOST_WEIGHTS];
    for (size_t i = 0; i < count; i++) {
        const long double s = offset - (long double)i * ratio;
        for (size_t j = 0; j < count; j++) {
            basis[i][j] = j == 0 ? 1 : basis[i][j - 1] * (s + (long double)(j - 1)) / j;
        }
    }
    for (size_t order = 0; order < count; order++) {
        for (size_t j = order; j < count; j++) {
            shares[order][j] = (double)basis[0][j];
            for (size_t i = 0; i + order + 1 < count; i++) {
                basis[i][j] -= basis[i + 1][j];
            }
        }
    }
    run(&(pass){RESAMPLE, from, to, .shares = (const double *)shares});
    to->count = count;
}
