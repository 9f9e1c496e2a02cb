/* The dimensionless numbers that define a film. docs/model.md says what they are. */
#ifndef FW_MODEL_FILM_H
#define FW_MODEL_FILM_H

#include <math.h>
#include <stdbool.h>

typedef enum { FW_MOVING, FW_FALLING } fw_configuration;

typedef struct {
    int configuration; /* fw_configuration */
    int model;         /* its place in FW_MODELS */
    int capillarity;
    double alpha, delta, h0, q0, speed, reynolds, flow_rate;
    double epsilon, angle; /* in degrees */
    double eta, zeta;      /* epsilon^2 and epsilon cot(angle) */
    /* For linear theory alone, and else 0: a uniform gas shear along x, and its slope with h. */
    double shear, shear_slope;
} fw_film;

/* Sets eta and zeta. */
static inline void fw_derive_film(fw_film *film) {
    film->eta = film->epsilon * film->epsilon;
    film->zeta = film->epsilon * tan((90 - film->angle) * (M_PI / 180));
}

/* Whether the surface's shape makes a pressure. */
static inline bool fw_has_own_pressure(const fw_film *film) {
    return film->capillarity || film->zeta != 0;
}

#endif
