#include "discretize/scales.h"

#include "base/sum.h"

#include <math.h>
#include <string.h>

static double *field_of(const hl_discrete *discrete, double *state, size_t f) {
    return state + hl_field_start(discrete->space, f);
}

/* ω with L² y ≈ -ω² y, by the slowest field; infinite if there is none. The scratch state is L y.
 */
static double frequency(hl_discrete *discrete, double *spare) {
    hl_system *system = discrete->system;
    system->apply(system, system->linear, discrete->scratch, spare);
    double square = INFINITY;
    for (size_t f = 0; f < discrete->pde->fields; f++) {
        const double ratio = hl_field_norm(discrete->space, field_of(discrete, spare, f)) /
                             hl_field_norm(discrete->space, field_of(discrete, discrete->y, f));
        square = ratio > 0 ? fmin(square, ratio) : square;
    }
    return sqrt(square);
}

/* A field that starts at rest, as v in a wave equation, swings to L y / ω. */
static void measure_sizes(hl_discrete *discrete, double *sizes) {
    hl_system *system = discrete->system;
    double *spare = NULL;
    system->apply(system, system->linear, discrete->y, discrete->scratch);
    const bool swings =
        discrete->pde->fields > 1 &&
        hl_allocate_on_all(discrete->space->comm, system->length, &spare, NULL) == HL_OK;
    const double omega = swings ? frequency(discrete, spare) : INFINITY;
    free(spare);
    for (size_t f = 0; f < discrete->pde->fields; f++) {
        sizes[f] = fmax(
            hl_space_largest(discrete->space, field_of(discrete, discrete->y, f)),
            hl_space_largest(discrete->space, field_of(discrete, discrete->scratch, f)) / omega);
    }
    for (const hl_complex_field *one = discrete->pde->equation->complex_fields;
         one != NULL && one->name != NULL; one++) {
        sizes[one->re] = sizes[one->im] =
            fmax(hl_space_largest(discrete->space, field_of(discrete, discrete->y, one->re)),
                 hl_space_largest(discrete->space, field_of(discrete, discrete->y, one->im)));
    }
}

double hl_discrete_weigh(hl_discrete *discrete, const hl_case *spec) {
    const size_t fields = discrete->pde->fields;
    double sizes[HL_MAX_FIELDS] = {0};
    measure_sizes(discrete, sizes);
    const double largest = hl_largest(sizes, fields);
    double compared = INFINITY; /* the weight of the largest field that counts in the error */
    for (size_t f = 0; f < fields; f++) {
        discrete->weights[f] = isnormal(largest / sizes[f]) ? largest / sizes[f] : 1;
        compared = spec->fields[f].compared ? fmin(compared, discrete->weights[f]) : compared;
    }
    double scales[HL_MAX_FIELDS];
    unsigned counted = 0;
    for (size_t f = 0; f < fields; f++) {
        discrete->weights[f] /= compared;
        scales[f] = 1 / discrete->weights[f];
        counted |= (unsigned)spec->fields[f].compared << f;
    }
    hl_ode_set_scales(discrete->ode, scales, counted);
    return largest / compared;
}

void hl_discrete_weigh_like(hl_discrete *discrete, const hl_discrete *other) {
    memcpy(discrete->weights, other->weights, sizeof discrete->weights);
    hl_ode_set_scales(discrete->ode, other->system->scales, other->system->compared);
}
