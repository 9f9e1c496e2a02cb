/* The fluid, and the scales that one of speed, Reynolds number and thickness sets with it. */
#include <math.h>
#include <stdlib.h>

#include "io/case/resolver.h"

static fw_status any_name(void *context, const char *name, fw_meaning *meaning, fw_error *error) {
    (void)context, (void)name, (void)error;
    meaning->number =
        0.577; /* any value will do, but not one that formulas tend to be singular at */
    return FW_OK;
}

bool fw_thickness_sets_scales(const fw_case *c) {
    const fw_setting *h0 = fw_settings_find(c->settings, "film.h0");
    fw_value value;
    fw_error ignored;
    if (c->film.configuration != FW_FALLING || !h0 ||
        fw_value_read(h0->value, any_name, NULL, &value, &ignored) != FW_OK)
        return false;
    free(value.formula.text);
    return *value.unit && !fw_means_no_unit(value.unit);
}

static fw_status complete_fluid(fw_resolver *r, fw_fluid *fluid, fw_error *error) {
    fw_case *c = r->c;
    const fw_fluid named =
        c->fluid.name >= 0 ? fw_fluids[c->fluid.name] : (fw_fluid){NAN, NAN, NAN};
    fluid->density = isnan(c->fluid.density) ? named.density : c->fluid.density;
    fluid->surface_tension =
        isnan(c->fluid.surface_tension) ? named.surface_tension : c->fluid.surface_tension;
    fluid->kinematic_viscosity =
        isnan(c->fluid.viscosity)
            ? named.kinematic_viscosity
            : c->fluid.viscosity / (r->dynamic_viscosity ? fluid->density : 1);
    const char *missing = isnan(fluid->density)               ? "fluid.density"
                          : isnan(fluid->kinematic_viscosity) ? "fluid.viscosity"
                          : isnan(fluid->surface_tension)     ? "fluid.surface_tension"
                                                              : NULL;
    if (missing)
        return FW_REFUSE_KEY(c, missing, error,
                             "missing; give it with its unit, or set fluid.name");
    c->fluid.density = fluid->density;
    c->fluid.viscosity = fluid->kinematic_viscosity;
    c->fluid.surface_tension = fluid->surface_tension;
    return FW_OK;
}

static fw_status scales_of_fluid(fw_resolver *r, bool by_thickness, fw_error *error) {
    fw_case *c = r->c;
    fw_film *film = &c->film;
    fw_fluid fluid;
    FW_TRY(complete_fluid(r, &fluid, error));
    if (fw_is_given(c, "film.delta"))
        return FW_REFUSE_KEY(c, "film.delta", error,
                             "it follows from the fluid; remove it, or remove the [fluid]");
    const int ways = by_thickness + !isnan(film->speed) + !isnan(film->reynolds);
    if (ways != 1)
        return FW_REFUSE_KEY(c, isnan(film->reynolds) ? "film.speed" : "film.reynolds", error,
                             "with a fluid, exactly one of film.speed, film.reynolds and, on a "
                             "falling film, a film.h0 with a unit sets the scales; %s",
                             ways ? "keep one" : "give one");
    c->scales = by_thickness         ? fw_scales_from_thickness(fluid, film->h0)
                : isnan(film->speed) ? fw_scales_from_reynolds(fluid, film->reynolds)
                                     : fw_scales_from_speed(fluid, film->speed);
    if (!(c->scales.delta > 1e-12 && c->scales.delta < 1e9 && isnormal(c->scales.t) &&
          isnormal(c->scales.pressure) && isnormal(c->scales.kapitza)))
        return FW_REFUSE_KEY(
            c, "film.delta", error,
            "the fluid gives %g, which is no film; check the units in [film] and [fluid]",
            c->scales.delta);
    film->delta = c->scales.delta;
    film->speed = c->scales.u;
    film->reynolds = c->scales.reynolds;
    if (by_thickness) { /* so far it was in metres */
        film->h0 = 1;
        c->usages[fw_key_find("film.h0") - fw_keys].unit.per_value *= c->scales.h;
    }
    return FW_OK;
}

fw_status fw_resolve_scales(fw_resolver *r, fw_error *error) {
    static const char *const inputs[] = {"fluid.name",      "fluid.density",
                                         "fluid.viscosity", "fluid.surface_tension",
                                         "film.speed",      "film.reynolds"};
    enum { FLUID_KEYS = 4 };
    fw_case *c = r->c;
    if (r->scales == FW_UNDER_WAY)
        return FW_REFUSE(error, "the scales follow from this value, so it cannot depend on them; "
                                "give it as a plain number and unit");
    if (r->scales == FW_RESOLVED)
        return FW_OK;
    r->scales = FW_UNDER_WAY;
    bool has_fluid = false;
    for (int k = 0; k < FW_COUNT(inputs); k++) {
        FW_TRY(fw_resolve_key(r, inputs[k], error));
        has_fluid |= k < FLUID_KEYS && fw_is_given(c, inputs[k]);
    }
    const bool by_thickness = fw_thickness_sets_scales(c);
    if (by_thickness || !fw_is_given(c, "film.h0"))
        FW_TRY(fw_resolve_key(r, "film.h0", error));
    if (!fw_is_given(c, "film.delta"))
        FW_TRY(fw_resolve_key(r, "film.delta", error));
    r->scales = FW_RESOLVED;
    if (!fw_is_given(c, "film.h0") && c->film.configuration == FW_FALLING)
        c->film.h0 = 1;
    if (has_fluid)
        return scales_of_fluid(r, by_thickness, error);
    const char *dimensional = by_thickness               ? "film.h0"
                              : !isnan(c->film.speed)    ? "film.speed"
                              : !isnan(c->film.reynolds) ? "film.reynolds"
                                                         : NULL;
    if (dimensional)
        return FW_REFUSE_KEY(c, dimensional, error,
                             "this needs a [fluid]; add fluid.name, or give the film "
                             "dimensionless, with film.delta");
    return FW_OK;
}
