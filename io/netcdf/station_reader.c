#include "io/netcdf/station_reader.h"

#include <limits.h>
#include <netcdf.h>
#include <stdio.h>
#include <stdlib.h>

#include "io/netcdf/format.h"

fw_status fw_read_of_samples(const fw_station_reader *from, const char *name, fw_span samples,
                             double *values, fw_error *error) {
    const int variable = fw_reader_find(from->reader, name);
    const size_t first = (size_t)samples.first, count = (size_t)samples.count;
    int rank = 0;
    nc_inq_varndims(from->reader->id, variable, &rank);
    return fw_reader_check(
        from->reader,
        variable < 0 || rank != 1
            ? NC_ENOTVAR
            : nc_get_vara_double(from->reader->id, variable, &first, &count, values),
        error);
}

/* The last unbroken run of them: a result that was lost begins again at its checkpoint. */
static fw_status find_written(fw_station_reader *opened, int samples, fw_error *error) {
    enum { BLOCK = 4096 };
    double seals[BLOCK] = {0};
    fw_span *written = &opened->written;
    for (int first = 0; first < samples; first += BLOCK) {
        const fw_span block = {first, samples - first < BLOCK ? samples - first : BLOCK};
        FW_TRY(fw_read_of_samples(opened, "station_checksum", block, seals, error));
        for (int k = 0; k < block.count; k++) {
            if (seals[k] != 0 && first + k != written->first + written->count)
                *written = (fw_span){first + k, 0};
            written->count += seals[k] != 0;
        }
    }
    return FW_OK;
}

fw_status fw_station_reader_open(fw_station_reader *opened, const fw_reader *reader,
                                 fw_error *error) {
    *opened = (fw_station_reader){reader, fw_reader_find(reader, "station_h")};
    int rank = 0, dimensions[3];
    size_t shape[3] = {0};
    if (opened->id < 0)
        return FW_OK;
    nc_inq_varndims(reader->id, opened->id, &rank);
    if (rank == 3 && nc_inq_vardimid(reader->id, opened->id, dimensions) == NC_NOERR)
        for (int k = 0; k < rank; k++)
            nc_inq_dimlen(reader->id, dimensions[k], &shape[k]);
    if (shape[0] > INT_MAX || shape[1] < 1 || shape[1] > FW_MOST_STATIONS || shape[2] < 1 ||
        shape[2] > INT_MAX)
        return FW_REFUSE(error,
                         "%s: station_h is not on (station_time, station, z), with up to %d "
                         "stations; restore the file",
                         reader->path, FW_MOST_STATIONS);
    opened->stations = (int)shape[1];
    opened->rows = (int)shape[2];
    if (fw_reader_has(reader, "station_checksum"))
        return find_written(opened, (int)shape[0], error);
    opened->written.count = (int)shape[0];
    return FW_OK;
}

fw_status fw_read_station(const fw_station_reader *from, int station, fw_span samples, fw_span rows,
                          double *h, fw_error *error) {
    const size_t start[] = {(size_t)samples.first, (size_t)station, (size_t)rows.first},
                 count[] = {(size_t)samples.count, 1, (size_t)rows.count};
    return fw_reader_check(from->reader,
                           nc_get_vara_double(from->reader->id, from->id, start, count, h), error);
}

static fw_status verify_sample(const fw_station_reader *from, int sample, double seal, double *h,
                               fw_error *error) {
    uint64_t sum = 0;
    for (int station = 0; station < from->stations; station++) {
        FW_TRY(fw_read_station(from, station, (fw_span){sample, 1}, (fw_span){0, from->rows}, h,
                               error));
        sum += fw_station_checksum(h, from->rows, sample, station, 0);
    }
    if (fw_station_seal(sum) == seal)
        return FW_OK;
    fw_word part;
    snprintf(part.chars, sizeof part.chars, "the stations' sample %d", sample);
    return fw_reader_corrupt(from->reader, part.chars, error);
}

fw_status fw_verify_samples(const fw_station_reader *from, fw_span samples, fw_error *error) {
    enum { BLOCK = 4096 };
    double seals[BLOCK] = {0}, *h = NULL;
    fw_status status = FW_NEW(h, from->rows, error);
    for (int k = 0; k < samples.count && status == FW_OK; k++) {
        const int left = samples.count - k;
        if (k % BLOCK == 0)
            status = fw_read_of_samples(from, "station_checksum",
                                        (fw_span){samples.first + k, left < BLOCK ? left : BLOCK},
                                        seals, error);
        if (status == FW_OK)
            status = verify_sample(from, samples.first + k, seals[k % BLOCK], h, error);
    }
    free(h);
    return status;
}
