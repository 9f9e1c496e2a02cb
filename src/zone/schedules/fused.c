/* For a patch that is larger than the cache: all stages work on a block before the next block is
 * fetched. Their ghost cells must then be known beforehand, so all stages but the last are first
 * taken on the patch's rim alone, with the usual exchanges. */
#include "zone/stages.h"

static void take(fw_zone *zone, fw_step *step) {
    fw_stage stages[FW_STAGES];
    fw_plan_stages(zone, step, stages);
    for (int k = 0; k < FW_STAGES - 1; k++) {
        fw_traverse_rim(zone->kernel, &stages[k], FW_GHOSTS * (FW_STAGES - 1 - k));
        fw_fill_ghosts(zone, stages[k].to, fw_stage_end(step, k), NULL);
        fw_ghosts_save(&zone->memory.ghosts[k], stages[k].to);
    }
    fw_traverse_fused(zone->kernel, stages, zone->memory.ghosts);
    fw_fill_ghosts(zone, &zone->memory.work, step->end, &step->reduction);
}

const fw_schedule fw_fused_schedule = {"fused", .copies = 2, .keeps_ghosts = true, .take = take};
