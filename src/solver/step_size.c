#include <math.h>

#include "solver/solver.h"

double fw_stable_step(const fw_case *setup, const double extremes[FW_EXTREMES]) {
    const double x = 1 / setup->grid.dx, z = fw_is_3d(&setup->grid) ? 1 / setup->grid.dz : 0;
    double rate = extremes[FW_RATE];
    if (setup->scheme.name != FW_HIGH_ORDER && setup->scheme.low_flux == FW_LOW_PUBLISHED)
        rate = fmax(rate, sqrt(x * x + x * z)); /* that flux diffuses in proportion to dt */
    /* Rounded up to seven bits, so that one step is mostly like the last: see step.c. */
    int exponent;
    const double digits = ceil(128 * frexp(rate, &exponent));
    return 1 / ldexp(digits / 128, exponent);
}

double fw_wanted_step(const fw_case *setup, const double extremes[FW_EXTREMES]) {
    if (!isnan(setup->time.step))
        return setup->time.step;
    const double stable = setup->time.cfl * fw_stable_step(setup, extremes);
    return setup->time.max_step < stable ? setup->time.max_step : stable;
}
