#include "model/scales.h"

#include <math.h>
#include <stddef.h>

/* Along the wall. */
static double gravity_at(double angle) {
    return 9.81 * cos((90 - angle) * (M_PI / 180));
}

const char *const fw_fluid_names[] = {"water", "zinc", "dmso", NULL};
const fw_fluid fw_fluids[] = {
    {1000, 1e-6, 0.074}, {6500, 0.46e-6, 0.78}, {1098.3, 2.85e-6, 0.0484}};

static fw_scales scales_from(fw_fluid fluid, double gravity, double thickness, double speed) {
    const double nu = fluid.kinematic_viscosity, weight = fluid.density * gravity;
    fw_scales scales = {.known = true, .fluid = fluid, .h = thickness, .u = speed};
    scales.q = speed * thickness;
    scales.reynolds = scales.q / nu;
    scales.epsilon = cbrt(weight * thickness * thickness / fluid.surface_tension);
    scales.delta = scales.epsilon * scales.reynolds;
    scales.kapitza = fluid.surface_tension / (fluid.density * nu * cbrt(nu * gravity));
    scales.x = thickness / scales.epsilon;
    scales.t = scales.x / speed;
    scales.pressure = weight * scales.x;
    scales.shear = weight * thickness;
    return scales;
}

fw_scales fw_scales_from_thickness(fw_fluid fluid, double angle, double thickness) {
    const double gravity = gravity_at(angle);
    return scales_from(fluid, gravity, thickness,
                       gravity * thickness * thickness / fluid.kinematic_viscosity);
}

fw_scales fw_scales_from_speed(fw_fluid fluid, double angle, double speed) {
    const double gravity = gravity_at(angle);
    return scales_from(fluid, gravity, sqrt(fluid.kinematic_viscosity * speed / gravity), speed);
}

fw_scales fw_scales_from_reynolds(fw_fluid fluid, double angle, double reynolds) {
    const double nu = fluid.kinematic_viscosity;
    return fw_scales_from_thickness(fluid, angle, cbrt(reynolds * nu * nu / gravity_at(angle)));
}
