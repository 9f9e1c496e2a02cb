/* Small waves on the flat film by the Navier-Stokes equations, in the model's scales. They need
 * epsilon > 0. docs/model.md has the problem. */
#ifndef FW_STABILITY_ORR_SOMMERFELD_H
#define FW_STABILITY_ORR_SOMMERFELD_H

#include "stability/dispersion.h"

/* As fw_temporal_mode, fw_plane_mode and fw_spatial_mode; NaN if the mode cannot be found. */
double complex fw_exact_temporal_mode(const fw_film *film, double kx, double kz);
double complex fw_exact_plane_mode(const fw_film *film, double complex k, double complex guess);
double complex fw_exact_spatial_mode(const fw_film *film, double frequency, double kz);

#endif
