/* A pointwise map of a stage, while its points are in the cache. single.c compiles this for floats.
 */
#include "space/sampler.h"

#include "base/parallel.h"
#include "fft/precision.h"

typedef struct mapping {
    const hl_sampler *sampler;
    NAMED(hl_passage) ways[HL_MAX_INPUTS];
    hl_chunk_visitor *visitor;
    const void *context;
} mapping;

/* The values begin at `at` in the grid arrays. Floats get their outputs in place of the inputs. */
static void visit_group(const mapping *job, size_t group, size_t at) {
    const hl_sampler *sampler = job->sampler;
    const hl_transform *t = sampler->space->transform;
    const size_t first = group * t->group_points;
    const size_t count = hl_group_points(t, group);
    hl_chunk chunk; /* clearing all of it would take as long as a short transform */
    for (size_t i = 0; i < HL_MAX_INPUTS; i++) {
        chunk.points.in[i] = NULL;
    }
    for (size_t done = 0; done < count; done += HL_CHUNK) {
        hl_chunk_place(&chunk, sampler->space, first + done, first + count);
        for (size_t i = 0; i < sampler->count; i++) {
            chunk.points.in[i] = sampler->in[i] + at + done;
            chunk.out[i] = sampler->out[i] + at + done;
            chunk.singles[i] = (float *)(sampler->in[i] + at) + done;
        }
        job->visitor(sampler, &chunk, job->context);
    }
}

/* All of a thread's groups take the place of its first. */
static void map_groups(void *context, size_t begin, size_t end, size_t thread) {
    const mapping *job = context;
    const hl_sampler *sampler = job->sampler;
    const size_t at = begin * sampler->space->transform->group_points;
    double *const *outputs = sizeof(real) == sizeof(double) ? sampler->out : sampler->in;
    for (size_t group = begin; group < end; group++) {
        for (size_t i = 0; i < sampler->count; i++) {
            NAMED(hl_group_run)
            (&job->ways[i], HL_TO_GRID, group, (real *)(sampler->in[i] + at), thread);
        }
        visit_group(job, group, at);
        for (size_t i = 0; i < sampler->count; i++) {
            NAMED(hl_group_run)
            (&job->ways[i], HL_TO_MODES, group, (real *)(outputs[i] + at), thread);
        }
    }
}

void NAMED(hl_sampler_map)(const hl_sampler *sampler, const real *in, real *out, bool add,
                           hl_chunk_visitor *visitor, const void *context) {
    const hl_transform *t = sampler->space->transform;
    const bool line = sampler->space->shape.dimensions == 1;
    mapping job;
    job.sampler = sampler;
    job.visitor = visitor;
    job.context = context;
    for (size_t i = 0; i < sampler->count; i++) {
        const size_t at = 2 * i * t->modes;
        job.ways[i] = (NAMED(hl_passage)){
            t, sampler->odd[i], in + at, out + at, (real *)sampler->spectra[i], add};
        if (!line) {
            NAMED(hl_columns_run)(&job.ways[i], HL_TO_GRID);
        }
    }
    hl_parallel_for(t->threads, t->groups, map_groups, &job);
    for (size_t i = sampler->count; !line && i-- > 0;) {
        NAMED(hl_columns_run)(&job.ways[i], HL_TO_MODES);
    }
}
