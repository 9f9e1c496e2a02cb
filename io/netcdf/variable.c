#include "io/netcdf/variable.h"

#include <math.h>
#include <netcdf.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_DIMENSIONS = 16 };

/* A compressed chunk is inflated whole, and anew for each row unless the cache holds all the chunks
 * that the row crosses; or that its record does, if they span several. It fills only as used. */
static void make_room_for_chunks(const fw_variable *variable) {
    const double most_bytes = 2e9;
    const int file = variable->reader->id;
    size_t chunk[MOST_DIMENSIONS], length[FW_AXES] = {1, 1, 1};
    int storage = NC_CONTIGUOUS;
    if (nc_inq_var_chunking(file, variable->id, &storage, chunk) != NC_NOERR ||
        storage != NC_CHUNKED)
        return;
    double chunks = 1, bytes_each = sizeof(double);
    for (int which = 0; which < FW_AXES; which++) {
        length[which] = variable->place[which] < 0 ? 1 : chunk[variable->place[which]];
        bytes_each *= (double)length[which];
    }
    const int rows = variable->axis[FW_ALONG_Z].count, columns = variable->axis[FW_ALONG_X].count;
    chunks *= ceil(columns / (double)length[FW_ALONG_X]);
    chunks *= ceil((length[FW_ALONG_TIME] > 1 ? rows : fmin(rows, fw_rows_at_once(columns))) /
                   (double)length[FW_ALONG_Z]) +
              1;
    nc_set_var_chunk_cache(file, variable->id, (size_t)fmin(chunks * bytes_each, most_bytes),
                           (size_t)fmin(10 * chunks, 1e6) + 1009, 0.75F);
}

static fw_status find_axes(fw_variable *variable, fw_error *error) {
    const fw_reader *reader = variable->reader;
    int dimensions[MOST_DIMENSIONS] = {0}, coordinates[FW_AXES] = {-1, -1, -1};
    FW_TRY(fw_reader_check(reader,
                           variable->rank > MOST_DIMENSIONS
                               ? NC_EMAXDIMS
                               : nc_inq_vardimid(reader->id, variable->id, dimensions),
                           error));
    for (int k = 0; k < variable->rank && k < MOST_DIMENSIONS; k++) {
        char name[NC_MAX_NAME + 1];
        size_t length = 0;
        int coordinate = -1;
        FW_TRY(
            fw_reader_check(reader, nc_inq_dim(reader->id, dimensions[k], name, &length), error));
        const fw_axis_name which =
            fw_identify_axis(reader, variable->id, dimensions[k], &coordinate);
        if (which < FW_AXES && variable->place[which] < 0) {
            variable->place[which] = k;
            coordinates[which] = coordinate;
        } else if (length != 1) {
            return FW_REFUSE(error,
                             "%s: %s varies along '%s', which has no one-dimensional coordinate "
                             "variable x, z or "
                             "time; give the fields on a rectangular grid, and rename or add it",
                             reader->path, variable->name.chars, name);
        }
    }
    for (int which = 0; which < FW_AXES; which++)
        FW_TRY(fw_axis_read(reader, which, coordinates[which], &variable->axis[which], error));
    return FW_OK;
}

fw_status fw_variable_open(fw_variable *variable, const fw_reader *reader, const char *name,
                           fw_error *error) {
    *variable = (fw_variable){
        .reader = reader, .id = fw_reader_find(reader, name), .place = {-1, -1, -1}, .factor = 1};
    if (variable->id < 0)
        return FW_REFUSE(error, "%s: it has no variable %s; for a result, add it to output.fields",
                         reader->path, name);
    FW_TRY(fw_reader_check(reader,
                           nc_inq_var(reader->id, variable->id, variable->name.chars, NULL,
                                      &variable->rank, NULL, NULL),
                           error));
    FW_TRY(fw_encoding_read(reader, variable->id, &variable->encoding, error));
    FW_TRY(find_axes(variable, error));
    make_room_for_chunks(variable);
    return FW_OK;
}

void fw_variable_close(fw_variable *variable) {
    for (int which = 0; which < FW_AXES; which++)
        free(variable->axis[which].at);
    *variable = (fw_variable){0};
}

static fw_status factor_of(const fw_reader *reader, const char *name, const char *unit,
                           fw_quantity quantity, const fw_scales *scales, double *factor,
                           fw_error *error) {
    const fw_scales own = fw_reader_scales(reader);
    if (own.known && scales->known && (!*unit || fw_means_no_unit(unit))) {
        *factor = fw_scale_of(&own, quantity) / fw_scale_of(scales, quantity);
        if (isfinite(*factor))
            return FW_OK;
    }
    char place[1200];
    snprintf(place, sizeof place, "%.900s: %s", reader->path, name);
    return fw_error_locate(error, fw_unit_in_model(unit, quantity, scales, factor, error), place);
}

fw_status fw_variable_convert_axes(fw_variable *variable, const fw_scales *scales,
                                   fw_error *error) {
    for (int which = 0; which < FW_AXES; which++) {
        fw_axis *axis = &variable->axis[which];
        double factor = 1;
        const fw_status status =
            factor_of(variable->reader, fw_axis_names[which], axis->unit.chars,
                      which == FW_ALONG_TIME ? FW_TIME : FW_LENGTH, scales, &factor, error);
        FW_TRY(axis->count > 1 ? status : FW_OK); /* where a lone point lies changes no value */
        for (int k = 0; k < axis->count; k++)
            axis->at[k] *= factor;
    }
    return FW_OK;
}

fw_status fw_variable_convert(fw_variable *variable, fw_quantity quantity, const fw_scales *scales,
                              fw_error *error) {
    FW_TRY(fw_variable_convert_axes(variable, scales, error));
    return factor_of(variable->reader, variable->name.chars, variable->encoding.unit.chars,
                     quantity, scales, &variable->factor, error);
}

fw_status fw_variable_read(const fw_variable *variable, fw_window window, double *values,
                           fw_error *error) {
    const int first[FW_AXES] = {window.first_x, window.first_z, window.record},
              wanted[FW_AXES] = {window.columns, window.rows, 1};
    size_t start[MOST_DIMENSIONS] = {0}, count[MOST_DIMENSIONS];
    ptrdiff_t step[FW_AXES] = {0}, origin = 0, total = 1;
    for (int k = variable->rank - 1; k >= 0; k--) {
        count[k] = 1;
        for (int which = 0; which < FW_AXES; which++) {
            const fw_axis *axis = &variable->axis[which];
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
    const int code = nc_get_vara_double(variable->reader->id, variable->id, start, count, stored);
    fw_decode(&variable->encoding, stored, (size_t)total);
    for (ptrdiff_t j = 0; j < window.rows; j++)
        for (ptrdiff_t i = 0; i < window.columns; i++)
            values[j * window.columns + i] =
                variable->factor * stored[origin + j * step[FW_ALONG_Z] + i * step[FW_ALONG_X]];
    free(stored);
    return fw_reader_check(variable->reader, code, error);
}

bool fw_is_single(const fw_variable *variable) {
    nc_type type = NC_NAT;
    nc_inq_vartype(variable->reader->id, variable->id, &type);
    return type == NC_FLOAT;
}
