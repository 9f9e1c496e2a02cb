/* The coordinate along one dimension of a NetCDF variable. */
#ifndef FW_IO_NETCDF_AXIS_H
#define FW_IO_NETCDF_AXIS_H

#include "io/netcdf/encoding.h"

typedef enum { FW_ALONG_X, FW_ALONG_Z, FW_ALONG_TIME, FW_AXES } fw_axis_name;

extern const char *const fw_axis_names[FW_AXES];

typedef struct {
    int coordinate; /* the variable's id; -1 for an axis that is absent, and has one point, at 0 */
    int count;
    double *at; /* rising */
    bool reversed;
    fw_word unit;
    double skipped; /* what was taken off times since a date, so that they start at 0 */
} fw_axis;

/* Which axis a dimension of `variable` is, or FW_AXES if none; and the id of its coordinate. Only
 * variables that lie along that dimension alone can be it. */
fw_axis_name fw_identify_axis(const fw_reader *reader, int variable, int dimension,
                              int *coordinate);

/* Leaves out last records that were never finished. The caller frees axis->at. */
fw_status fw_axis_read(const fw_reader *reader, fw_axis_name which, int coordinate, fw_axis *axis,
                       fw_error *error);

#endif
