/* The film that enters the domain, as a function of z and t. */
#ifndef FW_MODEL_INLET_H
#define FW_MODEL_INLET_H

#include "grid/grid.h"
#include "maths/timeline.h"
#include "model/film.h"
#include "model/noise.h"

typedef enum { FW_PERTURB_RATE, FW_PERTURB_BOTH, FW_PERTURB_THICKNESS } fw_perturbation;

/* The relative signal s is amplitude shape(z) sin(2 pi frequency t), or `signal`, plus noise. */
typedef struct {
    double frequency, amplitude, noise, noise_frequency, noise_wavelength;
    fw_expression shape, signal;
    int seed;
    int perturb; /* fw_perturbation */
} fw_inlet_signal;

/* The frequency of its sine wave; 0 if it has none. */
static inline double fw_inlet_wave_frequency(const fw_inlet_signal *inlet) {
    return inlet->amplitude != 0 && !inlet->signal.text ? inlet->frequency : 0;
}

typedef struct {
    double h, qx; /* at the time of the last update; qz is 0 */
    double z, shape, amplitude;
    fw_noise noise;
} fw_inlet_row;

/* A recorded addition to the signal: per time, one value for all rows or one for each. */
typedef struct {
    fw_timeline line; /* of no times if there is none */
    double *times, *values;
    int per_record;
    fw_origin origin;
} fw_recorded_signal;

typedef struct {
    const fw_inlet_signal *given;
    const fw_film *film;
    fw_formula signal;
    fw_recorded_signal recorded;
    fw_inlet_row *rows;
    int count;
} fw_inlet;

/* Covers `count` rows of the grid from `first_row`. Rows beyond the strip wrap around it. `given`
 * and `film` must outlive the inlet. */
fw_status fw_inlet_open(fw_inlet *inlet, const fw_inlet_signal *given, const fw_film *film,
                        const fw_grid *grid, bool periodic_z, int first_row, int count,
                        fw_error *error);
void fw_inlet_close(fw_inlet *inlet);

/* Refuses a signal that no film can follow. */
fw_status fw_inlet_update(fw_inlet *inlet, double t, fw_error *error);

/* The flat film that carries `rate`, on the same side of the maximum flow as h0; NaN if none. */
double fw_flat_thickness(double rate, const fw_film *film);

#endif
