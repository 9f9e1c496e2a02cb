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

double fw_scale_of(const fw_scales *scales, fw_quantity quantity) {
    switch (quantity) {
    case FW_THICKNESS:
        return scales->h;
    case FW_LENGTH:
        return scales->x;
    case FW_WAVENUMBER:
        return 1 / scales->x;
    case FW_TIME:
        return scales->t;
    case FW_FREQUENCY:
        return 1 / scales->t;
    case FW_FLOW_RATE:
        return scales->q;
    case FW_PRESSURE:
        return scales->pressure;
    case FW_SHEAR:
        return scales->shear;
    case FW_VELOCITY:
        return scales->u;
    default:
        return 1;
    }
}

fw_message_units fw_usual_message_units(const fw_scales *scales) {
    fw_message_units units = {{[FW_THICKNESS] = {"um", 1e6},
                               [FW_LENGTH] = {"mm", 1e3},
                               [FW_TIME] = {"s", 1},
                               [FW_FREQUENCY] = {"Hz", 1},
                               [FW_FLOW_RATE] = {"m2/s", 1},
                               [FW_PRESSURE] = {"Pa", 1},
                               [FW_SHEAR] = {"Pa", 1},
                               [FW_VELOCITY] = {"m/s", 1},
                               [FW_WAVENUMBER] = {"1/m", 1}}};
    for (int quantity = 0; quantity < FW_COUNT(units.of); quantity++)
        units.of[quantity].per_value *= fw_scale_of(scales, quantity);
    return scales->known ? units : (fw_message_units){0};
}
