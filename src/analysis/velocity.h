/* The flow inside the film, from the models' velocity profile and the balance of mass. */
#ifndef FW_ANALYSIS_VELOCITY_H
#define FW_ANALYSIS_VELOCITY_H

#include "analysis/section.h"

/* y is the distance from the wall, and v the velocity along it, in thicknesses per time. The stream
 * function is the flow rate along x below y. */
enum { FW_Y, FW_U, FW_V, FW_W, FW_STREAM, FW_INSIDE };

typedef struct {
    int record, row, levels;
    fw_span columns;
    double speed;              /* of the frame, along x */
    double *values[FW_INSIDE]; /* by level, and then by column; one allocation */
} fw_velocities;

/* The speed at which these cells' wave looks most nearly steady. `change` gets the share of its
 * flow rate's variation that this leaves. NaN for a flat film. */
double fw_speed_of_wave(const fw_study *study, const fw_section_cell *cells, fw_span columns,
                        double *change);

/* Sets the values, of which the caller frees the first. */
fw_status fw_find_velocities(const fw_study *study, const fw_section_cell *cells,
                             fw_velocities *found, fw_error *error);

/* As a table in SI if the path ends in .csv, and else as NetCDF. */
fw_status fw_write_velocities(const fw_study *study, const fw_velocities *found, const char *path,
                              fw_error *error);

#endif
