/* As the plain one, but each stage first has the gas worked out for its own film. */
#include "zone/feedback.h"
#include "zone/stages.h"

static void take(fw_zone *zone, fw_step *step) {
    fw_stage stages[FW_STAGES];
    fw_plan_stages(zone, step, stages);
    for (int k = 0; k < FW_STAGES; k++) {
        fw_give_felt_gas(zone, step, k, &stages[k]);
        fw_traverse(zone->kernel, &stages[k]);
        fw_fill_ghosts(zone, stages[k].to, fw_stage_end(step, k),
                       k == FW_STAGES - 1 ? &step->reduction : NULL);
    }
}

const fw_schedule fw_coupled_schedule = {"coupled", .copies = 2, .take = take};
