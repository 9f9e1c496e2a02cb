#include "io/netcdf/reader.h"

#include <errno.h>
#include <math.h>
#include <netcdf.h>
#include <netcdf_mem.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "io/netcdf/classic.h"
#include "io/netcdf/format.h"

fw_status fw_reader_check(const fw_reader *reader, int code, fw_error *error) {
    return code == NC_NOERR ? FW_OK
                            : FW_FAIL(error, FW_IO_FAILURE,
                                      "%s: cannot read it (%s); it may be cut short or corrupt",
                                      reader->path, nc_strerror(code));
}

bool fw_is_netcdf(const char *path) {
    char magic[4] = {0};
    FILE *file = fopen(path, "rb");
    if (!file)
        return false;
    const bool read = fread(magic, 1, sizeof magic, file) == sizeof magic;
    fclose(file);
    return read &&
           ((memcmp(magic, "CDF", 3) == 0 && magic[3] < 6) || memcmp(magic, "\x89HDF", 4) == 0);
}

fw_label fw_attribute_name(const fw_reader *reader, int variable, const char *name) {
    fw_label found = {""};
    int count = 0, id;
    if (nc_inq_attid(reader->id, variable, name, &id) == NC_NOERR) {
        nc_inq_attname(reader->id, variable, id, found.chars);
        return found;
    }
    nc_inq_varnatts(reader->id, variable, &count);
    for (id = 0; id < count; id++)
        if (nc_inq_attname(reader->id, variable, id, found.chars) == NC_NOERR &&
            strcasecmp(found.chars, name) == 0)
            return found;
    return (fw_label){""};
}

/* NULL if it is not text. */
static char *whole_text(const fw_reader *reader, int variable, const char *name) {
    nc_type type = NC_NAT;
    size_t length = 0;
    char *text = NULL, *string = NULL;
    nc_inq_att(reader->id, variable, name, &type, &length);
    if (type == NC_CHAR && (text = calloc(length + 1, 1)))
        nc_get_att_text(reader->id, variable, name, text);
    if (type == NC_STRING && length == 1 &&
        nc_get_att_string(reader->id, variable, name, &string) == NC_NOERR) {
        text = strdup(string ? string : "");
        nc_free_string(1, &string);
    }
    return text;
}

fw_label fw_attribute_text(const fw_reader *reader, int variable, const char *name) {
    fw_label label = {""};
    char *text = whole_text(reader, variable, fw_attribute_name(reader, variable, name).chars);
    snprintf(label.chars, sizeof label.chars, "%s", text ? fw_trim(text) : "");
    free(text);
    return label;
}

double fw_reader_number(const fw_reader *reader, const char *name) {
    size_t length = 0;
    double number = NAN;
    return nc_inq_attlen(reader->id, NC_GLOBAL, name, &length) == NC_NOERR && length == 1 &&
                   nc_get_att_double(reader->id, NC_GLOBAL, name, &number) == NC_NOERR
               ? number
               : NAN;
}

fw_label fw_reader_word(const fw_reader *reader, const char *name) {
    return fw_attribute_text(reader, NC_GLOBAL, name);
}

bool fw_awaits_records(const fw_reader *reader) {
    int dimension = -1;
    size_t length = 1;
    if (nc_inq_dimid(reader->id, "time", &dimension) == NC_NOERR)
        nc_inq_dimlen(reader->id, dimension, &length);
    return length == 0 && fw_reader_has(reader, "h_max");
}

char *fw_reader_case_text(const fw_reader *reader) {
    return whole_text(reader, NC_GLOBAL, "case");
}

fw_scales fw_reader_scales(const fw_reader *reader) {
    fw_scales scales = {.h = fw_reader_number(reader, "scale_h"),
                        .x = fw_reader_number(reader, "scale_x"),
                        .t = fw_reader_number(reader, "scale_t"),
                        .u = fw_reader_number(reader, "scale_u"),
                        .q = fw_reader_number(reader, "scale_q"),
                        .pressure = fw_reader_number(reader, "scale_pressure"),
                        .shear = fw_reader_number(reader, "scale_shear"),
                        .fluid.density = fw_reader_number(reader, "density")};
    scales.known = scales.h > 0;
    return scales;
}

int fw_reader_find(const fw_reader *reader, const char *name) {
    int found = -1, count = 0;
    if (nc_inq_varid(reader->id, name, &found) == NC_NOERR)
        return found;
    nc_inq_nvars(reader->id, &count);
    for (int variable = 0; variable < count; variable++) {
        char other[NC_MAX_NAME + 1];
        if (nc_inq_varname(reader->id, variable, other) == NC_NOERR && strcasecmp(name, other) == 0)
            return variable;
    }
    return -1;
}

fw_status fw_reader_open(fw_reader *reader, const char *path, fw_error *error) {
    fw_path real; /* netCDF-C would take some names for URLs */
    *reader = (fw_reader){0};
    FW_TRY(fw_format(&reader->path, error, "%s", path));
    if (!realpath(path, real.chars))
        return FW_REFUSE(error, "%s: cannot open it: %s", path, strerror(errno));
    FW_TRY(fw_classic_check_whole(path, error));
    if (!fw_is_netcdf(path))
        return FW_REFUSE(error, "%s: not a NetCDF file, or its start is corrupt; check the name",
                         path);
    FW_TRY(fw_reader_check(reader, nc_open(real.chars, NC_NOWRITE, &reader->id), error));
    reader->open = true;
    return fw_check_format_version(path, fw_reader_number(reader, "format_version"), error);
}

fw_status fw_reader_open_checked(fw_reader *reader, const char *path, void *bytes, size_t size,
                                 fw_error *error) {
    fw_path real;
    *reader = (fw_reader){0};
    FW_TRY(fw_format(&reader->path, error, "%s", path));
    if (!bytes && !realpath(path, real.chars))
        return FW_REFUSE(error, "%s: cannot open it: %s", path, strerror(errno));
    FW_TRY(fw_reader_check(reader,
                           bytes ? nc_open_mem("shared", NC_NOWRITE, size, bytes, &reader->id)
                                 : nc_open(real.chars, NC_NOWRITE, &reader->id),
                           error));
    reader->open = true;
    return FW_OK;
}

void fw_reader_close(fw_reader *reader) {
    if (reader->open)
        nc_close(reader->id);

    free(reader->path);
    *reader = (fw_reader){0};
}

fw_status fw_reader_get_all(const fw_reader *reader, const char *name, double **values,
                            size_t shape[2], fw_error *error) {
    const int variable = fw_reader_find(reader, name);
    int rank = 0, dimensions[2];
    const size_t start[2] = {0};
    shape[0] = shape[1] = 1;
    FW_TRY(fw_reader_check(
        reader, variable < 0 ? NC_ENOTVAR : nc_inq_varndims(reader->id, variable, &rank), error));
    FW_TRY(fw_reader_check(
        reader, rank > 2 ? NC_EMAXDIMS : nc_inq_vardimid(reader->id, variable, dimensions), error));
    for (int k = 0; k < rank; k++)
        FW_TRY(fw_reader_check(reader, nc_inq_dimlen(reader->id, dimensions[k], &shape[k]), error));
    FW_TRY(FW_NEW(*values, shape[0] * shape[1], error));
    return fw_reader_check(reader, nc_get_vara_double(reader->id, variable, start, shape, *values),
                           error);
}
