/* The paper's schemes: one stage, and then the force of the surface's new shape, if it has one. */
#include "zone/stages.h"

static void take(fw_zone *zone, fw_step *step) {
    const bool shaped = fw_has_own_pressure(&zone->problem.film);
    fw_stage stage = fw_euler_stage(zone, step->dt);
    stage.statistics = step->statistics;
    stage.extremes = shaped ? NULL : step->reduction.extremes;
    zone->kernel->two_step(&stage);
    if (shaped) {
        fw_fill_ghosts(zone, stage.to, step->end, NULL);
        stage.extremes = step->reduction.extremes;
        zone->kernel->capillary(&stage);
    }
    fw_fill_ghosts(zone, stage.to, step->end, &step->reduction);
}

const fw_schedule fw_paper_schedule = {"paper", .copies = 2, .take = take};
