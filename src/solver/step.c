/* One time step: plan its length, have the schedule take it, and judge what came of it. */
#include <math.h>
#include <string.h>

#include "solver/stages.h"

/* A film that dries takes ever shorter steps, and may take for ever to reach h = 0. */
static bool has_collapsed(const fw_solver *solver, double dt) {
    const fw_step_rules *rules = &solver->problem.time;
    const double share = dt / (fmin(rules->cfl, 1) * fmin(solver->clock.first_step, 1)),
                 steps_left = (rules->end - solver->clock.time) / dt;
    return isnan(rules->step) && dt != rules->max_step &&
           (share < 1e-5 || (share < 1e-3 && steps_left > 1e7));
}

static fw_reduction empty_reduction(const fw_solver *solver) {
    return (fw_reduction){.extremes[FW_MINUS_THINNEST] = -INFINITY, .requested = solver->requested};
}

static fw_status share_pending_error(fw_solver *solver, fw_error *error) {
    const fw_status status = solver->pending_status;
    solver->pending_status = FW_OK;
    if (status != FW_OK)
        *error = solver->pending_error;
    return fw_agree(solver->domain.comm, status, error);
}

static fw_status judge(fw_solver *solver, const fw_step *step, fw_error *error) {
    const double *extremes = step->reduction.extremes;
    if (step->reduction.status != FW_OK) { /* input that fails this late counts as a breakdown */
        if (share_pending_error(solver, error) == FW_IO_FAILURE)
            return FW_IO_FAILURE;
        fw_error_append(error, " (the run broke down at t = %s)",
                        fw_say(&solver->problem.message_units, FW_TIME, step->end).chars);
        return FW_BREAKDOWN;
    }
    if (extremes[FW_NOT_FINITE] != 0 || extremes[FW_MINUS_THINNEST] >= 0)
        return fw_report_breakdown(solver, &solver->memory.work, step->end, error);
    return FW_OK;
}

fw_status fw_solver_step(fw_solver *solver, double until, fw_error *error) {
    fw_clock *clock = &solver->clock;
    const double wanted = fw_wanted_step(&solver->problem, clock->extremes);
    if (has_collapsed(solver, wanted))
        return fw_report_collapse(solver, wanted, error);
    const fw_step_plan plan = fw_plan_step(&solver->planner, clock, wanted, until);
    fw_step step = {clock->time, plan.dt, plan.end, fw_statistics_begin_step(solver, plan.dt),
                    empty_reduction(solver)};

    solver->schedule->take(solver, &step);
    FW_TRY(judge(solver, &step, error));

    fw_fields_swap(&solver->state, &solver->memory.work);
    memcpy(clock->extremes, step.reduction.extremes, sizeof clock->extremes);
    solver->requested = step.reduction.requested;
    clock->owed_weight = step.statistics ? step.dt / 2 : 0;
    solver->last_step = step.dt;
    clock->time = step.end;
    clock->calm_since = plan.calm_since;
    clock->widest_range = fmax(clock->widest_range, fw_range_of_h(clock));
    clock->steps++;
    return FW_OK;
}

fw_status fw_solver_fill_ghosts(fw_solver *solver, fw_error *error) {
    fw_fill_ghosts(solver, &solver->state, solver->clock.time, NULL);
    fw_stage_gas(solver, solver->clock.time);
    return share_pending_error(solver, error);
}

fw_status fw_solver_find_extremes(fw_solver *solver, const fw_columns *columns,
                                  double extremes[FW_EXTREMES], fw_error *error) {
    fw_reduction own = empty_reduction(solver);
    fw_stage stage = fw_euler_stage(solver, 0);
    stage.to = &solver->state;
    stage.columns = columns;
    stage.extremes = own.extremes;
    solver->kernel->models[solver->problem.film.model]->measure(
        &stage, (fw_region){0, stage.patch->nx, 0, stage.patch->nz});
    MPI_Allreduce(own.extremes, extremes, FW_EXTREMES, MPI_DOUBLE, MPI_MAX, solver->domain.comm);
    return share_pending_error(solver, error);
}

fw_status fw_solver_measure(fw_solver *solver, fw_error *error) {
    solver->memory.head_start.dt = 0; /* the film or its gas has been changed */
    return fw_solver_find_extremes(solver, &solver->columns, solver->clock.extremes, error);
}

fw_status fw_solver_tendency(fw_solver *solver, fw_error *error) {
    FW_TRY(fw_solver_fill_ghosts(solver, error));
    const fw_stage stage = fw_euler_stage(solver, 1);
    fw_traverse(solver->kernel, &stage);
    return FW_OK;
}
