#include "io/netcdf/reader.h"

#include <errno.h>
#include <math.h>
#include <netcdf.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "io/netcdf/classic.h"
#include "io/netcdf/film_attributes.h"

enum { MOST_DIMENSIONS = 16, LONGEST_AXIS = 200000000 };

static const char *const axis_names[FW_AXES][4] = {{"x", NULL}, {"z", NULL}, {"time", "t", NULL}};

static fw_status checked(const fw_reader *reader, int code, fw_error *error) {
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

static double number_of(int id, int variable, const char *name, double otherwise) {
    size_t length = 0;
    double number = NAN;
    return nc_inq_attlen(id, variable, name, &length) == NC_NOERR && length == 1 &&
                   nc_get_att_double(id, variable, name, &number) == NC_NOERR
               ? number
               : otherwise;
}

static fw_word word_of(int id, int variable, const char *name) {
    fw_word word = {""};
    nc_type type = NC_NAT;
    size_t length = 0;
    char text[256] = "", *string = NULL;
    nc_inq_att(id, variable, name, &type, &length);
    if (type == NC_CHAR && length < sizeof text)
        nc_get_att_text(id, variable, name, text);
    if (type == NC_STRING && length == 1 &&
        nc_get_att_string(id, variable, name, &string) == NC_NOERR) {
        snprintf(text, sizeof text, "%s", string ? string : "");
        nc_free_string(1, &string);
    }
    char *origin = strstr(text, " since "); /* of a CF time */
    if (origin)
        *origin = '\0';
    snprintf(word.chars, sizeof word.chars, "%.39s", fw_trim(text));
    return word;
}

double fw_reader_number(const fw_reader *reader, const char *name) {
    return number_of(reader->id, NC_GLOBAL, name, NAN);
}

fw_word fw_reader_word(const fw_reader *reader, const char *name) {
    return word_of(reader->id, NC_GLOBAL, name);
}

/* -1 if there is none. */
static int find_variable(const fw_reader *reader, const char *name) {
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

bool fw_reader_has(const fw_reader *reader, const char *name) {
    return find_variable(reader, name) >= 0;
}

static fw_status order_axis(const fw_reader *reader, fw_axis_name which, fw_axis *axis,
                            fw_error *error) {
    while (which == FW_ALONG_TIME && axis->count > 0 && isnan(axis->at[axis->count - 1]))
        axis->count--;
    axis->reversed = axis->count > 1 && axis->at[0] > axis->at[1];
    for (int k = 0; axis->reversed && k < axis->count / 2; k++) {
        const double swapped = axis->at[k];
        axis->at[k] = axis->at[axis->count - 1 - k];
        axis->at[axis->count - 1 - k] = swapped;
    }
    if (axis->count == 0)
        return FW_REFUSE(error,
                         "%s: it holds no data along %s; wait for the run's first record, or "
                         "choose another file",
                         reader->path, axis_names[which][0]);
    for (int k = 0; k < axis->count; k++)
        if (!isfinite(axis->at[k]) || (k > 0 && axis->at[k] <= axis->at[k - 1]))
            return FW_REFUSE(
                error,
                "%s: the coordinate %s neither rises nor falls throughout (at index %d); sort it "
                "and remove repeats, or restore the file if it is corrupt",
                reader->path, axis_names[which][0], k);
    return FW_OK;
}

static fw_status read_axis(fw_reader *reader, fw_axis_name which, fw_error *error) {
    fw_axis *axis = &reader->axis[which];
    int variable = -1, rank = 0;
    size_t start = 0, length = 1;
    axis->dimension = -1;
    for (const char *const *name = axis_names[which]; *name && variable < 0; name++)
        variable = find_variable(reader, *name);
    if (variable >= 0)
        FW_TRY(checked(reader, nc_inq_varndims(reader->id, variable, &rank), error));
    if (rank > 1 || (rank == 0 && which == FW_ALONG_X))
        return FW_REFUSE(error,
                         "%s: it has no one-dimensional coordinate variable %s; give the fields on "
                         "a rectangular grid with coordinates x and, if they vary so, z and time",
                         reader->path, axis_names[which][0]);
    if (rank == 1) {
        FW_TRY(checked(reader, nc_inq_vardimid(reader->id, variable, &axis->dimension), error));
        FW_TRY(checked(reader, nc_inq_dimlen(reader->id, axis->dimension, &length), error));
    }
    if (length > LONGEST_AXIS)
        return FW_REFUSE(error, "%s: %s has more than the limit of %d points; thin it",
                         reader->path, axis_names[which][0], LONGEST_AXIS);
    axis->count = (int)length;
    FW_TRY(FW_NEW(axis->at, length, error));
    if (rank == 0)
        return FW_OK;
    FW_TRY(checked(reader, nc_get_vara_double(reader->id, variable, &start, &length, axis->at),
                   error));
    const double scale = number_of(reader->id, variable, "scale_factor", 1),
                 offset = number_of(reader->id, variable, "add_offset", 0);
    for (int k = 0; k < axis->count; k++)
        axis->at[k] = axis->at[k] * scale + offset;
    axis->unit = word_of(reader->id, variable, "units");
    return order_axis(reader, which, axis, error);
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
    FW_TRY(checked(reader, nc_open(real.chars, NC_NOWRITE, &reader->id), error));
    reader->open = true;
    FW_TRY(fw_check_format_version(path, fw_reader_number(reader, "format_version"), error));
    for (int which = 0; which < FW_AXES; which++)
        FW_TRY(read_axis(reader, which, error));
    return FW_OK;
}

void fw_reader_close(fw_reader *reader) {
    if (reader->open)
        nc_close(reader->id);
    for (int which = 0; which < FW_AXES; which++)
        free(reader->axis[which].at);
    free(reader->path);
    *reader = (fw_reader){0};
}

static fw_status place_axes(const fw_reader *reader, fw_variable *variable, fw_error *error) {
    int dimensions[MOST_DIMENSIONS];
    FW_TRY(checked(reader,
                   variable->rank > MOST_DIMENSIONS
                       ? NC_EMAXDIMS
                       : nc_inq_vardimid(reader->id, variable->id, dimensions),
                   error));
    for (int k = 0; k < variable->rank; k++) {
        int which = 0;
        while (which < FW_AXES && reader->axis[which].dimension != dimensions[k])
            which++;
        char name[NC_MAX_NAME + 1];
        size_t length = 0;
        FW_TRY(checked(reader, nc_inq_dim(reader->id, dimensions[k], name, &length), error));
        if (which < FW_AXES && variable->place[which] < 0)
            variable->place[which] = k;
        else if (length != 1)
            return FW_REFUSE(error,
                             "%s: %s varies along '%s', which has no coordinate variable x, z or "
                             "time; rename or add it",
                             reader->path, variable->name, name);
    }
    return FW_OK;
}

fw_status fw_reader_variable(const fw_reader *reader, const char *name, fw_variable *variable,
                             fw_error *error) {
    const int id = reader->id, found = find_variable(reader, name);
    if (found < 0)
        return FW_REFUSE(error, "%s: it has no variable %s; for a result, add it to output.fields",
                         reader->path, name);
    *variable = (fw_variable){.id = found,
                              .place = {-1, -1, -1},
                              .unit = word_of(id, found, "units"),
                              .scale = number_of(id, found, "scale_factor", 1),
                              .offset = number_of(id, found, "add_offset", 0),
                              .missing = {number_of(id, found, "_FillValue", NC_FILL_DOUBLE),
                                          number_of(id, found, "missing_value", NC_FILL_FLOAT)}};
    snprintf(variable->name, sizeof variable->name, "%s", name);
    FW_TRY(checked(reader, nc_inq_varndims(id, found, &variable->rank), error));
    return place_axes(reader, variable, error);
}

fw_status fw_reader_get(const fw_reader *reader, const fw_variable *variable, fw_window window,
                        double *values, fw_error *error) {
    const int first[FW_AXES] = {window.first_x, window.first_z, window.record},
              wanted[FW_AXES] = {window.columns, window.rows, 1};
    size_t start[MOST_DIMENSIONS] = {0}, count[MOST_DIMENSIONS];
    ptrdiff_t step[FW_AXES] = {0}, origin = 0, total = 1;
    for (int k = variable->rank - 1; k >= 0; k--) {
        count[k] = 1;
        for (int which = 0; which < FW_AXES; which++) {
            const fw_axis *axis = &reader->axis[which];
            if (variable->place[which] != k)
                continue;
            start[k] = (size_t)(axis->reversed ? axis->count - first[which] - wanted[which]
                                               : first[which]);
            count[k] = (size_t)wanted[which];
            step[which] = axis->reversed ? -total : total;
            origin += axis->reversed ? total * (wanted[which] - 1) : 0;
            total *= wanted[which];
        }
    }
    double *stored = NULL;
    FW_TRY(FW_NEW(stored, total, error));
    const fw_status status =
        checked(reader, nc_get_vara_double(reader->id, variable->id, start, count, stored), error);
    const bool packed = variable->scale != 1 || variable->offset != 0;
    for (ptrdiff_t j = 0; j < window.rows; j++)
        for (ptrdiff_t i = 0; i < window.columns; i++) {
            const double value = stored[origin + j * step[FW_ALONG_Z] + i * step[FW_ALONG_X]];
            const bool missing = value == variable->missing[0] || value == variable->missing[1];
            values[j * window.columns + i] = missing  ? NAN
                                             : packed ? value * variable->scale + variable->offset
                                                      : value;
        }
    free(stored);
    return status;
}

fw_status fw_reader_get_all(const fw_reader *reader, const char *name, double **values,
                            size_t shape[2], fw_error *error) {
    const int variable = find_variable(reader, name);
    int rank = 0, dimensions[2];
    const size_t start[2] = {0};
    shape[0] = shape[1] = 1;
    FW_TRY(checked(reader, variable < 0 ? NC_ENOTVAR : nc_inq_varndims(reader->id, variable, &rank),
                   error));
    FW_TRY(checked(
        reader, rank > 2 ? NC_EMAXDIMS : nc_inq_vardimid(reader->id, variable, dimensions), error));
    for (int k = 0; k < rank; k++)
        FW_TRY(checked(reader, nc_inq_dimlen(reader->id, dimensions[k], &shape[k]), error));
    FW_TRY(FW_NEW(*values, shape[0] * shape[1], error));
    return checked(reader, nc_get_vara_double(reader->id, variable, start, shape, *values), error);
}
