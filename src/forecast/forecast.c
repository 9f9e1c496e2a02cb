#include "forecast/forecast.h"

#include <math.h>

#include "io/case/case.h"
#include "model/schedule.h"
#include "run/disk.h"
#include "solver/memory.h"

fw_grid fw_surveyed_grid(fw_grid grid) {
    const double most_cells = 1 << 20;
    while (fw_cell_count(&grid) > most_cells && (!fw_is_graded(&grid) || grid.cells_z > 3))
        *(grid.cells_x > grid.cells_z && !fw_is_graded(&grid) ? &grid.cells_x : &grid.cells_z) /= 2;
    grid.dx = fw_is_graded(&grid) ? grid.dx : grid.length_x / grid.cells_x;
    grid.dz = grid.length_z / grid.cells_z;
    grid.ranks_x = grid.ranks_z = 0;
    return grid;
}

/* The coarse film, with the steps that the case's own cells would allow it. */
static fw_status survey(const fw_case *setup, const fw_case *coarse, fw_solver **solver,
                        fw_error *error) {
    FW_TRY(fw_solver_create(MPI_COMM_SELF, coarse, solver, error));
    fw_fields_free(&(*solver)->columns.rows);
    FW_TRY(fw_columns_make(&(*solver)->columns, setup, &(*solver)->domain.patch, error));
    return fw_solver_measure(*solver, error);
}

/* As if the film stayed as it starts. Past the first of them, the rest are extrapolated. */
static void count_steps(const fw_case *setup, fw_solver *solver, fw_forecast *forecast) {
    const double wanted = fw_wanted_step(setup, solver->clock.extremes);
    const int planned =
        solver->forcing.count > 0 || setup->gas.file || setup->inlet.file ? 20000 : 1;
    double t = 0, steps = 0;
    forecast->first_step = 0;
    do {
        const fw_step_plan plan = fw_plan_step(&solver->forcing, t, wanted, INFINITY);
        t = plan.end;
        if (forecast->first_step < 64 * fw_instant(t)) /* a jump at the start does not count */
            forecast->first_step = plan.dt;
    } while (++steps < planned && t < setup->time.end);
    forecast->steps = ceil(steps * setup->time.end / t - 1e-6);
}

fw_status fw_forecast_case(const fw_case *setup, int ranks, fw_adviser adviser,
                           fw_forecast *forecast, fw_error *error) {
    fw_advise_on_units(adviser, setup);
    FW_TRY(fw_solver_layout(setup, ranks, &forecast->layout, error));
    fw_case coarse = *setup; /* it borrows the case's strings */
    coarse.grid = fw_surveyed_grid(setup->grid);
    coarse.output.statistics_from = NAN;
    fw_solver *solver = NULL;
    const fw_status status = survey(setup, &coarse, &solver, error);
    if (status != FW_OK) {
        fw_solver_free(solver);
        return status;
    }
    count_steps(setup, solver, forecast);
    forecast->memory_per_rank = fw_memory_per_rank(setup, forecast->layout);
    forecast->result_bytes = fw_result_bytes(setup);
    forecast->checkpoint_bytes = fw_checkpoint_bytes(setup);
    forecast->simd = solver->kernel->name;
    fw_advise(adviser, setup, solver);
    fw_advise_on_forcing(adviser, &solver->forcing);
    fw_solver_free(solver);
    return FW_OK;
}
