/* The models' small waves on the flat film, exp(i (kx x + kz z - omega t)). docs/model.md has the
 * relations. */
#ifndef FW_STABILITY_DISPERSION_H
#define FW_STABILITY_DISPERSION_H

#include <complex.h>

#include "maths/polynomial.h"
#include "model/film.h"

/* The speed of long waves. */
static inline double fw_kinematic_speed(const fw_film *film) {
    return film->alpha + film->h0 * (film->h0 * (1 + film->shear_slope / 2) + film->shear);
}

/* omega of the less stable mode; it grows if its imaginary part is positive. */
double complex fw_temporal_mode(const fw_film *film, double kx, double kz);

/* omega nearest `guess`, of a plane wave whose size also varies along x. */
double complex fw_plane_mode(const fw_film *film, double complex k, double complex guess);

/* A plane wave obeys a W^2 + b(k) W + c(k) = 0, with W = omega - alpha k. */
typedef struct {
    double complex a;
    fw_polynomial b, c;
} fw_plane_relation;

/* `k` is a typical wavenumber. */
fw_plane_relation fw_plane_relation_of(const fw_film *film, double k);

/* kx of the mode that continues the kinematic wave to a real frequency; NaN if it cannot be
 * followed. */
double complex fw_spatial_mode(const fw_film *film, double frequency, double kz);

/* That of a mode whose kx is known to be near `k`, in far less time. */
double complex fw_spatial_mode_near(const fw_film *film, double frequency, double kz,
                                    double complex k);

/* The rate at which a spatial mode shrinks in the direction it travels. */
static inline double fw_decay_of(const fw_film *film, double complex k) {
    return copysign(1, fw_kinematic_speed(film)) * cimag(k);
}

static inline double fw_spatial_decay(const fw_film *film, double frequency, double kz) {
    return fw_decay_of(film, fw_spatial_mode(film, frequency, kz));
}

/* The neutral plane wave with surface tension; NaN if all are stable. */
double fw_cutoff_wavenumber(const fw_film *film);

#endif
