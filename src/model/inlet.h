/* The film that enters the domain, as a function of z and t. */
#ifndef FW_MODEL_INLET_H
#define FW_MODEL_INLET_H

#include "model/noise.h"
#include "model/timeline.h"

typedef struct {
    double h, qx; /* at the time of the last update; qz is 0 */
    double z, shape, amplitude;
    fw_noise noise;
} fw_inlet_row;

/* inlet.file: per record, one value for all rows or one for each. */
typedef struct {
    fw_timeline line;
    double *times, *values;
    int per_record;
} fw_filed_signal;

typedef struct {
    const fw_case *setup;
    fw_formula signal;
    const fw_filed_signal *filed; /* NULL without inlet.file */
    fw_inlet_row *rows;
    int count;
} fw_inlet;

/* Covers `count` rows of the grid from `first_row`. Rows beyond the strip wrap around it. */
fw_status fw_inlet_open(fw_inlet *inlet, const fw_case *setup, int first_row, int count,
                        fw_error *error);
void fw_inlet_close(fw_inlet *inlet);

/* Refuses a signal that no film can follow. */
fw_status fw_inlet_update(fw_inlet *inlet, double t, fw_error *error);

/* The flat film that carries `rate`, on the same side of the maximum flow as h0; NaN if none. */
double fw_flat_thickness(double rate, const fw_film *film);

#endif
