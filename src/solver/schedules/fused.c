/* For a patch that is larger than the cache: all stages work on a block before the next block is
 * fetched. Their ghost cells must then be known beforehand, so all stages but the last are first
 * taken on the patch's rim alone, with the usual exchanges. */
#include "solver/stages.h"

static void take(fw_solver *solver, fw_step *step) {
    fw_stage stages[FW_STAGES];
    fw_plan_stages(solver, step, stages);
    for (int k = 0; k < FW_STAGES - 1; k++) {
        fw_traverse_rim(solver->kernel, &stages[k], FW_GHOSTS * (FW_STAGES - 1 - k));
        fw_fill_ghosts(solver, stages[k].to, fw_stage_end(step, k), NULL);
        fw_ghosts_save(&solver->memory.ghosts[k], stages[k].to);
    }
    fw_traverse_fused(solver->kernel, stages, solver->memory.ghosts);
    fw_fill_ghosts(solver, &solver->memory.work, step->end, &step->reduction);
}

const fw_schedule fw_fused_schedule = {"fused", .copies = 2, .keeps_ghosts = true, .take = take};
