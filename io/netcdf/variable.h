/* A field of a NetCDF file on x, z and time: in any type, packing, order of dimensions and
 * direction of coordinates. Each has its own axes. Not collective. */
#ifndef FW_IO_NETCDF_VARIABLE_H
#define FW_IO_NETCDF_VARIABLE_H

#include "io/netcdf/axis.h"
#include "io/units/units.h"

typedef struct {
    const fw_reader *reader;
    fw_label name;
    int id, rank;
    int place[FW_AXES]; /* of each axis among its dimensions, or -1 */
    fw_axis axis[FW_AXES];
    fw_encoding encoding;
    double factor; /* from its unit to that in which it is read */
} fw_variable;

/* Values and axes are in the file's own units. Close it also after a failure. */
fw_status fw_variable_open(fw_variable *variable, const fw_reader *reader, const char *name,
                           fw_error *error);
void fw_variable_close(fw_variable *variable);

/* From now on they are dimensionless by `scales`. Those that are dimensionless by the file's own
 * scales keep their physical size. */
fw_status fw_variable_convert(fw_variable *variable, fw_quantity quantity, const fw_scales *scales,
                              fw_error *error);

fw_status fw_variable_convert_axes(fw_variable *variable, const fw_scales *scales, fw_error *error);

/* Indices into the rising axes. Those of an axis that a variable lacks are ignored: it is read
 * once. */
typedef struct {
    int record, first_z, rows, first_x, columns;
} fw_window;

/* Row by row; NaN where values are missing. */
fw_status fw_variable_read(const fw_variable *variable, fw_window window, double *values,
                           fw_error *error);

bool fw_is_single(const fw_variable *variable);

/* How many rows of so many columns are worth reading at once. */
static inline int fw_rows_at_once(int columns) {
    return (1 << 18) / columns + 1;
}

#endif
