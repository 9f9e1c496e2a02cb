#include "io/result/result.h"

#include <math.h>
#include <pnetcdf.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/hash.h"
#include "io/case/output_times.h"
#include "io/netcdf/classic.h"
#include "io/result/stations.h"
#include "setup/load.h"

const char *const fw_timer_names[FW_TIMERS] = {"kernel_seconds", "exchange_seconds",
                                               "reduction_seconds", "output_seconds",
                                               "checkpoint_seconds"};

static void define_probes(fw_parallel_file *file, const fw_case *setup) {
    const int shape[] = {fw_parallel_dimension(file, "probe_time", fw_probe_sample_count(setup)),
                         fw_parallel_dimension(file, "probe", setup->output.probes.count)};
    fw_parallel_define(file, "probe_time", "time of a probe sample", false, 1, &shape[0]);
    fw_parallel_define(file, "probe_x", "x of a probe", false, 1, &shape[1]);
    fw_parallel_define(file, "probe_z", "z of a probe", false, 1, &shape[1]);
    fw_parallel_put_text(
        file, fw_parallel_define(file, "probe_h", "film thickness at a probe", false, 2, shape),
        "coordinates", "probe_x probe_z");
}

/* What the cells of a window or a stride cannot tell of the run's. */
static void describe_grid(fw_parallel_file *file, const fw_grid *grid) {
    const struct {
        const char *name;
        double value;
    } numbers[] = {{"length_x", grid->length_x},
                   {"length_z", grid->length_z},
                   {"cells_x", grid->cells_x},
                   {"cells_z", grid->cells_z},
                   {"first_cell_x", file->cells.x.first},
                   {"first_cell_z", file->cells.z.first},
                   {"stride_x", file->cells.x.stride},
                   {"stride_z", file->cells.z.stride}};
    for (int k = 0; k < FW_COUNT(numbers); k++)
        fw_parallel_put_number(file, FW_GLOBAL, numbers[k].name, numbers[k].value);
}

/* The strip's frame has its sponges in its own zones, mostly beyond the laboratory's domain. */
static void describe_sponges(fw_parallel_file *file, const fw_case *setup) {
    const fw_problem problem = fw_case_problem(setup);
    const fw_cell_range clear = fw_cells_clear_of_sponges(&problem);
    const bool is_strip = setup->frame == FW_FRAME_STRIP;
    if (setup->scheme.name != FW_HIGH_ORDER && !fw_has_own_pressure(&setup->film))
        return;
    if (clear.first > 0 && !is_strip)
        fw_parallel_put_number(file, FW_GLOBAL, "sponge_below_x",
                               fw_cell_x(&setup->grid, clear.first));
    if (clear.end < setup->grid.cells_x && (!is_strip || fw_is_graded(&setup->grid)))
        fw_parallel_put_number(file, FW_GLOBAL, "sponge_above_x",
                               fw_cell_x(&setup->grid, clear.end - 1));
}

static void define_contents(fw_parallel_file *file, const fw_case *setup) {
    const int shape[] = {fw_parallel_dimension(file, "time", NC_UNLIMITED), file->dimension_z,
                         file->dimension_x};
    const bool single = setup->output.precision == FW_SINGLE;
    fw_parallel_put_text(file, FW_GLOBAL, "title", "Waves on a liquid film");
    describe_grid(file, &setup->grid);
    describe_sponges(file, setup);
    fw_parallel_put_text(file, FW_GLOBAL, "status", "running");
    fw_parallel_put_text(file, fw_parallel_define(file, "time", "time", false, 1, shape), "axis",
                         "T");
    for (int field = 0; field < FW_RECORD_FIELDS; field++)
        if (fw_records_hold(setup, field))
            fw_parallel_define(file, fw_record_fields[field].name, fw_record_fields[field].meaning,
                               single, 3, shape);
    fw_parallel_define(file, "volume", "integral of h over the domain", false, 1, shape);
    fw_parallel_define(file, "checksum", "checksum of the record", false, 1, shape);
    for (int k = 0; k < FW_STATISTICS && !isnan(setup->output.statistics_from); k++)
        fw_parallel_define(file, fw_statistics_names[k][0], fw_statistics_names[k][1], single, 2,
                           shape + 1);
    if (setup->output.probes.count > 0)
        define_probes(file, setup);
    if (setup->output.stations.count > 0)
        fw_define_stations(file, setup);
}

