/* Fluids, and the reference scales that make the model dimensionless. All values are SI. */
#ifndef FW_MODEL_SCALES_H
#define FW_MODEL_SCALES_H

#include <math.h>
#include <stdbool.h>

#include "base/quantity.h"

typedef struct {
    double density, kinematic_viscosity, surface_tension;
} fw_fluid;

extern const char *const fw_fluid_names[]; /* NULL-terminated; indexes fw_fluids */
extern const fw_fluid fw_fluids[];

typedef struct {
    bool known; /* false for a case without a fluid */
    fw_fluid fluid;
    double h, x, u, t, q, pressure, shear;
    double reynolds, epsilon, delta, kapitza;
} fw_scales;

/* Viscosity balances gravity, [u] = g sin(angle) [h]^2 / nu, on either wall: any one of [h], [u]
 * and Re fixes all the scales. */
fw_scales fw_scales_from_thickness(fw_fluid fluid, double angle, double thickness);
fw_scales fw_scales_from_speed(fw_fluid fluid, double angle, double speed);
fw_scales fw_scales_from_reynolds(fw_fluid fluid, double angle, double reynolds);

/* The model's unit of `quantity`, in SI. */
double fw_scale_of(const fw_scales *scales, fw_quantity quantity);

/* Millimetres, seconds and the like if the scales are known. */
fw_message_units fw_usual_message_units(const fw_scales *scales);

/* In g/m2, of a dimensionless thickness; NaN without a fluid. */
static inline double fw_coat_weight(const fw_scales *si, double thickness) {
    return si->known ? thickness * (1e3 * si->fluid.density * si->h) : NAN;
}

#endif
