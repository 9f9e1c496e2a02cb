#include "solver/stages.h"

#include "base/stopwatch.h"

const fw_gas_fields *fw_stage_gas(fw_solver *solver, double t) {
    const fw_gas_fields *fields = NULL;
    if (solver->pending_status == FW_OK && solver->gas.count > 0)
        solver->pending_status = fw_gas_at(&solver->gas, t, &fields, &solver->pending_error);
    return fields;
}

fw_stage fw_euler_stage(fw_solver *solver, double dt) {
    return (fw_stage){.problem = &solver->problem,
                      .patch = &solver->domain.patch,
                      .boundary = &solver->boundary,
                      .columns = &solver->columns,
                      .gas = fw_stage_gas(solver, solver->clock.time),
                      .from = &solver->state,
                      .base = &solver->state,
                      .to = &solver->memory.work,
                      .dt = dt,
                      .carry = 1,
                      .weight = 1,
                      .scratch = solver->memory.scratch,
                      .block = solver->memory.block};
}

/* The end is taken as planned, since start + dt may round past a jump in the forcing. */
static double time_within(const fw_step *step, double share) {
    return share == 1 ? step->end : step->start + share * step->dt;
}

double fw_stage_end(const fw_step *step, int k) {
    return time_within(step, fw_time_after_stage(k));
}

static void add_gas(fw_solver *solver, const fw_step *step, fw_stage stages[FW_STAGES]) {
    const fw_stage_times *moments = &solver->stage_times;
    fw_gas_change change = {0};
    for (int n = 0; n < moments->count; n++) { /* samples are read forwards */
        const int m = moments->rising[n];
        change.at[m] = fw_stage_gas(solver, time_within(step, moments->time[m]));
    }
    if (!solver->gas.steady && solver->pending_status == FW_OK)
        change.count = moments->count;
    for (int k = 0; k < FW_STAGES; k++) {
        for (int m = 0; m < change.count; m++)
            change.weight[m] = moments->slope[k][m] / step->dt;
        stages[k].gas = change.at[moments->of_stage[k]];
        stages[k].gas_change = change;
    }
}

void fw_plan_stages(fw_solver *solver, fw_step *step, fw_stage stages[FW_STAGES]) {
    fw_stage stage = fw_euler_stage(solver, step->dt);
    stage.stiff = step->dt > fw_unslowed_step(&solver->problem, solver->clock.extremes);
    for (int k = 0; k < FW_STAGES; k++) {
        solver->memory.slid[k] =
            fw_fields_slid(&solver->memory.work, stage.patch, FW_STAGES - 1 - k);
        stage.to = &solver->memory.slid[k];
        stage.carry = fw_stage_rules[k].carry;
        stage.weight = fw_stage_rules[k].weight;
        stages[k] = stage;
        stage.from = stage.to;
    }
    if (solver->gas.count > 0)
        add_gas(solver, step, stages);
    stages[0].statistics = step->statistics;
    stages[FW_STAGES - 1].extremes = step->reduction.extremes;
}

void fw_fill_edges(fw_solver *solver, const fw_fields *film, double t) {
    if (solver->pending_status == FW_OK)
        solver->pending_status = fw_boundary_fill(&solver->boundary, &solver->domain.patch, film, t,
                                                  &solver->pending_error);
}

static void exchange(fw_solver *solver, const fw_fields *film, fw_reduction *reduction) {
    const double start = fw_now();
    double reducing = 0;
    fw_exchange_begin(&solver->domain, film);
    if (reduction) {
        reducing = -fw_now();
        MPI_Allreduce(MPI_IN_PLACE, reduction, FW_REDUCED_VALUES, MPI_DOUBLE, MPI_MAX,
                      solver->domain.comm);
        reducing += fw_now();
    }
    fw_exchange_end(&solver->domain, film);
    solver->seconds[FW_TIME_REDUCTION] += reducing;
    solver->seconds[FW_TIME_EXCHANGE] += fw_now() - start - reducing;
}

void fw_fill_ghosts(fw_solver *solver, const fw_fields *film, double t, fw_reduction *reduction) {
    if (reduction)
        reduction->status = solver->pending_status;
    if (solver->domain.ranks > 1)
        exchange(solver, film, reduction);
    fw_fill_edges(solver, film, t);
}
