/* Fluids, and the reference scales that make the model dimensionless. All values are SI. */
#ifndef FW_MODEL_SCALES_H
#define FW_MODEL_SCALES_H

#include <math.h>
#include <stdbool.h>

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

/* Grams per square metre of a coating of 1; NaN without a fluid. */
static inline double fw_weight_scale(const fw_scales *si) {
    return si->known ? 1e3 * si->fluid.density * si->h : NAN;
}

#endif
