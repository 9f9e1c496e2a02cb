/* A field of a NetCDF file, in the model's units, at points of our choosing. Not collective. */
#ifndef FW_IO_NETCDF_RESAMPLE_H
#define FW_IO_NETCDF_RESAMPLE_H

#include "io/netcdf/reader.h"
#include "io/units.h"

/* Opens a file and turns its axes into the model's units. */
fw_status fw_resample_open(fw_reader *reader, const char *path, fw_units *units,
                           const fw_scales *scales, fw_error *error);

/* Finds a variable and folds its unit into its packing. */
fw_status fw_resample_variable(const fw_reader *reader, const char *name, fw_quantity quantity,
                               fw_units *units, const fw_scales *scales, fw_variable *variable,
                               fw_error *error);

/* The value at (x[i], z[j]) goes to values[j * stride + i]. A z of NaN is the file's mid-span. */
typedef struct {
    const double *x, *z;
    int columns, rows;
    double *values;
    ptrdiff_t stride;
    bool positive; /* a thickness */
} fw_targets;

/* Reads only the rows and columns around the targets. Refuses missing values there. */
fw_status fw_resample(const fw_reader *reader, const fw_variable *variable, int record,
                      const fw_targets *targets, fw_error *error);

/* Whether the file reaches from 0 to `length` along an axis, give or take a hundredth. */
bool fw_resample_covers(const fw_reader *reader, fw_axis_name which, double length);

#endif
