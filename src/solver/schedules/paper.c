/* The paper's schemes: one stage, and then the force of the surface's new shape, if it has one. */
#include "solver/stages.h"

static void take(fw_solver *solver, fw_step *step) {
    const bool shaped = fw_has_own_pressure(&solver->problem.film);
    fw_stage stage = fw_euler_stage(solver, step->dt);
    stage.statistics = step->statistics;
    stage.extremes = shaped ? NULL : step->reduction.extremes;
    solver->kernel->two_step(&stage);
    if (shaped) {
        fw_fill_ghosts(solver, stage.to, step->end, NULL);
        stage.extremes = step->reduction.extremes;
        solver->kernel->capillary(&stage);
    }
    fw_fill_ghosts(solver, stage.to, step->end, &step->reduction);
}

const fw_schedule fw_paper_schedule = {"paper", .copies = 2, .take = take};
