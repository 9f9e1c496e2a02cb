#include "forecast/forecast.h"

#include <math.h>

#include "forecast/pilot.h"
#include "maths/instants.h"
#include "run/case_solver.h"
#include "run/disk.h"
#include "run/memory.h"
#include "setup/load.h"

/* The same domain in few enough cells for one rank. */
static fw_grid coarsened(fw_grid grid) {
    const double most_cells = 1 << 20;
    while (fw_cell_count(&grid) > most_cells && (!fw_is_graded(&grid) || grid.cells_z > 3))
        if (grid.cells_x > grid.cells_z && !fw_is_graded(&grid))
            grid.cells_x /= 2;
        else
            grid.cells_z /= 2;
    grid.dx = fw_is_graded(&grid) ? grid.dx : grid.length_x / grid.cells_x;
    grid.dz = grid.length_z / grid.cells_z;
    return grid;
}

/* Those that the zone's film would have on the problem's cells, which may be finer. */
static fw_status extremes_on(const fw_problem *problem, fw_zone *zone, double extremes[FW_EXTREMES],
                             fw_error *error) {
    fw_columns columns = {0};
    fw_status status = fw_columns_make(&columns, problem, &zone->domain.patch, error);
    if (status == FW_OK)
        status = fw_zone_find_extremes(zone, &columns, extremes, error);
    fw_fields_free(&columns.rows);
    return status;
}

/* As if the film stayed as it starts. Past the first of them, the rest are extrapolated. */
static void count_steps(fw_step_planner *planner, fw_clock clock, double wanted,
                        fw_zone_forecast *forecast) {
    const fw_problem *problem = planner->problem;
    const bool timed =
        planner->scans.count > 0 || problem->gas.samples.open || problem->inlet_samples.open;
    const int planned = timed ? 20000 : 500;
    double last = 0;
    forecast->first_step = 0;
    do {
        /* Neither a jump at the start counts as the first step, nor those that follow an upset. */
        if (forecast->first_step < 64 * fw_instant(clock.time)) {
            fw_clock calm = clock;
            calm.calm_since = -INFINITY;
            forecast->first_step = fw_plan_step(planner, &calm, wanted, INFINITY).dt;
        }
        const fw_step_plan plan = fw_plan_step(planner, &clock, wanted, INFINITY);
        clock.time = plan.end;
        clock.calm_since = plan.calm_since;
        last = plan.dt;
    } while (++clock.steps < planned && clock.time < problem->time.end);
    const double usual = timed ? clock.time / clock.steps : last;
    forecast->expected_steps = forecast->steps =
        ceil(clock.steps + (problem->time.end - clock.time) / usual - 1e-6);
}

/* With a planner of its own, since a planner cannot go back and the pilot starts at t = 0. */
static fw_status plan_steps(const fw_problem *problem, fw_zone *zone, fw_adviser adviser,
                            fw_zone_forecast *forecast, fw_error *error) {
    fw_clock clock = zone->clock;
    fw_step_planner planner;
    FW_TRY(extremes_on(problem, zone, clock.extremes, error));
    fw_advise_on_step(adviser, problem, clock.extremes);
    const fw_status status = fw_planner_open(&planner, &zone->problem, &zone->boundary.inlet,
                                             &zone->gas.sources.sampled, error);
    if (status == FW_OK) {
        count_steps(&planner, clock, fw_wanted_step(problem, clock.extremes), forecast);
        fw_advise_on_steps_taken(adviser, &planner);
    }
    fw_planner_close(&planner);
    return status;
}

static fw_status try_film(const fw_case *setup, int which, fw_forecast_options options,
                          fw_zone **zone, fw_forecast *forecast, fw_error *error) {
    const fw_problem *problem = &forecast->zones.of[which];
    fw_problem trial = *problem;
    trial.grid = coarsened(problem->grid);
    /* The pilot pays for the statistics if most of the run does. */
    trial.statistics_from =
        options.with_pilot && problem->statistics_from < problem->time.end / 2 ? 0 : NAN;
    FW_TRY(fw_zone_open(MPI_COMM_SELF, &trial, (fw_layout){1, 1}, zone, error));
    FW_TRY(fw_zone_start(*zone, error));
    FW_TRY(fw_case_check_start(setup, &(*zone)->clock, error));
    forecast->simd = (*zone)->kernel->name;
    /* The near zone meets all the forcing that the far one does. */
    const bool advised = which == FW_NEAR || !forecast->zones.has[FW_NEAR];
    FW_TRY(plan_steps(problem, *zone, advised ? options.adviser : (fw_adviser){0},
                      &forecast->of[which], error));
    if (options.with_pilot)
        fw_run_pilot(setup, problem, *zone, &forecast->of[which]);
    return FW_OK;
}

/* A pilot steps each zone alone. In a run, every round also ends a step of the near zone early, and
 * the far zone shifts its film and samples it. */
static void allow_for_rounds(const fw_case *setup, fw_forecast *forecast) {
    fw_zone_forecast *near = &forecast->of[FW_NEAR], *far = &forecast->of[FW_FAR];
    const double sampled = fmax(0, 1 - setup->output.statistics_from / setup->time.end),
                 samples =
                     setup->time.end / forecast->zones.of[FW_FAR].grid.dx / far->expected_steps;
    near->steps += far->steps / 2;
    near->expected_steps += far->expected_steps / 2;
    far->cell_rate /= 1.05 + (sampled > 0 ? sampled * (0.25 + 0.015 * samples) : 0);
}

fw_status fw_forecast_case(const fw_case *setup, fw_forecast_options options, fw_forecast *forecast,
                           fw_error *error) {
    const fw_problem problem = fw_case_problem(setup);
    double fingerprints[FW_INPUTS];
    *forecast = (fw_forecast){.zones = fw_zones_of(&problem),
                              .main_zone = problem.frame == FW_FRAME_STRIP ? FW_FAR : FW_NEAR,
                              .result_bytes = fw_result_bytes(setup),
                              .checkpoint_bytes = fw_checkpoint_bytes(setup)};
    const fw_zones *zones = &forecast->zones;
    FW_TRY(fw_case_layout(setup, options.ranks, &forecast->layout, error));
    forecast->memory_per_rank = fw_memory_per_rank(setup, &problem, forecast->layout);
    forecast->schedule =
        fw_schedule_for(&zones->of[forecast->main_zone],
                        fw_zone_layout(zones, forecast->main_zone, forecast->layout))
            ->name;
    FW_TRY(fw_case_check_inputs(MPI_COMM_SELF, setup, fingerprints, error));
    for (int k = 0; k < FW_ZONES; k++) {
        fw_zone *zone = NULL;
        forecast->of[k].cell_rate = NAN;
        const fw_status status =
            zones->has[k] ? try_film(setup, k, options, &zone, forecast, error) : FW_OK;
        fw_zone_free(zone);
        FW_TRY(status);
    }
    if (zones->has[FW_FAR])
        allow_for_rounds(setup, forecast);
    for (int k = 0; k < FW_ZONES; k++)
        if (zones->has[k])
            forecast->cell_steps += fw_cell_count(&zones->of[k].grid) * ceil(forecast->of[k].steps);
    return FW_OK;
}