static const double *unknown_row(const void *patch, int which, int j, double *buffer) {
    (void)which, (void)j;
    for (int i = 0; i < ((const fw_patch *)patch)->nx; i++)
        buffer[i] = NAN;
    return buffer;
}

/* All samples, NaN where the run has not been yet. Returns the checksum of the others. */
static uint64_t put_probes(fw_parallel_file *file, const fw_case *setup,
                           const fw_probe_series *series) {
    enum { BLOCK = 8192 };
    double block[BLOCK];
    const int probes = setup->output.probes.count, rows = BLOCK / probes;
    const int64_t samples = fw_probe_sample_count(setup),
                  known = series->count < samples ? series->count : samples;
    const double factor = fw_stored_factor(file, "probe_h");
    uint64_t sum = 0;
    for (int64_t first = 0; first < known; first += rows) {
        const int64_t count = known - first < rows ? known - first : rows,
                      own = file->domain->rank == 0 ? count * probes : 0;
        for (int64_t k = 0; k < own; k++)
            block[k] = factor * series->values[first * probes + k];
        sum += fw_checksum(block, (size_t)own, (uint64_t)(first * probes));
        fw_parallel_put_list(file, "probe_h", first, count, probes, block);
    }
    for (int k = 0; k < BLOCK; k++)
        block[k] = NAN;
    for (int64_t first = known; first < samples; first += rows)
        fw_parallel_put_list(file, "probe_h", first,
                             samples - first < rows ? samples - first : rows, probes, block);
    return sum;
}

static void put_probe_axes(fw_parallel_file *file, const fw_case *setup) {
    enum { BLOCK = 4096 };
    double block[BLOCK];
    const fw_points *probes = &setup->output.probes;
    for (int axis = 0; axis < 2; axis++) {
        for (int k = 0; k < probes->count; k++)
            block[k] =
                fw_stored_factor(file, "x") * (axis == 0 ? probes->at[k].x : probes->at[k].z);
        fw_parallel_put_list(file, axis == 0 ? "probe_x" : "probe_z", 0, probes->count, 1, block);
    }
    fw_parallel_put_ticks(file, "probe_time", fw_probe_sample_count(setup),
                          setup->output.probe_every);
}

fw_status fw_result_update(fw_result *result, const fw_rows *statistics,
                           const fw_probe_series *probes, bool durable, fw_error *error) {
    fw_parallel_file *file = &result->file;
    const fw_rows unknown = {unknown_row, &file->domain->patch};
    uint64_t sum = 0;
    for (int k = 0; k < FW_STATISTICS && !isnan(result->setup->output.statistics_from); k++)
        sum += fw_parallel_put_plane(file, fw_statistics_names[k][0], FW_NO_RECORD,
                                     statistics ? statistics : &unknown, k);
    if (result->setup->output.probes.count > 0)
        sum += put_probes(file, result->setup, probes);
    result->series_checksum = fw_checksum_stored(fw_sum_bits(file->domain->comm, sum));
    if (durable)
        fw_parallel_flush(file);
    return fw_parallel_agree(file, "write", error);
}

/* Where the records and the stations' samples of an open result lie. */
typedef struct {
    MPI_Offset start, bytes_each;
} series;

enum { RECORDS, STATION_VALUES, STATION_CHECKSUMS, SERIES };

typedef struct {
    series of[SERIES];
    MPI_Offset probe_samples, station_samples;
} extent;

