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
