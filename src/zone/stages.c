#include "zone/stages.h"

#include "base/stopwatch.h"

const fw_gas_fields *fw_stage_gas(fw_zone *zone, double t) {
    const fw_gas_fields *fields = NULL;
    if (zone->pending_status == FW_OK && zone->gas.count > 0)
        zone->pending_status = fw_gas_at(&zone->gas, t, &fields, &zone->pending_error);
    return fields;
}

fw_stage fw_euler_stage(fw_zone *zone, double dt) {
    return (fw_stage){.problem = &zone->problem,
                      .patch = &zone->domain.patch,
                      .boundary = &zone->boundary,
                      .columns = &zone->columns,
                      .gas = fw_stage_gas(zone, zone->clock.time),
                      .from = &zone->state,
                      .base = &zone->state,
                      .to = &zone->memory.work,
                      .dt = dt,
                      .carry = 1,
                      .weight = 1,
                      .scratch = zone->memory.scratch,
                      .block = zone->memory.block};
}

/* The end is taken as planned, since start + dt may round past a jump in the forcing. */
static double time_within(const fw_step *step, double share) {
    return share == 1 ? step->end : step->start + share * step->dt;
}

double fw_stage_end(const fw_step *step, int k) {
    return time_within(step, fw_time_after_stage(k));
}

fw_gas_change fw_gas_in_step(fw_zone *zone, const fw_step *step) {
    const fw_stage_times *moments = &zone->stage_times;
    const bool changes = zone->gas.count > 1;
    fw_gas_change change = {0};
    for (int n = 0; n < moments->count; n++) { /* samples are read forwards */
        const int m = moments->rising[n];
        change.at[m] =
            fw_stage_gas(zone, changes ? time_within(step, moments->time[m]) : step->start);
    }
    change.count = changes && zone->pending_status == FW_OK ? moments->count : 0;
    return change;
}

void fw_give_gas(const fw_zone *zone, const fw_step *step, fw_gas_change change, int k,
                 fw_stage *stage) {
    for (int m = 0; m < change.count; m++)
        change.weight[m] = zone->stage_times.slope[k][m] / step->dt;
    stage->gas = change.at[zone->stage_times.of_stage[k]];
    stage->gas_change = change;
}

fw_stage fw_rate_stage(fw_zone *zone) {
    const fw_step step = {zone->clock.time, 1, zone->clock.time + 1};
    fw_stage stage = fw_euler_stage(zone, 1);
    fw_give_gas(zone, &step, fw_gas_in_step(zone, &step), 0, &stage);
    return stage;
}

void fw_plan_stages(fw_zone *zone, fw_step *step, fw_stage stages[FW_STAGES]) {
    fw_stage stage = fw_euler_stage(zone, step->dt);
    stage.stiff = step->dt > fw_unslowed_step(&zone->problem, zone->clock.extremes);
    for (int k = 0; k < FW_STAGES; k++) {
        zone->memory.slid[k] = fw_fields_slid(&zone->memory.work, stage.patch, FW_STAGES - 1 - k);
        stage.to = &zone->memory.slid[k];
        stage.carry = fw_stage_rules[k].carry;
        stage.weight = fw_stage_rules[k].weight;
        stages[k] = stage;
        stage.from = stage.to;
    }
    if (zone->gas.count > 0 && !zone->gas.feels_film) {
        const fw_gas_change change = fw_gas_in_step(zone, step);
        for (int k = 0; k < FW_STAGES; k++)
            fw_give_gas(zone, step, change, k, &stages[k]);
    }
    stages[0].statistics = step->statistics;
    stages[FW_STAGES - 1].extremes = step->reduction.extremes;
}

void fw_fill_edges(fw_zone *zone, const fw_fields *film, double t) {
    if (zone->pending_status == FW_OK)
        zone->pending_status =
            fw_boundary_fill(&zone->boundary, &zone->domain.patch, film, t, &zone->pending_error);
}

static void exchange(fw_zone *zone, const fw_fields *film, fw_reduction *reduction) {
    const double start = fw_now();
    double reducing = 0;
    fw_exchange_begin(&zone->domain, film);
    if (reduction) {
        reducing = -fw_now();
        MPI_Allreduce(MPI_IN_PLACE, reduction, FW_REDUCED_VALUES, MPI_DOUBLE, MPI_MAX,
                      zone->domain.comm);
        reducing += fw_now();
    }
    fw_exchange_end(&zone->domain, film);
    zone->seconds[FW_TIME_REDUCTION] += reducing;
    zone->seconds[FW_TIME_EXCHANGE] += fw_now() - start - reducing;
}

void fw_fill_ghosts(fw_zone *zone, const fw_fields *film, double t, fw_reduction *reduction) {
    if (reduction)
        reduction->status = zone->pending_status;
    if (zone->domain.ranks > 1)
        exchange(zone, film, reduction);
    fw_fill_edges(zone, film, t);
}
