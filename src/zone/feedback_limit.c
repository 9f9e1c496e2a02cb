/* The step that a gas of h allows. */
#include "zone/feedback.h"

#include "zone/stages.h"

/* Of a field's formula, in one cell: its size and that of its slope with h. */
typedef struct {
    double size, slope;
} sensitivity;

static sensitivity sensitivity_of(fw_gas_sources *sources, fw_gas_field field, int i, int j,
                                  double t) {
    fw_formula *formula = &sources->formula[field];
    const double h = fw_row(sources->film, FW_H, j)[i], x = sources->wrapped.x[FW_GHOSTS + i],
                 z = sources->wrapped.z[sources->patch->ghost_rows + j];
    if (!(sources->uses[field] & FW_USES_H))
        return (sensitivity){0};
    formula->h = 0.995 * h;
    const double low = fw_formula_at(formula, x, z, t);
    formula->h = 1.005 * h;
    return (sensitivity){fabs(low), fabs(fw_formula_at(formula, x, z, t) - low) / (0.01 * h)};
}

/* A pressure that follows h makes gravity waves. A shear that does so makes waves by its force, and
 * speeds others up by its inertia. */
static double rate_in_cell(fw_zone *zone, int i, int j, double wavenumber) {
    fw_gas_sources *sources = &zone->gas.sources;
    const double t = zone->clock.time, h = fw_row(&zone->state, FW_H, j)[i],
                 delta = zone->problem.film.delta;
    const sensitivity pressure = sensitivity_of(sources, FW_GAS_PRESSURE, i, j, t),
                      along = sensitivity_of(sources, FW_GAS_SHEAR_X, i, j, t),
                      across = sensitivity_of(sources, FW_GAS_SHEAR_Z, i, j, t);
    const double slope = along.slope + across.slope,
                 flow = h * h / 3 + 1.5 * h * (along.size + across.size),
                 speed = sqrt(pressure.slope * h / delta + slope * h * h * flow / 14) +
                         slope * h * h / 48;
    return wavenumber * speed + sqrt(1.5 * slope * wavenumber / delta);
}

/* Slowed friction takes the gas as given, so the steps are kept short enough to do without it. */
void fw_allow_for_feedback(fw_zone *zone, const fw_columns *columns, double extremes[FW_EXTREMES]) {
    const double most_turn = 1.586; /* that the differences make of a wave, per cell */
    const double *per_size = fw_row(&columns->rows, FW_PER_SIZE, 0);
    double rate = 0;
    for (int j = 0; j < zone->domain.patch.nz; j++)
        for (int i = 0; i < zone->domain.patch.nx; i++)
            rate =
                fmax(rate, rate_in_cell(zone, i, j, most_turn * (per_size[i] + columns->per_dz)));
    extremes[FW_RATE] = fmax(extremes[FW_RATE], 1 / fw_unslowed_step(&zone->problem, extremes)) +
                        fw_maximum(zone->domain.comm, rate) / FW_STABLE_REACH;
}
