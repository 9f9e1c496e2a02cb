/* The film, its statistics and its gas on the laboratory's cells, whatever the frame. */
#include "grid/grading.h"
#include "solver/solver.h"

/* The columns that a zone serves. */
static fw_destination served_by(const fw_solver *solver, int zone) {
    const fw_grid *grid = &solver->problem.grid;
    const int first_near =
        solver->near ? (int)ceil(fw_index_at(grid, solver->hand_over)) : grid->cells_x;
    return (fw_destination){solver->domain, &solver->shown,
                            zone == FW_FAR ? (fw_cell_range){0, first_near}
                                           : (fw_cell_range){first_near, grid->cells_x}};
}

static fw_status show(fw_solver *solver, int zone, fw_rows rows, int count, fw_error *error) {
    return fw_transfer_fields(&solver->far.transfer,
                              (fw_source){&fw_zone_of(solver, zone)->domain, rows, count},
                              served_by(solver, zone), error);
}

fw_status fw_solver_show_film(fw_solver *solver, fw_error *error) {
    const int fields = solver->domain->patch.fields;
    if (!solver->far.zone)
        return FW_OK;
    FW_TRY(
        fw_far_show(&solver->far, solver->clock->time, fields, served_by(solver, FW_FAR), error));
    return solver->near ? show(solver, FW_NEAR, fw_rows_of(&solver->near->state), fields, error)
                        : FW_OK;
}

static const double *shown_statistic(const void *shown, int which, int j, double *buffer) {
    const fw_solver *solver = shown;
    const double *row = fw_row(&solver->shown, which, j);
    for (int i = 0; i < solver->domain->patch.nx; i++) /* interpolation may pass below 0 */
        buffer[i] = fmax(row[i], 0);
    return buffer;
}

fw_status fw_solver_show_statistics(fw_solver *solver, fw_open_statistics *open, fw_rows *rows,
                                    fw_error *error) {
    *rows = (fw_rows){fw_statistics_row, open};
    if (solver->near) {
        fw_statistics_catch_up(solver->near);
        *open = fw_statistics_of(solver->near);
    }
    if (!solver->far.zone)
        return FW_OK;
    FW_TRY(solver->near ? show(solver, FW_NEAR, *rows, FW_STATISTICS, error) : FW_OK);
    FW_TRY(fw_far_statistics_at(&solver->far, solver->clock->time, open, error));
    FW_TRY(show(solver, FW_FAR, *rows, FW_STATISTICS, error));
    *rows = (fw_rows){shown_statistic, solver};
    return FW_OK;
}

static fw_status own_gas(fw_solver *solver, const fw_gas_fields **gas, fw_error *error) {
    if (!solver->far.zone)
        return fw_gas_at(&solver->near->gas, solver->clock->time, gas, error);
    if (!solver->has_gas)
        FW_TRY(fw_gas_open(&solver->gas, &solver->problem, &solver->domain->patch,
                           solver->far.zone->kernel, NULL, error));
    solver->has_gas = true;
    return fw_gas_at(&solver->gas, solver->clock->time, gas, error);
}

fw_status fw_solver_show_gas(fw_solver *solver, const fw_gas_fields **gas, fw_error *error) {
    return fw_agree(solver->domain->comm, own_gas(solver, gas, error), error);
}
