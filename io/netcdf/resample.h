/* A field of a NetCDF file at points of our choosing. Not collective. */
#ifndef FW_IO_NETCDF_RESAMPLE_H
#define FW_IO_NETCDF_RESAMPLE_H

#include "io/netcdf/variable.h"
#include "maths/periodic_interpolation.h"

/* How a field continues past its points. */
typedef struct {
    double period[2]; /* along x and z; 0 where its edge values hold instead */
    fw_quantity quantity;
} fw_extension;

fw_ring fw_ring_of(const fw_variable *variable, const fw_extension *extension, fw_axis_name which);

/* The points of an axis that interpolation at these positions reads. */
typedef struct {
    int first, count;
} fw_span;

fw_span fw_points_used(const fw_ring *ring, const double *positions, int count);

/* Reads only the rows and columns around the targets. Refuses missing values there. */
fw_status fw_resample(const fw_variable *variable, const fw_extension *extension, int record,
                      const fw_targets *targets, fw_error *error);

#endif
