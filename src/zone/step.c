/* One time step: plan its length, have the schedule take it, and judge what came of it. */
#include <math.h>
#include <string.h>

#include "zone/feedback.h"
#include "zone/stages.h"

/* A film that dries takes ever shorter steps, and may take for ever to reach h = 0. */
static bool has_collapsed(const fw_zone *zone, double dt) {
    const fw_step_rules *rules = &zone->problem.time;
    const double share = dt / (fmin(rules->cfl, 1) * fmin(zone->clock.first_step, 1)),
                 steps_left = (rules->end - zone->clock.time) / dt;
    return isnan(rules->step) && dt != rules->max_step &&
           (share < 1e-5 || (share < 1e-3 && steps_left > 1e7));
}

static fw_reduction empty_reduction(const fw_zone *zone) {
    return (fw_reduction){.extremes[FW_MINUS_THINNEST] = -INFINITY, .requested = zone->requested};
}

static fw_status share_pending_error(fw_zone *zone, fw_error *error) {
    const fw_status status = zone->pending_status;
    zone->pending_status = FW_OK;
    if (status != FW_OK)
        *error = zone->pending_error;
    return fw_agree(zone->domain.comm, status, error);
}

static fw_status judge(fw_zone *zone, const fw_step *step, fw_error *error) {
    const double *extremes = step->reduction.extremes;
    if (step->reduction.status != FW_OK) { /* input that fails this late counts as a breakdown */
        if (share_pending_error(zone, error) == FW_IO_FAILURE)
            return FW_IO_FAILURE;
        fw_error_append(error, " (the run broke down at t = %s)",
                        fw_say(&zone->problem.message_units, FW_TIME, step->end).chars);
        return FW_BREAKDOWN;
    }
    if (extremes[FW_NOT_FINITE] != 0 || extremes[FW_MINUS_THINNEST] >= 0)
        return fw_report_breakdown(zone, &zone->memory.work, step->end, error);
    return FW_OK;
}

fw_status fw_zone_step(fw_zone *zone, double until, fw_error *error) {
    fw_clock *clock = &zone->clock;
    const double wanted = fw_wanted_step(&zone->problem, clock->extremes);
    if (has_collapsed(zone, wanted))
        return fw_report_collapse(zone, wanted, error);
    const fw_step_plan plan = fw_plan_step(&zone->planner, clock, wanted, until);
    fw_step step = {clock->time, plan.dt, plan.end, fw_statistics_begin_step(zone, plan.dt),
                    empty_reduction(zone)};

    zone->schedule->take(zone, &step);
    fw_gas_feel(&zone->gas, &zone->state);
    FW_TRY(judge(zone, &step, error));

    fw_fields_swap(&zone->state, &zone->memory.work);
    memcpy(clock->extremes, step.reduction.extremes, sizeof clock->extremes);
    zone->requested = step.reduction.requested;
    clock->owed_weight = step.statistics ? step.dt / 2 : 0;
    zone->last_step = step.dt;
    clock->time = step.end;
    clock->calm_since = plan.calm_since;
    clock->widest_range = fmax(clock->widest_range, fw_range_of_h(clock));
    clock->thickest_ever = fmax(clock->thickest_ever, clock->extremes[FW_THICKEST]);
    clock->steps++;
    if (zone->gas.feels_film)
        fw_allow_for_feedback(zone, &zone->columns, clock->extremes);
    return FW_OK;
}

fw_status fw_zone_fill_ghosts(fw_zone *zone, fw_error *error) {
    fw_fill_ghosts(zone, &zone->state, zone->clock.time, NULL);
    fw_gas_feel(&zone->gas, &zone->state);
    return fw_zone_check_gas(zone, error);
}

fw_status fw_zone_check_gas(fw_zone *zone, fw_error *error) {
    fw_stage_gas(zone, zone->clock.time);
    return share_pending_error(zone, error);
}

/* Raises `extremes` to those of the patch's columns from `first` on, and joins the ranks'. */
static fw_status raise_extremes(fw_zone *zone, const fw_columns *columns, int first,
                                double extremes[FW_EXTREMES], fw_error *error) {
    fw_stage stage = fw_euler_stage(zone, 0);
    stage.to = &zone->state;
    stage.columns = columns;
    stage.extremes = extremes;
    if (first < stage.patch->nx)
        zone->kernel->models[zone->problem.film.model]->measure(
            &stage, (fw_region){first, stage.patch->nx - first, 0, stage.patch->nz});
    MPI_Allreduce(MPI_IN_PLACE, extremes, FW_EXTREMES, MPI_DOUBLE, MPI_MAX, zone->domain.comm);
    if (zone->gas.feels_film)
        fw_allow_for_feedback(zone, columns, extremes);
    return share_pending_error(zone, error);
}

fw_status fw_zone_find_extremes(fw_zone *zone, const fw_columns *columns,
                                double extremes[FW_EXTREMES], fw_error *error) {
    memcpy(extremes, empty_reduction(zone).extremes, FW_EXTREMES * sizeof *extremes);
    return raise_extremes(zone, columns, 0, extremes, error);
}

fw_status fw_zone_measure(fw_zone *zone, fw_error *error) {
    zone->memory.head_start.dt = 0; /* the film or its gas has been changed */
    return fw_zone_find_extremes(zone, &zone->columns, zone->clock.extremes, error);
}

fw_status fw_zone_measure_from(fw_zone *zone, int first, fw_error *error) {
    return raise_extremes(zone, &zone->columns, first, zone->clock.extremes, error);
}

fw_status fw_zone_tendency(fw_zone *zone, fw_error *error) {
    FW_TRY(fw_zone_fill_ghosts(zone, error));
    const fw_stage stage = fw_rate_stage(zone);
    fw_traverse(zone->kernel, &stage);
    return FW_OK;
}
