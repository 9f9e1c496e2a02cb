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

/* Those that the solver's film would have on the problem's cells, which may be finer. */
static fw_status extremes_on(const fw_problem *problem, fw_solver *solver,
                             double extremes[FW_EXTREMES], fw_error *error) {
    fw_columns columns = {0};
    fw_status status = fw_columns_make(&columns, problem, &solver->domain.patch, error);
    if (status == FW_OK)
        status = fw_solver_find_extremes(solver, &columns, extremes, error);
    fw_fields_free(&columns.rows);
    return status;
}

/* As if the film stayed as it starts. Past the first of them, the rest are extrapolated. */
static void count_steps(fw_step_planner *planner, fw_clock clock, double wanted,
                        fw_forecast *forecast) {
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
static fw_status plan_steps(const fw_problem *problem, fw_solver *solver, fw_adviser adviser,
                            fw_forecast *forecast, fw_error *error) {
    fw_clock clock = solver->clock;
    fw_step_planner planner;
    FW_TRY(extremes_on(problem, solver, clock.extremes, error));
    fw_advise_on_step(adviser, problem, clock.extremes);
    const fw_status status = fw_planner_open(&planner, &solver->problem, &solver->boundary.inlet,
                                             &solver->gas.sources.sampled, error);
    if (status == FW_OK) {
        count_steps(&planner, clock, fw_wanted_step(problem, clock.extremes), forecast);
        fw_advise_on_steps_taken(adviser, &planner);
    }
    fw_planner_close(&planner);
    return status;
}

static fw_status try_film(const fw_case *setup, const fw_problem *problem,
                          fw_forecast_options options, fw_solver **solver, fw_forecast *forecast,
                          fw_error *error) {
    double fingerprints[FW_INPUTS];
    fw_problem trial = *problem;
    trial.grid = coarsened(problem->grid);
    /* The pilot pays for the statistics if most of the run does. */
    trial.statistics_from =
        options.with_pilot && problem->statistics_from < problem->time.end / 2 ? 0 : NAN;
    FW_TRY(fw_solver_open(MPI_COMM_SELF, &trial, (fw_layout){1, 1}, solver, error));
    FW_TRY(fw_case_solver_start(setup, *solver, fingerprints, error));
    forecast->simd = (*solver)->kernel->name;
    FW_TRY(plan_steps(problem, *solver, options.adviser, forecast, error));
    if (options.with_pilot)
        fw_run_pilot(setup, *solver, forecast);
    return FW_OK;
}

fw_status fw_forecast_case(const fw_case *setup, fw_forecast_options options, fw_forecast *forecast,
                           fw_error *error) {
    const fw_problem problem = fw_case_problem(setup);
    *forecast = (fw_forecast){.result_bytes = fw_result_bytes(setup),
                              .checkpoint_bytes = fw_checkpoint_bytes(setup),
                              .cell_rate = NAN};
    FW_TRY(fw_case_layout(setup, options.ranks, &forecast->layout, error));
    forecast->memory_per_rank = fw_memory_per_rank(setup, &problem, forecast->layout);
    forecast->schedule = fw_schedule_for(&problem, forecast->layout)->name;
    fw_solver *solver = NULL;
    const fw_status status = try_film(setup, &problem, options, &solver, forecast, error);
    fw_solver_free(solver);
    return status;
}
