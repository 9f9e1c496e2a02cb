#include "zone/feedback.h"

#include "zone/stages.h"

static bool shear_feels_film(const fw_zone *zone) {
    const unsigned *uses = zone->gas.sources.uses;
    return (uses[FW_GAS_SHEAR_X] | uses[FW_GAS_SHEAR_Z]) & FW_USES_H;
}

/* The thickness that `film` is heading for. Only that of the patch's own cells counts. */
static void look_ahead(fw_zone *zone, const fw_fields *film, double time) {
    const fw_patch *patch = &zone->domain.patch;
    for (int j = -patch->ghost_rows; j < patch->nz + patch->ghost_rows; j++) {
        const double *h = fw_row(film, FW_H, j);
        double *ahead = fw_row(&zone->trial_h, FW_H, j);
        for (int i = -FW_GHOSTS; i < patch->nx + FW_GHOSTS; i++) {
            const bool is_own = i >= 0 && i < patch->nx && j >= 0 && j < patch->nz;
            ahead[i] = is_own ? h[i] - time * fw_outflow(zone, film, i, j) : h[i];
        }
    }
}

/* The shear changes as the film under it does. A difference over a part of the step gives that
 * rate, and stays bounded where a formula jumps. */
static void add_change_with_film(fw_zone *zone, const fw_step *step, int k, fw_stage *stage) {
    const double t = step->start + fw_stage_rules[k].time * step->dt, reach = step->dt / 4;
    fw_gas_change *change = &stage->gas_change;
    change->count = change->count > 0 ? change->count : 1;
    for (int trial = 0; trial < FW_GAS_TRIALS && zone->pending_status == FW_OK; trial++) {
        const double way = trial == 0 ? 1 : -1;
        look_ahead(zone, stage->from, way * reach);
        zone->pending_status = fw_gas_try(&zone->gas, trial, &zone->trial_h, t,
                                          &change->at[change->count], &zone->pending_error);
        change->weight[change->count++] = way / (2 * reach);
    }
    if (zone->pending_status != FW_OK)
        change->count = 0;
}

void fw_give_felt_gas(fw_zone *zone, const fw_step *step, int k, fw_stage *stage) {
    if (k > 0)
        fw_gas_feel(&zone->gas, stage->from);
    fw_give_gas(zone, step, fw_gas_in_step(zone, step), k, stage);
    if (shear_feels_film(zone) && fw_model_of(&zone->problem.film)->shear_lag != 0)
        add_change_with_film(zone, step, k, stage);
    stage->stiff = false;
}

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