static MPI_Offset length_of(const fw_parallel_file *file, const char *name) {
    int dimension = -1;
    MPI_Offset length = 0;
    if (ncmpi_inq_dimid(file->id, name, &dimension) == NC_NOERR)
        ncmpi_inq_dimlen(file->id, dimension, &length);
    return length;
}

static extent extent_of(fw_parallel_file *file, const fw_case *setup) {
    static const char *const first_variables[SERIES] = {"time", "station_h", "station_checksum"};
    extent found = {.of[STATION_VALUES].bytes_each = (MPI_Offset)fw_value_bytes(setup) *
                                                     setup->output.stations.count *
                                                     setup->grid.cells_z,
                    .of[STATION_CHECKSUMS].bytes_each = sizeof(double),
                    .probe_samples = length_of(file, "probe_time"),
                    .station_samples = length_of(file, "station_time")};
    for (int k = 0; k < (found.station_samples > 0 ? SERIES : 1); k++)
        fw_parallel_note(file, ncmpi_inq_varoffset(file->id,
                                                   fw_parallel_variable(file, first_variables[k]),
                                                   &found.of[k].start));
    fw_parallel_note(file, ncmpi_inq_recsize(file->id, &found.of[RECORDS].bytes_each));
    return found;
}

static fw_status move_into_place(const char *partial, extent new, const char *path, extent old,
                                 fw_result_part kept, fw_error *error) {
    if (kept.records == 0 && kept.station_samples == 0)
        return rename(partial, path) == 0 ? FW_OK : fw_system_failure(path, "replace", error);
    for (int k = 0; k < SERIES; k++)
        FW_TRY(fw_classic_copy(
            path, old.of[k].start, partial, new.of[k].start,
            (k == RECORDS ? kept.records : kept.station_samples) * old.of[k].bytes_each, error));
    FW_TRY(fw_classic_set_records(partial, kept.records, error));
    return fw_replace(partial, path, error);
}

static fw_status open_result(fw_result *result, const fw_domain *domain, bool writing,
                             fw_error *error) {
    return fw_parallel_open(&result->file, domain, result->setup, result->setup->output.file,
                            FW_RESULT_FILE, writing, error);
}

/* Builds the result under another name, with a part of the existing one. */
static fw_status build(fw_result *result, const fw_domain *domain, extent old, fw_result_part kept,
                       fw_error *error) {
    const fw_case *setup = result->setup;
    fw_parallel_file *file = &result->file;
    fw_path partial;
    extent new = {0};
    const fw_path target = fw_through_links(setup->output.file);
    FW_TRY(fw_path_with(&partial, target.chars, ".partial", error));
    fw_status status =
        fw_parallel_create(file, domain, setup, partial.chars, FW_RESULT_FILE, error);
    if (status == FW_OK) {
        define_contents(file, setup);
        fw_parallel_put_fingerprints(file, result->fingerprints);
        status = fw_parallel_commit(file, error);
    }
    if (status == FW_OK && setup->output.stations.count > 0)
        status = fw_put_station_axes(file, setup, error);
    if (status == FW_OK) {
        put_probe_axes(file, setup);
        new = extent_of(file, setup);
        status = fw_result_update(result, NULL, &(fw_probe_series){0}, false, error);
    }
    status = fw_parallel_close(file, status, error);
    if (status == FW_OK)
        status =
            FW_ON_ROOT(domain->comm,
                       move_into_place(partial.chars, new, target.chars, old, kept, error), error);
    if (status != FW_OK && domain->rank == 0)
        remove(partial.chars);
    return status == FW_OK ? open_result(result, domain, true, error) : status;
}

fw_status fw_result_create(fw_result *result, const fw_domain *domain, const fw_case *setup,
                           fw_error *error) {
    *result = (fw_result){.setup = setup, .fingerprints = result->fingerprints};
    return build(result, domain, (extent){0}, (fw_result_part){0}, error);
}

