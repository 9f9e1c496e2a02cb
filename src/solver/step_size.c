#include <math.h>

#include "solver/solver.h"

/* 1/dt adds the rates of advection, of gravity waves, of the shortest capillary wave, of viscous
 * diffusion and of wall friction. */
double fw_stable_step(const fw_case *setup, const double extremes[FW_EXTREMES]) {
    const fw_film *film = &setup->film;
    const fw_model *model = fw_models[film->model];
    const double x = 1 / setup->grid.dx, z = fw_is_3d(&setup->grid) ? 1 / setup->grid.dz : 0,
                 delta = film->delta / model->force_share;
    const double thinnest = extremes[FW_MINUS_THINNEST],
                 depth = sqrt(extremes[FW_THICKEST] / delta);
    double rate =
        extremes[FW_SPEED_X] * x + extremes[FW_SPEED_Z] * z + 1.5 / (delta * thinnest * thinnest);
    rate += depth * (1.69 * film->capillarity) * (x * x + z * z) +
            depth * sqrt(fabs(film->zeta)) * (x + z);
    rate += 32.0 / 15 * model->viscous.along * film->eta / film->delta * (x * x + z * z);
    if (setup->scheme.name != FW_HIGH_ORDER && setup->scheme.low_flux == FW_LOW_PUBLISHED)
        rate = fmax(rate, sqrt(x * x + x * z)); /* that flux diffuses in proportion to dt */
    return 1 / rate;
}

double fw_wanted_step(const fw_case *setup, const double extremes[FW_EXTREMES]) {
    if (!isnan(setup->time.step))
        return setup->time.step;
    const double stable = setup->time.cfl * fw_stable_step(setup, extremes);
    return setup->time.max_step < stable ? setup->time.max_step : stable;
}
