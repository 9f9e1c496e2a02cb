/* The checksums of a result, as one process reads it. */
#include <math.h>
#include <netcdf.h>
#include <stdlib.h>

#include "base/hash.h"
#include "io/netcdf/reader.h"
#include "io/netcdf/result.h"

static fw_status add_field(const fw_reader *reader, const char *name, int record, double *row,
                           uint64_t *sum, fw_error *error) {
    const int columns = reader->axis[FW_ALONG_X].count;
    fw_variable variable;
    FW_TRY(fw_reader_variable(reader, name, &variable, error));
    for (int j = 0; j < reader->axis[FW_ALONG_Z].count; j++) {
        FW_TRY(fw_reader_get(reader, &variable, (fw_window){record, j, 1, 0, columns}, row, error));
        *sum += fw_checksum(row, (size_t)columns,
                            fw_hash_string(name) + (uint64_t)j * (uint64_t)columns);
    }
    return FW_OK;
}

static fw_status verify_record(const fw_reader *reader, int record, double *row, fw_error *error) {
    static const char *const names[] = {"time", "volume", "checksum"};
    double scalars[3] = {0};
    uint64_t sum = 0;
    for (int field = 0; field < FW_RECORD_FIELDS; field++)
        if (fw_reader_has(reader, fw_record_fields[field].name))
            FW_TRY(add_field(reader, fw_record_fields[field].name, record, row, &sum, error));
    for (int k = 0; k < FW_COUNT(names); k++) {
        fw_variable variable;
        FW_TRY(fw_reader_variable(reader, names[k], &variable, error));
        FW_TRY(
            fw_reader_get(reader, &variable, (fw_window){record, 0, 1, 0, 1}, &scalars[k], error));
    }
    if (fw_record_checksum(sum, scalars[0], scalars[1]) != scalars[2])
        return FW_FAIL(error, FW_IO_FAILURE,
                       "%s: record %d is corrupt (its checksum differs); restore the file or, if "
                       "you edited it on purpose, remove or rename its variable 'checksum'",
                       reader->path, record);
    return FW_OK;
}

fw_status fw_reader_verify(const fw_reader *reader, int first, int last, fw_error *error) {
    int format = 0;
    nc_inq_format(reader->id, &format);
    /* A result that another tool has saved as NetCDF-4 may be a subset, and is the user's own. */
    if ((format != NC_FORMAT_64BIT_OFFSET && format != NC_FORMAT_64BIT_DATA) ||
        !fw_reader_has(reader, "checksum"))
        return FW_OK;
    double *row = NULL;
    fw_status status = FW_NEW(row, reader->axis[FW_ALONG_X].count, error);
    for (int record = first; record <= last && status == FW_OK; record++)
        status = verify_record(reader, record, row, error);
    free(row);
    return status;
}
