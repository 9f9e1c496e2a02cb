#include "io/result/stations.h"

#include <pnetcdf.h>
#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "io/case/output_times.h"

static bool keeps_all_rows(const fw_case *setup) {
    return setup->output.cells.z.count == setup->grid.cells_z;
}

void fw_define_stations(fw_parallel_file *file, const fw_case *setup) {
    const bool single = setup->output.precision == FW_SINGLE;
    const int shape[] = {
        fw_parallel_dimension(file, "station_time", fw_station_samples_by(setup, setup->time.end)),
        fw_parallel_dimension(file, "station", setup->output.stations.count),
        keeps_all_rows(setup) ? file->dimension_z
                              : fw_parallel_dimension(file, "station_z", setup->grid.cells_z)};
    fw_parallel_define(file, "station_time", "time of a station's sample", false, 1, &shape[0]);
    fw_parallel_define(file, "station_x", "x of a station", false, 1, &shape[1]);
    if (!keeps_all_rows(setup))
        fw_parallel_define(file, "station_z", "spanwise position at a station", false, 1,
                           &shape[2]);
    fw_parallel_define(file, "station_checksum", "checksum of the sample; 0 until it is written",
                       false, 1, &shape[0]);
    const int h =
        fw_parallel_define(file, "station_h", "film thickness at a station", single, 3, shape);
    fw_parallel_put_text(file, h, "coordinates", "station_x");
    fw_parallel_note(file, ncmpi_put_att_double(file->id, h, "_FillValue",
                                                single ? NC_FLOAT : NC_DOUBLE, 1, &(double){0}));
}

fw_status fw_put_station_axes(fw_parallel_file *file, const fw_case *setup, fw_error *error) {
    const fw_points *stations = &setup->output.stations;
    double x[FW_MOST_STATIONS];
    for (int k = 0; k < stations->count; k++)
        x[k] = fw_stored_factor(file, "station_x") * stations->at[k].x;
    fw_parallel_put_list(file, "station_x", 0, stations->count, 1, x);
    fw_parallel_put_ticks(file, "station_time", fw_station_samples_by(setup, setup->time.end),
                          setup->output.station_every);
    return keeps_all_rows(setup)
               ? FW_OK
               : fw_parallel_put_axis(file, "station_z", false, fw_all_cells(&setup->grid).z,
                                      fw_cell_z, error);
}

typedef struct {
    MPI_Offset from[3], shape[3];
} part;

static part own_part(const fw_parallel_file *file, const fw_case *setup, fw_station_block block) {
    const fw_patch *patch = &file->domain->patch;
    return (part){{block.first, 0, patch->first_z},
                  {patch->first_x == 0 ? block.count : 0, setup->output.stations.count, patch->nz}};
}

/* Of each sample, over all ranks. */
static void sum_up(const fw_parallel_file *file, part own, fw_station_block block, uint64_t *sums) {
    const double *row = block.values;
    memset(sums, 0, (size_t)block.count * sizeof *sums);
    for (int n = 0; n < own.shape[0]; n++)
        for (int k = 0; k < own.shape[1]; k++, row += own.shape[2])
            sums[n] += fw_station_checksum(row, (int)own.shape[2], block.first + n, k,
                                           file->domain->patch.first_z);
    MPI_Allreduce(MPI_IN_PLACE, sums, block.count, MPI_UINT64_T, MPI_SUM, file->domain->comm);
}

static void read_sums(fw_parallel_file *file, part own, fw_station_block block, uint64_t *sums) {
    fw_parallel_get(file, fw_parallel_variable(file, "station_h"), own.from, own.shape,
                    block.values);
    sum_up(file, own, block, sums);
}

fw_status fw_put_stations(fw_parallel_file *file, const fw_case *setup, fw_station_block block,
                          fw_error *error) {
    const part own = own_part(file, setup, block);
    const double factor = fw_stored_factor(file, "station_h");
    const bool single = setup->output.precision == FW_SINGLE;
    for (MPI_Offset k = 0; k < own.shape[0] * own.shape[1] * own.shape[2]; k++)
        block.values[k] = single ? (float)(factor * block.values[k]) : factor * block.values[k];
    uint64_t *sums = block.checksums, *again = sums + block.count;
    sum_up(file, own, block, sums);
    fw_parallel_put(file, fw_parallel_variable(file, "station_h"), own.from, own.shape,
                    block.values);
    if (file->reads_back)
        read_sums(file, own, block, again);
    if (file->reads_back && memcmp(sums, again, (size_t)block.count * sizeof *sums) != 0)
        fw_parallel_note(file, NC_EWRITE);
    FW_TRY(fw_parallel_agree(file, "write the stations", error));
    for (int n = 0; n < block.count; n++)
        block.values[n] = fw_station_seal(sums[n]);
    fw_parallel_put_list(file, "station_checksum", block.first, block.count, 1, block.values);
    return fw_parallel_agree(file, "write the stations", error);
}

fw_status fw_verify_stations(fw_parallel_file *file, const fw_case *setup, int64_t sample,
                             fw_error *error) {
    MPI_Comm comm = file->domain->comm;
    fw_station_block block = {sample, 1};
    double stored = 0;
    uint64_t sum = 0;
    const fw_status status = fw_agree(
        comm, FW_NEW(block.values, setup->output.stations.count * file->domain->patch.nz, error),
        error);
    if (status == FW_OK)
        read_sums(file, own_part(file, setup, block), block, &sum);
    free(block.values);
    FW_TRY(status);
    fw_parallel_get_list(file, "station_checksum", sample, 1, 1, &stored);
    FW_TRY(fw_parallel_agree(file, "read it", error));
    return FW_ON_ROOT(comm,
                      stored == 0 || stored == fw_station_seal(sum)
                          ? FW_OK
                          : FW_FAIL(error, FW_IO_FAILURE,
                                    "%s: the stations' sample %lld is corrupt (its checksum "
                                    "differs); restore the file, or move it away to go on from the "
                                    "checkpoint in a new one",
                                    file->path.chars, (long long)sample),
                      error);
}

void fw_drop_stations(fw_parallel_file *file, const fw_case *setup, int64_t first) {
    enum { BLOCK = 8192 };
    double zeros[BLOCK] = {0};
    const int64_t end = fw_station_samples_by(setup, setup->time.end);
    for (; first < end; first += BLOCK)
        fw_parallel_put_list(file, "station_checksum", first,
                             end - first < BLOCK ? end - first : BLOCK, 1, zeros);
}
