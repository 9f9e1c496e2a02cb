/* Linear stability of the flat film. For exp(i (kx x + kz z - omega t)), with W = omega - alpha kx
 * and K^2 = kx^2 + kz^2:
 *
 *     delta (W^2 - 4/5 h0^2 kx W + 2/15 h0^4 kx^2) + 3i (W - h0^2 kx) / h0^2 - S h0 K^4 = 0 */
#ifndef FW_MODEL_DISPERSION_H
#define FW_MODEL_DISPERSION_H

#include <complex.h>

#include "model/case_data.h"

/* The speed of long waves, and of neutral ones. */
static inline double fw_kinematic_speed(const fw_film *film) {
    return film->alpha + film->h0 * film->h0;
}

/* omega of the less stable mode; it grows if its imaginary part is positive. */
double complex fw_temporal_mode(const fw_film *film, double kx, double kz);

/* kx of the mode that continues the kinematic wave to a real frequency; NaN if it cannot be
 * followed. */
double complex fw_spatial_mode(const fw_film *film, double frequency, double kz);

/* The rate at which that mode shrinks in the direction it travels. */
double fw_spatial_decay(const fw_film *film, double frequency, double kz);

/* The neutral and the fastest-growing plane wave with surface tension. Without it every wave
 * grows, the faster the shorter, and neither exists. */
double fw_cutoff_wavenumber(const fw_film *film);
double fw_fastest_wavenumber(const fw_film *film);

#endif
