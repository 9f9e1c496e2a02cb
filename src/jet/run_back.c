#include "jet/run_back.h"

#include "jet/knife.h"
#include "model/model.h"

static const double nudge = 1e-5;

typedef struct {
    double gradient, shear, shear_slope;
} gas;

static gas gas_at(const fw_jet_state *jet, double offset) {
    const double step = nudge * jet->shear_width, shear = fw_jet_shear(jet, offset);
    return (gas){fw_jet_gradient(jet, offset), shear,
                 (fw_jet_shear(jet, offset + step) - shear) / step};
}

/* qx_t where qx is uniform and the film too smooth for surface tension. */
static double tendency(const fw_film *film, gas g, double q, double h, double slope) {
    const fw_model *model = fw_model_of(film);
    const fw_profile here = fw_profile_x(h, q, film->alpha, g.shear, true),
                     next = fw_profile_x(h + nudge * slope, q, film->alpha,
                                         g.shear + nudge * g.shear_slope, true);
    const fw_axis_state u = {
        here, {slope}, {-film->alpha * slope}, {g.shear_slope}, film->alpha * g.shear_slope};
    const double force =
        fw_net_force(here, g.gradient) +
        model->gradient_force(u, (fw_axis_state){0},
                              (fw_terms){.zeta = film->zeta, .delta = film->delta});
    return model->force_share * force / film->delta -
           (model->flux_along(next) - model->flux_along(here)) / nudge;
}

static double steady_slope(const fw_film *film, gas g, double q, double h) {
    const double level = tendency(film, g, q, h, 0);
    return level / (level - tendency(film, g, q, h, 1));
}

/* Climbs towards the jet by the midpoint rule, in ever shorter steps. */
static double slope_at(const fw_film *film, const fw_jet_state *jet, double q, double end) {
    enum { STEPS = 200 };
    const double reach = film->delta + 10 * fabs(film->zeta);
    double offset = end + reach;
    gas g = gas_at(jet, offset);
    double h = fw_knife_thickness(q, 1 - g.gradient, g.shear, true);
    for (int k = STEPS - 1; k >= 0; k--) {
        const double step = end + reach * k * k / (STEPS * STEPS) - offset,
                     midway = h + step / 2 * steady_slope(film, g, q, h);
        h += step * steady_slope(film, gas_at(jet, offset + step / 2), q, midway);
        offset += step;
        g = gas_at(jet, offset);
    }
    return h > 0 ? steady_slope(film, g, q, h) : NAN;
}

/* The slope hardly depends on the flow rate, so the knife model's will do. */
double fw_run_back_slope(const fw_film *film, const fw_jet_state *jet, double end) {
    const double q = fw_knife_solve(jet).rate, offset = end - jet->position;
    if (offset < 3 * jet->pressure_width || q < -0.5) /* no smooth run-back is there */
        return 0;
    const double slope = slope_at(film, jet, q, offset);
    return isfinite(slope) ? slope : 0;
}
