#include "gas/sampled.h"

#include <stdlib.h>

#include "maths/six_points.h"

static fw_status widen(fw_sampled_gas *gas, const fw_problem *problem, fw_error *error) {
    const fw_grid *grid = &problem->grid;
    const fw_patch own = gas->patch;
    gas->dx = grid->dx;
    gas->added_before = (int)ceil(fw_furthest_drift(problem) / grid->dx) + FW_TAPS;
    gas->patch = fw_patch_make(grid, own.first_x - gas->added_before, own.first_z,
                               gas->added_before + own.nx + FW_TAPS, own.nz);
    FW_TRY(FW_NEW(gas->x, gas->patch.nx + 2 * FW_GHOSTS, error));
    for (int i = 0; i < gas->patch.nx + 2 * FW_GHOSTS; i++)
        gas->x[i] =
            fmax(fw_cell_x(grid, (int)fmin(gas->patch.first_x + i - FW_GHOSTS, grid->cells_x - 1)),
                 grid->dx / 2);
    return FW_OK;
}

fw_status fw_sampled_gas_open(fw_sampled_gas *gas, const fw_problem *problem, const fw_patch *patch,
                              fw_error *error) {
    *gas = (fw_sampled_gas){.patch = *patch, .count = patch->nx + 2 * FW_GHOSTS};
    FW_TRY(fw_samples_open(&problem->gas.samples, &gas->samples, error));
    FW_TRY(gas->samples && fw_moves_with_wall(problem) ? widen(gas, problem, error) : FW_OK);
    for (int field = 0; field < FW_GAS_FIELDS && gas->samples; field++) {
        const fw_sampled_field *given = &gas->samples->field[field];
        gas->present[field] = given->present;
        if (!given->present)
            continue;
        const bool spanwise = given->spanwise && fw_is_3d(&problem->grid),
                   unsteady = given->times.count > 1;
        gas->uses[field] = (spanwise ? FW_USES_Z : 0) | (unsteady ? FW_USES_T : 0);
        gas->before[field].record = gas->after[field].record = -1;
        FW_TRY(fw_fields_allocate(&gas->before[field].values, &gas->patch, 1, !spanwise, error));
        FW_TRY(unsteady
                   ? fw_fields_allocate(&gas->after[field].values, &gas->patch, 1, !spanwise, error)
                   : FW_OK);
    }
    return FW_OK;
}

void fw_sampled_gas_close(fw_sampled_gas *gas) {
    fw_samples_close(gas->samples);
    free(gas->x);
    for (int field = 0; field < FW_GAS_FIELDS; field++) {
        fw_fields_free(&gas->before[field].values);
        fw_fields_free(&gas->after[field].values);
    }
}

static fw_status load(fw_sampled_gas *gas, int field, fw_gas_level *level, int record,
                      const fw_gas_points *points, fw_error *error) {
    static const double mid_span = NAN;
    if (level->record == record)
        return FW_OK;
    const fw_patch *patch = &gas->patch;
    const bool spanwise = gas->uses[field] & FW_USES_Z;
    const fw_targets targets = {gas->x ? gas->x : points->x,
                                spanwise ? points->z : &mid_span,
                                patch->nx + 2 * FW_GHOSTS,
                                spanwise ? patch->nz + 2 * FW_GHOSTS : 1,
                                fw_row(&level->values, 0, -FW_GHOSTS) - FW_GHOSTS,
                                patch->stride};
    level->record = -1;
    FW_TRY(gas->samples->interpolate(gas->samples, field, record, &targets, error));
    level->record = record;
    return FW_OK;
}

fw_status fw_sampled_gas_row(fw_sampled_gas *gas, int field, const fw_gas_points *points, int j,
                             double t, double drifted, double *values, fw_error *error) {
    const fw_timeline line = gas->samples->field[field].times;
    const fw_between now = fw_timeline_at(&line, t);
    fw_gas_level *before = &gas->before[field],
                 *after = line.count > 1 ? &gas->after[field] : before;
    if (after->record == now.before && before->record != now.before) {
        const fw_gas_level spare = *before;
        *before = *after;
        *after = spare;
    }
    FW_TRY(load(gas, field, before, now.before, points, error));
    FW_TRY(load(gas, field, after, now.after, points, error));
    const double *start = fw_row(&before->values, 0, j) - FW_GHOSTS,
                 *end = fw_row(&after->values, 0, j) - FW_GHOSTS;
    if (!gas->x) {
        for (int i = 0; i < gas->count; i++)
            values[i] = start[i] + now.share * (end[i] - start[i]);
        return FW_OK;
    }
    const fw_six_taps taps =
        fw_six_taps_at(gas->added_before + drifted / gas->dx, 0, gas->added_before);
    for (int i = 0; i < gas->count; i++) {
        const double first = fw_tapped(&taps, start + taps.first + i);
        values[i] = first + now.share * (fw_tapped(&taps, end + taps.first + i) - first);
    }
    return FW_OK;
}
