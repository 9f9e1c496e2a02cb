#include "zone/jacobian.h"

#include <stdlib.h>
#include <string.h>

#include "maths/integers.h"
#include "maths/linear_algebra.h"

fw_status fw_jacobian_open(fw_jacobian *jacobian, fw_zone *zone, fw_error *error) {
    const fw_patch *patch = &zone->domain.patch;
    const int count = patch->fields * patch->nx, reach = patch->fields * (FW_GHOSTS + 1) - 1;
    *jacobian = (fw_jacobian){zone, patch->fields, count, reach};
    FW_TRY(FW_NEW(jacobian->rate, count, error));
    FW_TRY(FW_NEW(jacobian->nudge, count, error));
    FW_TRY(FW_NEW(jacobian->nudged, count, error));
    FW_TRY(FW_NEW(jacobian->band, (size_t)count * (size_t)fw_band_rows(reach), error));
    FW_TRY(FW_NEW(jacobian->shape, patch->fields * patch->nz, error));
    for (int field = 0; field < patch->fields; field++)
        for (int j = 0; j < patch->nz; j++) {
            const double angle = patch->nz > 1 ? 2 * M_PI * (j + 0.5) / patch->nz : 0;
            jacobian->shape[field * patch->nz + j] = field == FW_QZ ? sin(angle) : cos(angle);
        }
    return FW_OK;
}

void fw_jacobian_close(fw_jacobian *jacobian) {
    free(jacobian->rate);
    free(jacobian->nudge);
    free(jacobian->nudged);
    free(jacobian->band);
    free(jacobian->shape);
    *jacobian = (fw_jacobian){0};
}

fw_status fw_rates_of_unknowns(const fw_jacobian *jacobian, double *rates, fw_error *error) {
    const fw_zone *zone = jacobian->zone;
    const int rows = zone->domain.patch.nz, fields = jacobian->fields;
    FW_TRY(fw_zone_tendency(jacobian->zone, error));
    memset(rates, 0, (size_t)jacobian->count * sizeof *rates);
    for (int field = 0; field < fields; field++)
        for (int j = 0; j < rows; j++) {
            const double weight = rows > 1 ? 2 * jacobian->shape[field * rows + j] / rows : 1,
                         *after = fw_row(&zone->memory.work, field, j),
                         *before = fw_row(&zone->state, field, j);
            for (int i = 0; i < zone->domain.patch.nx; i++)
                rates[i * fields + field] += weight * (after[i] - before[i]);
        }
    return FW_OK;
}

void fw_change_unknown(const fw_jacobian *jacobian, int k, double change) {
    const int rows = jacobian->zone->domain.patch.nz, field = k % jacobian->fields;
    for (int j = 0; j < rows; j++)
        fw_row(&jacobian->zone->state, field, j)[k / jacobian->fields] +=
            change * jacobian->shape[field * rows + j];
}

static void fill_column(const fw_jacobian *jacobian, int k) {
    const int fields = jacobian->fields, first = fields * (k / fields - FW_GHOSTS),
              end = fw_lesser(fields * (k / fields + FW_GHOSTS + 1), jacobian->count);
    for (int row = fw_greater(first, 0); row < end; row++)
        jacobian->band[fw_band_entry(jacobian->reach, row, k)] =
            (jacobian->nudged[row] - jacobian->rate[row]) / jacobian->nudge[k];
}

/* Unknowns a stencil apart are nudged at once. */
fw_status fw_linearise(fw_jacobian *jacobian, fw_error *error) {
    const int apart = jacobian->fields * (2 * FW_GHOSTS + 1);
    FW_TRY(fw_rates_of_unknowns(jacobian, jacobian->rate, error));
    for (int k = 0; k < jacobian->count; k++)
        jacobian->nudge[k] = 3e-8 * fw_thickness_at_unknown(jacobian, k);
    for (int first = 0; first < apart; first++) {
        for (int k = first; k < jacobian->count; k += apart)
            fw_change_unknown(jacobian, k, jacobian->nudge[k]);
        FW_TRY(fw_rates_of_unknowns(jacobian, jacobian->nudged, error));
        for (int k = first; k < jacobian->count; k += apart) {
            fill_column(jacobian, k);
            fw_change_unknown(jacobian, k, -jacobian->nudge[k]);
        }
    }
    return FW_OK;
}
