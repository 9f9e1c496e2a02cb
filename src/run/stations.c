#include "run/stations.h"

#include <stdlib.h>

#include "maths/instants.h"

/* Over the whole width, so that a block fits the buffer of one writer. */
enum { BLOCK_VALUES = 1 << 19, MOST_WAITING = 4096 };

fw_status fw_stations_open(fw_stations *stations, const fw_case *setup, const fw_solver *solver,
                           fw_error *error) {
    const fw_domain *domain = solver->domain;
    const double each = (double)setup->output.stations.count * domain->patch.nz;
    *stations = (fw_stations){setup, .next = INFINITY};
    if (each == 0)
        return FW_OK;
    stations->room =
        (int)fmin(ceil((double)BLOCK_VALUES / setup->output.stations.count / setup->grid.cells_z),
                  MOST_WAITING);
    fw_status status = FW_NEW(stations->block.values, stations->room * each, error);
    if (status == FW_OK)
        status = FW_NEW(stations->block.checksums, 2 * stations->room, error);
    return fw_agree(domain->comm, status, error);
}

void fw_stations_close(fw_stations *stations) {
    free(stations->block.values);
    free(stations->block.checksums);
}

static void plan(fw_stations *stations) {
    if (stations->room > 0)
        stations->next = fw_tick(stations->block.first + stations->block.count,
                                 stations->setup->output.station_every);
}

void fw_stations_start_at(fw_stations *stations, int64_t sample) {
    stations->block.first = sample;
    plan(stations);
}

fw_status fw_stations_sample(fw_stations *stations, const fw_solver *solver, fw_parallel_file *file,
                             fw_error *error) {
    const fw_points *at = &stations->setup->output.stations;
    const ptrdiff_t rows = solver->domain->patch.nz;
    while (fw_reached(solver->clock->time, stations->next)) {
        double *sample = stations->block.values + rows * at->count * stations->block.count++;
        for (int k = 0; k < at->count; k++)
            fw_solver_thickness_across(solver, at->at[k].x, stations->next, sample + k * rows);
        plan(stations);
        if (stations->block.count == stations->room)
            FW_TRY(fw_stations_write(stations, file, error));
    }
    return FW_OK;
}

/* Only one rank of a line has each value, and the others 0, so their sum is exact. */
fw_status fw_stations_write(fw_stations *stations, fw_parallel_file *file, fw_error *error) {
    const fw_domain *domain = file->domain;
    const fw_station_block block = stations->block;
    if (block.count == 0)
        return FW_OK;
    if (domain->layout.ranks_x > 1)
        MPI_Reduce(domain->patch.first_x == 0 ? MPI_IN_PLACE : block.values, block.values,
                   block.count * stations->setup->output.stations.count * domain->patch.nz,
                   MPI_DOUBLE, MPI_SUM, 0, domain->line);
    stations->block.first += block.count;
    stations->block.count = 0;
    return fw_put_stations(file, stations->setup, block, error);
}
