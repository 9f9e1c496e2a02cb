#include "io/case/fluid.h"

#include <math.h>
#include <stdlib.h>

#include "io/case/settings.h"
#include "io/case/usage.h"

enum { FLUID_KEYS = 4 };

const char *const fw_scale_keys[] = {
    "fluid.name", "fluid.density", "fluid.viscosity", "fluid.surface_tension",
    "film.speed", "film.reynolds", "film.flow_rate",  "film.angle",
    NULL};

static fw_status any_name(void *context, const char *name, fw_meaning *meaning, fw_error *error) {
    (void)context, (void)name, (void)error;
    meaning->number =
        0.577; /* any value will do, but not one that formulas tend to be singular at */
    return FW_OK;
}

bool fw_thickness_sets_scales(const fw_case *setup) {
    const fw_setting *h0 = fw_settings_find(setup->settings, "film.h0");
    fw_value value;
    fw_error ignored;
    if (setup->film.configuration != FW_FALLING || !h0 ||
        fw_value_read(h0->value, any_name, NULL, &value, &ignored) != FW_OK)
        return false;
    free(value.formula.text);
    return *value.unit && !fw_means_no_unit(value.unit);
}

static fw_status complete_fluid(fw_case *setup, fw_fluid *fluid, fw_error *error) {
    const fw_fluid named =
        setup->fluid.name >= 0 ? fw_fluids[setup->fluid.name] : (fw_fluid){NAN, NAN, NAN};
    fluid->density = isnan(setup->fluid.density) ? named.density : setup->fluid.density;
    fluid->surface_tension =
        isnan(setup->fluid.surface_tension) ? named.surface_tension : setup->fluid.surface_tension;
    fluid->kinematic_viscosity =
        isnan(setup->fluid.viscosity)
            ? named.kinematic_viscosity
            : setup->fluid.viscosity /
                  (fw_usage_of(setup, "fluid.viscosity")->of_mass ? fluid->density : 1);
    const char *missing = isnan(fluid->density)               ? "fluid.density"
                          : isnan(fluid->kinematic_viscosity) ? "fluid.viscosity"
                          : isnan(fluid->surface_tension)     ? "fluid.surface_tension"
                                                              : NULL;
    if (missing)
        return FW_REFUSE_KEY(setup, missing, error,
                             "missing; give it with its unit, or set fluid.name");
    setup->fluid.density = fluid->density;
    setup->fluid.viscosity = fluid->kinematic_viscosity;
    setup->fluid.surface_tension = fluid->surface_tension;
    return FW_OK;
}

static fw_status scales_of_fluid(fw_case *setup, bool by_thickness, fw_error *error) {
    fw_film *film = &setup->film;
    fw_fluid fluid;
    FW_TRY(complete_fluid(setup, &fluid, error));
    const char *derived = fw_is_given(setup, "film.delta") ? "film.delta" : "film.epsilon";
    if (fw_is_given(setup, derived))
        return FW_REFUSE_KEY(setup, derived, error,
                             "it follows from the fluid; remove it, or remove the [fluid]");
    const bool by_flow = !isnan(film->flow_rate);
    if (by_flow && film->configuration != FW_FALLING)
        return FW_REFUSE_KEY(
            setup, "film.flow_rate", error,
            "it sets the scales of a falling film; set film.configuration = falling, "
            "or give a moving substrate film.speed and film.h0");
    const int ways = by_thickness + by_flow + !isnan(film->speed) + !isnan(film->reynolds);
    if (ways != 1)
        return FW_REFUSE_KEY(
            setup,
            by_flow                 ? "film.flow_rate"
            : isnan(film->reynolds) ? "film.speed"
                                    : "film.reynolds",
            error,
            "with a fluid, exactly one of film.speed, film.reynolds and, on a "
            "falling film, film.flow_rate or a film.h0 with a unit sets the scales; %s",
            ways ? "keep one" : "give one");
    if (by_flow) {
        film->flow_rate /= fw_usage_of(setup, "film.flow_rate")->of_mass ? fluid.density : 1;
        film->reynolds = 3 * film->flow_rate / fluid.kinematic_viscosity;
    }
    setup->scales = by_thickness ? fw_scales_from_thickness(fluid, film->angle, film->h0)
                    : isnan(film->speed)
                        ? fw_scales_from_reynolds(fluid, film->angle, film->reynolds)
                        : fw_scales_from_speed(fluid, film->angle, film->speed);
    if (!(setup->scales.delta > 1e-12 && setup->scales.delta < 1e9 && isnormal(setup->scales.t) &&
          isnormal(setup->scales.pressure) && isnormal(setup->scales.kapitza)))
        return FW_REFUSE_KEY(
            setup, "film.delta", error,
            "the fluid gives %g, which is no film; check the units in [film] and [fluid]",
            setup->scales.delta);
    film->delta = setup->scales.delta;
    film->epsilon = setup->scales.epsilon;
    film->speed = setup->scales.u;
    film->reynolds = setup->scales.reynolds;
    if (by_thickness) { /* so far it was in metres */
        film->h0 = 1;
        fw_usage_of(setup, "film.h0")->unit.per_value *= setup->scales.h;
    }
    return FW_OK;
}

fw_status fw_set_scales(fw_case *setup, fw_error *error) {
    const bool by_thickness = fw_thickness_sets_scales(setup);
    if (!(setup->film.angle > 0 && setup->film.angle < 180))
        return FW_REFUSE_KEY(
            setup, "film.angle", error,
            "%g degrees is out of range; gravity must drive the film along the wall, so "
            "give more than 0 and less than 180",
            setup->film.angle);
    if (!fw_is_given(setup, "film.epsilon"))
        setup->film.epsilon = 0;
    bool has_fluid = false;
    for (int k = 0; k < FLUID_KEYS; k++)
        has_fluid |= fw_is_given(setup, fw_scale_keys[k]);
    if (!fw_is_given(setup, "film.h0") && setup->film.configuration == FW_FALLING)
        setup->film.h0 = 1;
    if (has_fluid)
        return scales_of_fluid(setup, by_thickness, error);
    const char *dimensional = by_thickness                    ? "film.h0"
                              : !isnan(setup->film.speed)     ? "film.speed"
                              : !isnan(setup->film.reynolds)  ? "film.reynolds"
                              : !isnan(setup->film.flow_rate) ? "film.flow_rate"
                                                              : NULL;
    if (dimensional)
        return FW_REFUSE_KEY(setup, dimensional, error,
                             "this needs a [fluid]; add fluid.name, or give the film "
                             "dimensionless, with film.delta");
    return FW_OK;
}