static fw_status drop_later_records(const char *path, series kept, int64_t records,
                                    fw_error *error) {
    FW_TRY(fw_classic_set_records(path, records, error));
    return truncate(path, kept.start + records * kept.bytes_each) == 0
               ? FW_OK
               : fw_system_failure(path, "shorten", error);
}

/* Whether the header has room for this case's text and for a summary. */
static bool header_has_room(fw_parallel_file *file, const fw_case *setup) {
    MPI_Offset used = 0, room = 0, old_text = 0;
    fw_parallel_note(file, ncmpi_inq_header_size(file->id, &used));
    fw_parallel_note(file, ncmpi_inq_header_extent(file->id, &room));
    fw_parallel_note(file, ncmpi_inq_attlen(file->id, NC_GLOBAL, "case", &old_text));
    return used - old_text + (MPI_Offset)strlen(setup->text) + 2048 <= room;
}

static fw_status check_room_for_copy(const char *path, fw_error *error) {
    const double size = (double)fw_file_size(path),
                 left = fw_free_space(fw_through_links(path).chars);
    if (size < left)
        return FW_OK;
    return FW_FAIL(error, FW_IO_FAILURE,
                   "%s: making room in it for more samples needs a second copy, of %s, and "
                   "the disk has %s "
                   "free; free some, or move the result away to go on in a new one",
                   path, fw_readable_bytes(size).chars, fw_readable_bytes(left).chars);
}

/* Only one dimension of a classic file can grow, so more samples need a new one. */
static fw_status survey_old(fw_result *result, fw_domain alone, extent *old, bool *fits,
                            fw_error *error) {
    const fw_case *setup = result->setup;
    FW_TRY(open_result(result, &alone, false, error));
    *old = extent_of(&result->file, setup);
    *fits = old->probe_samples == fw_probe_sample_count(setup) &&
            old->station_samples == fw_station_samples_by(setup, setup->time.end) &&
            header_has_room(&result->file, setup);
    FW_TRY(fw_parallel_close(&result->file, FW_OK, error));
    return *fits ? FW_OK : check_room_for_copy(setup->output.file, error);
}

fw_status fw_result_continue(fw_result *result, const fw_domain *domain, const fw_case *setup,
                             fw_result_part kept, fw_error *error) {
    fw_parallel_file *file = &result->file;
    *result = (fw_result){.setup = setup,
                          .fingerprints = result->fingerprints,
                          .records = kept.records,
                          .series_checksum = NAN};
    extent old = {0}; /* only rank 0 needs it */
    bool fits = true;
    FW_TRY(FW_ON_ROOT(domain->comm, survey_old(result, fw_domain_alone(domain), &old, &fits, error),
                      error));
    if (fw_maximum(domain->comm, !fits) > 0)
        return build(result, domain, old, kept, error);
    FW_TRY(FW_ON_ROOT(domain->comm,
                      drop_later_records(setup->output.file, old.of[RECORDS], kept.records, error),
                      error));
    FW_TRY(open_result(result, domain, true, error));
    fw_drop_stations(file, setup, kept.station_samples);
    fw_parallel_note(file, ncmpi_redef(file->id));
    fw_parallel_put_text(file, FW_GLOBAL, "status", "running");
    fw_parallel_put_text(file, FW_GLOBAL, "case", setup->text);
    fw_parallel_put_fingerprints(file, result->fingerprints);
    fw_parallel_end_change(file);
    return fw_parallel_agree(file, "write its header", error);
}

/* PnetCDF counts a record from its first value on. So that first value is a NaN time, the count is
 * put back at once, and it rises again only when every rank has written everything. */
