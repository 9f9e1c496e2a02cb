/* The checksums of a result, each rank reading a share of its rows. */
#include <math.h>
#include <netcdf.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "decomposition/collective.h"
#include "io/netcdf/format.h"
#include "io/netcdf/station_reader.h"

enum {
    TIME = FW_RECORD_FIELDS,
    VOLUME,
    CHECKSUM,
    STATISTICS,
    VARIABLES = STATISTICS + FW_STATISTICS
};

static fw_status open_all(const fw_reader *reader, fw_variable *variables, fw_error *error) {
    static const char *const scalars[] = {"time", "volume", "checksum"};
    for (int k = fw_awaits_records(reader) ? STATISTICS : 0; k < VARIABLES; k++) {
        const char *name = k < TIME         ? fw_record_fields[k].name
                           : k < STATISTICS ? scalars[k - TIME]
                                            : fw_statistics_names[k - STATISTICS][0];
        if (fw_reader_has(reader, name) || (k >= TIME && k < STATISTICS))
            FW_TRY(fw_variable_open(&variables[k], reader, name, error));
    }
    return FW_OK;
}

static fw_status add_field(MPI_Comm comm, const fw_variable *field, int record, uint64_t *sum,
                           fw_error *error) {
    const int columns = field->axis[FW_ALONG_X].count;
    const int64_t rows = field->axis[FW_ALONG_Z].count;
    const int first = (int)(rows * fw_rank(comm) / fw_ranks(comm)),
              end = (int)(rows * (fw_rank(comm) + 1) / fw_ranks(comm));
    uint64_t own = 0;
    double *row = NULL;
    fw_status status = first < end ? FW_NEW(row, columns, error) : FW_OK;
    for (int j = first; j < end && status == FW_OK; j++) {
        status = fw_variable_read(field, (fw_window){record, j, 1, 0, columns}, row, error);
        own += fw_checksum(row, (size_t)columns,
                           fw_hash_string(field->name.chars) + (uint64_t)j * (uint64_t)columns);
    }
    free(row);
    *sum += fw_sum_bits(comm, own);
    return fw_agree(comm, status, error);
}

fw_status fw_reader_corrupt(const fw_reader *reader, const char *part, fw_error *error) {
    return FW_FAIL(error, FW_IO_FAILURE,
                   "%s: %s is corrupt (its checksum differs); restore the file or, if you edited "
                   "it on purpose, remove or rename its variable 'checksum'",
                   reader->path, part);
}

static fw_status add_probes(const fw_reader *reader, uint64_t *sum, fw_error *error) {
    double *values = NULL;
    size_t shape[2], known = 0;
    const fw_status status = fw_reader_get_all(reader, "probe_h", &values, shape, error);
    while (status == FW_OK && known < shape[0] * shape[1] && !isnan(values[known]))
        known++;
    *sum += fw_checksum(values, known, 0);
    free(values);
    return status;
}

/* The header vouches for statistics and probes only once the run has closed the file. */
static fw_status verify_series(MPI_Comm comm, const fw_reader *reader, const fw_variable *variables,
                               fw_error *error) {
    const double stored = fw_reader_number(reader, "series_checksum");
    uint64_t sum = 0;
    if (isnan(stored) || strcmp(fw_reader_word(reader, "status").chars, "running") == 0)
        return FW_OK;
    for (int k = STATISTICS; k < VARIABLES; k++)
        FW_TRY(add_field(comm, &variables[k], 0, &sum, error));
    uint64_t probes = 0;
    FW_TRY(FW_ON_ROOT(comm,
                      fw_reader_has(reader, "probe_h") ? add_probes(reader, &probes, error) : FW_OK,
                      error));
    sum += fw_sum_bits(comm, probes);
    return fw_checksum_stored(sum) == stored
               ? FW_OK
               : fw_reader_corrupt(reader, "a statistic or probe", error);
}

static fw_status verify_stations(MPI_Comm comm, const fw_reader *reader, fw_error *error) {
    fw_station_reader stations;
    if (!fw_reader_has(reader, "station_checksum"))
        return FW_OK;
    FW_TRY(fw_station_reader_open(&stations, reader, error));
    const int64_t count = stations.written.count;
    const int first = (int)(count * fw_rank(comm) / fw_ranks(comm)),
              end = (int)(count * (fw_rank(comm) + 1) / fw_ranks(comm));
    return fw_verify_samples(&stations, (fw_span){stations.written.first + first, end - first},
                             error);
}

static fw_status check_record(const fw_reader *reader, const fw_variable *variables, int record,
                              uint64_t sum, fw_error *error) {
    double scalars[3] = {0};
    for (int k = 0; k < FW_COUNT(scalars); k++)
        FW_TRY(fw_variable_read(&variables[TIME + k], (fw_window){record, 0, 1, 0, 1}, &scalars[k],
                                error));
    fw_word part;
    snprintf(part.chars, sizeof part.chars, "record %d", record);
    return fw_record_checksum(sum, scalars[0], scalars[1]) == scalars[2]
               ? FW_OK
               : fw_reader_corrupt(reader, part.chars, error);
}

static fw_status verify_record(MPI_Comm comm, const fw_reader *reader, const fw_variable *variables,
                               int record, fw_error *error) {

    uint64_t sum = 0;
    for (int field = 0; field < FW_RECORD_FIELDS; field++)
        FW_TRY(add_field(comm, &variables[field], record, &sum, error));
    return FW_ON_ROOT(comm, check_record(reader, variables, record, sum, error), error);
}

static fw_status verify(MPI_Comm comm, const fw_reader *reader, int first, int last,
                        bool with_series, fw_error *error) {
    int format = 0;
    nc_inq_format(reader->id, &format);
    /* A result that another tool has saved as NetCDF-4 may be a subset, and is the user's own. */
    if ((format != NC_FORMAT_64BIT_OFFSET && format != NC_FORMAT_64BIT_DATA) ||
        !fw_reader_has(reader, "checksum"))
        return FW_OK;
    fw_variable variables[VARIABLES] = {0}; /* one that the file lacks stays empty */
    fw_status status = fw_agree(comm, open_all(reader, variables, error), error);
    for (int record = first; record <= last && status == FW_OK && !fw_awaits_records(reader);
         record++)
        status = verify_record(comm, reader, variables, record, error);
    if (status == FW_OK && with_series)
        status = verify_series(comm, reader, variables, error);
    if (status == FW_OK && with_series)
        status = fw_agree(comm, verify_stations(comm, reader, error), error);
    for (int k = 0; k < VARIABLES; k++)
        fw_variable_close(&variables[k]);
    return status;
}

fw_status fw_verify_record(MPI_Comm comm, const fw_reader *reader, int record, fw_error *error) {
    return verify(comm, reader, record, record, false, error);
}

fw_status fw_verify_result(MPI_Comm comm, const fw_reader *reader, int records, fw_error *error) {
    return verify(comm, reader, 0, records - 1, true, error);
}
