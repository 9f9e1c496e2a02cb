#include "solver/forecast.h"

#include <math.h>

#include "solver/resources.h"

static fw_grid surveyed(fw_grid grid) {
    const double most_cells = 1 << 20;
    while (fw_cell_count(&grid) > most_cells)
        *(grid.cells_x > grid.cells_z ? &grid.cells_x : &grid.cells_z) /= 2;
    grid.dx = grid.length_x / grid.cells_x;
    grid.dz = grid.length_z / grid.cells_z;
    grid.ranks_x = grid.ranks_z = 0;
    return grid;
}

fw_status fw_forecast_case(const fw_case *c, int ranks, fw_adviser adviser, fw_forecast *forecast,
                           fw_error *error) {
    FW_TRY(fw_solver_layout(c, ranks, &forecast->layout, error));
    fw_case coarse = *c; /* it borrows the case's strings */
    coarse.grid = surveyed(c->grid);
    coarse.output.statistics_from = NAN;
    fw_solver *solver = NULL;
    FW_TRY(fw_solver_create(MPI_COMM_SELF, &coarse, &solver, error));
    forecast->first_step = fw_wanted_step(c, solver->clock.extremes, solver->longest_step);
    forecast->steps = ceil(c->time.end / forecast->first_step - 1e-6);
    forecast->memory_per_rank = fw_memory_per_rank(c, forecast->layout);
    forecast->result_bytes = fw_result_bytes(c);
    forecast->checkpoint_bytes = fw_checkpoint_bytes(c);
    forecast->simd = solver->kernel->name;
    fw_advise(adviser, c, solver);
    fw_solver_free(solver);
    return FW_OK;
}