fw_status fw_result_append(fw_result *result, double time, double volume, const fw_rows *fields,
                           fw_error *error) {
    fw_parallel_file *file = &result->file;
    MPI_Comm comm = file->domain->comm;
    const char *path = file->path.chars;
    const int64_t record = result->records;
    double unknown = NAN;
    time *= fw_stored_factor(file, "time");
    volume *= fw_stored_factor(file, "volume");
    FW_TRY(FW_ON_ROOT(comm, fw_reserve(path, fw_classic_size(file->id, record + 1), error), error));
    fw_parallel_put_list(file, "time", record, 1, 1, &unknown);
    FW_TRY(FW_ON_ROOT(comm, fw_classic_set_records(path, record, error), error));
    uint64_t sum = 0;
    for (int field = 0; field < FW_RECORD_FIELDS; field++)
        if (fw_records_hold(result->setup, field))
            sum += fw_parallel_put_plane(file, fw_record_fields[field].name, record, fields, field);
    double checksum = fw_record_checksum(fw_sum_bits(comm, sum), time, volume);
    fw_parallel_put_list(file, "volume", record, 1, 1, &volume);
    fw_parallel_put_list(file, "checksum", record, 1, 1, &checksum);
    fw_parallel_put_list(file, "time", record, 1, 1, &time);
    FW_TRY(fw_parallel_agree(file, "write a record", error));
    FW_TRY(FW_ON_ROOT(comm, fw_classic_set_records(path, record + 1, error), error));
    result->records++;
    return FW_OK;
}

static void put_report(fw_parallel_file *file, const fw_run_report *report) {
    const fw_run_summary *summary = &report->summary;
    fw_parallel_put_text(file, FW_GLOBAL, "simd", summary->simd);
    fw_parallel_put_number(file, FW_GLOBAL, "ranks_x", summary->ranks_x);
    fw_parallel_put_number(file, FW_GLOBAL, "ranks_z", summary->ranks_z);
    fw_parallel_put_number(file, FW_GLOBAL, "steps", (double)summary->steps);
    fw_parallel_put_number(file, FW_GLOBAL, "steps_taken", (double)summary->steps_taken);
    fw_parallel_put_number(file, FW_GLOBAL, "cell_steps", report->cell_steps);
    fw_parallel_put_number(file, FW_GLOBAL, "time_reached", summary->time);
    fw_parallel_put_number(file, FW_GLOBAL, "low_order_share", summary->low_order_share);
    fw_parallel_put_number(file, FW_GLOBAL, "grid_error_x", report->grid_error.along_x);
    fw_parallel_put_number(file, FW_GLOBAL, "grid_error_z", report->grid_error.along_z);
    fw_parallel_put_number(file, FW_GLOBAL, "stepping_seconds", summary->stepping_seconds);
    for (int k = 0; k < FW_TIMERS; k++)
        fw_parallel_put_number(file, FW_GLOBAL, fw_timer_names[k], summary->seconds[k]);
    fw_parallel_put_number(file, FW_GLOBAL, "imbalance", summary->imbalance);
}

fw_status fw_result_close(fw_result *result, fw_status outcome, const fw_run_report *report,
                          fw_error *error) {
    fw_parallel_file *file = &result->file;
    if (!file->open)
        return outcome;
    fw_parallel_note(file, ncmpi_redef(file->id));
    fw_parallel_put_text(file, FW_GLOBAL, "status", fw_status_word(outcome));
    put_report(file, report);
    fw_parallel_put_number(file, FW_GLOBAL, "series_checksum",
                           outcome == FW_IO_FAILURE ? NAN : result->series_checksum);
    fw_parallel_end_change(file);
    fw_error closing;
    fw_status status = fw_parallel_close(file, FW_OK, &closing);
    if (outcome == FW_IO_FAILURE &&
        file->domain->rank == 0) /* the new header counts a record that failed */
        fw_classic_set_records(file->path.chars, result->records, &closing);
    if (status == FW_OK || (outcome != FW_OK && outcome != FW_STOPPED))
        return outcome;
    *error = closing;
    return status;
}
