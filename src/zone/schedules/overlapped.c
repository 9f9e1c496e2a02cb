/* For a small patch, on which the network matters: no rank waits for a message while it has work.
 * A stage then takes its cells out of order, so it cannot slide and needs a third copy. */
#include "base/stopwatch.h"
#include "zone/stages.h"

/* The rim first, and the interior while the rim travels. The domain's own edges stay unfilled. */
static void stage_with_exchange(fw_zone *zone, const fw_stage *stage) {
    const fw_domain *domain = &zone->domain;
    const fw_region in = fw_interior(stage->patch, zone->boundary.x, zone->boundary.z);
    const int nx = stage->patch->nx, right = in.first + in.width, below = in.top + in.rows;
    const fw_region rim[] = {{0, nx, 0, in.top},
                             {0, in.first, in.top, in.rows},
                             {right, nx - right, in.top, in.rows},
                             {0, nx, below, stage->patch->nz - below}};
    for (int k = 0; k < FW_COUNT(rim); k++)
        fw_traverse_region(zone->kernel, stage, rim[k]);
    double waited = -fw_now();
    fw_exchange_begin(domain, stage->to);
    waited += fw_now();
    for (int top = in.top; top < below; top += stage->block.rows) {
        fw_traverse_region(zone->kernel, stage,
                           fw_region_within((fw_region){0, nx, top, stage->block.rows}, in));
        fw_exchange_nudge(domain);
    }
    waited -= fw_now();
    fw_exchange_end(domain, stage->to);
    zone->seconds[FW_TIME_EXCHANGE] += waited + fw_now();
}

/* Whether the next step's first stage would need gas from within that step, or a shifted film. */
static bool must_wait(const fw_zone *zone, const fw_stage *first) {
    return fw_moves_with_wall(&zone->problem) || zone->callers.function ||
           (zone->gas.count > 1 &&
            (first->stiff || fw_model_of(&zone->problem.film)->needs_gradients));
}

/* The reduction gives the next dt. While it travels, the next step's first stage is taken on the
 * guess that dt stays the same. A wrong guess only wastes the stage, so no result depends on it. */
static void reduce_behind_next_stage(fw_zone *zone, fw_step *step, fw_stage first) {
    fw_step_memory *memory = &zone->memory;
    MPI_Request request;
    MPI_Iallreduce(MPI_IN_PLACE, &step->reduction, FW_REDUCED_VALUES, MPI_DOUBLE, MPI_MAX,
                   zone->domain.comm, &request);
    memory->head_start.dt = 0;
    if (!must_wait(zone, &first)) {
        first.gas = fw_stage_gas(zone, step->end);
        first.from = first.base = &memory->work;
        stage_with_exchange(zone, &first);
        memory->head_start = (fw_head_start){step->end, step->dt, first.stiff};
    }
    const double start = fw_now();
    MPI_Wait(&request, MPI_STATUS_IGNORE);
    zone->seconds[FW_TIME_REDUCTION] += fw_now() - start;
}

static bool is_done(fw_head_start done, const fw_step *step, const fw_stage *first) {
    return done.start == step->start && done.dt == step->dt && done.stiff == first->stiff;
}

/* Each stage writes into `spare`, which then changes places with `work`. */
static void take(fw_zone *zone, fw_step *step) {
    fw_step_memory *memory = &zone->memory;
    fw_stage stages[FW_STAGES];
    fw_plan_stages(zone, step, stages);
    stages[1].statistics = stages[0].statistics; /* the first may be done already */
    stages[0].statistics = NULL;
    for (int k = 0; k < FW_STAGES; k++) {
        stages[k].from = k == 0 ? &zone->state : &memory->work;
        stages[k].to = &memory->spare;
        if (k > 0 || !is_done(memory->head_start, step, stages))
            stage_with_exchange(zone, &stages[k]);
        fw_fields_swap(&memory->work, &memory->spare);
        step->reduction.status = zone->pending_status;
        fw_fill_edges(zone, &memory->work, fw_stage_end(step, k));
    }
    reduce_behind_next_stage(zone, step, stages[0]);
}

const fw_schedule fw_overlapped_schedule = {"overlapped", .copies = 3, .take = take};
