#include <math.h>

#include "solver/solver.h"

enum { STEPS_PER_PERIOD = 24 };

/* 1/dt adds the rates of advection, of the shortest capillary wave, and of wall friction. */
double fw_stable_step(const fw_case *c, const double extremes[FW_EXTREMES]) {
    const double x = 1 / c->grid.dx, z = fw_is_3d(&c->grid) ? 1 / c->grid.dz : 0,
                 delta = c->film.delta;
    const double thinnest = extremes[FW_MINUS_THINNEST];
    double rate =
        extremes[FW_SPEED_X] * x + extremes[FW_SPEED_Z] * z + 1.5 / (delta * thinnest * thinnest);
    if (c->film.capillarity)
        rate += 1.69 * sqrt(extremes[FW_THICKEST] / delta) * (x * x + z * z);
    if (c->scheme.name != FW_HIGH_ORDER && c->scheme.low_flux == FW_LOW_PUBLISHED)
        rate = fmax(rate, sqrt(x * x + x * z)); /* that flux diffuses in proportion to dt */
    return 1 / rate;
}

double fw_wanted_step(const fw_case *c, const double extremes[FW_EXTREMES], double longest) {
    if (!isnan(c->time.step))
        return c->time.step;
    const double stable = c->time.cfl * fw_stable_step(c, extremes);
    return stable < longest ? stable : longest;
}

/* Rounded down to a power of two, so that the estimate does not move with time.end. */
static double resolving(fw_formula *formula, const fw_case *c) {
    const double pace = formula->expression ? fw_formula_pace(formula, c->grid.length_x,
                                                              c->grid.length_z, c->time.end)
                                            : 0;
    return pace > 0 ? ldexp(1, ilogb(2 * M_PI / pace / STEPS_PER_PERIOD)) : INFINITY;
}

static double resolving_inlet(const fw_case *c) {
    const double frequency = fmax(c->inlet.amplitude != 0 ? c->inlet.frequency : 0,
                                  c->inlet.noise > 0 ? c->inlet.noise_frequency : 0);
    fw_formula signal;
    fw_error ignored;
    if (fw_formula_open(&signal, &c->inlet.signal, &ignored) != FW_OK)
        return INFINITY;
    const double longest = fmin(resolving(&signal, c), 1 / (STEPS_PER_PERIOD * frequency));
    fw_formula_close(&signal);
    return longest;
}

double fw_longest_step(fw_solver *solver) {
    const fw_case *c = solver->c;
    fw_gas_sources *gas = &solver->gas.sources;
    if (!isnan(c->time.max_step))
        return c->time.max_step;
    double longest = fmin(c->boundary.x == FW_X_INLET ? resolving_inlet(c) : INFINITY,
                          fw_gas_file_interval(&gas->file));
    for (int field = 0; field < FW_GAS_FIELDS; field++)
        longest = fmin(longest, resolving(&gas->formula[field], c));
    for (int k = 0; k < FW_JET_INPUTS; k++)
        longest = fmin(longest, resolving(&gas->jet.inputs[k], c));
    return longest;
}
