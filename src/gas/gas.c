#include "gas/gas.h"

#include <math.h>

static bool spanwise(const fw_gas *gas, fw_gas_field field) {
    return gas->sources.uses[field] & FW_USES_Z;
}

fw_status fw_gas_open(fw_gas *gas, const fw_problem *problem, const fw_patch *patch,
                      const fw_kernel *kernel, const fw_callers_gas *callers, fw_error *error) {
    const fw_gas_sources *sources = &gas->sources;
    *gas = (fw_gas){0};
    FW_TRY(fw_gas_sources_open(&gas->sources, problem, patch, kernel, callers, error));
    if (!sources->addend)
        return FW_OK;
    const unsigned uses = sources->uses[0] | sources->uses[1] | sources->uses[2];
    gas->feels_film = uses & FW_USES_H;
    gas->steady = !(uses & (FW_USES_T | FW_USES_H));
    gas->count = uses & FW_USES_T ? fw_gas_snapshots(problem) : 1;
    for (int k = 0; k < gas->count + gas->feels_film * FW_GAS_TRIALS; k++) {
        fw_gas_fields *fields = &gas->snapshots[k].fields;
        FW_TRY(fw_fields_allocate(&fields->gradient_x, patch, 1, !spanwise(gas, FW_GAS_PRESSURE),
                                  error));
        FW_TRY(fw_fields_allocate(&fields->gradient_z, patch, 1, !spanwise(gas, FW_GAS_PRESSURE),
                                  error));
        FW_TRY(
            fw_fields_allocate(&fields->shear_x, patch, 1, !spanwise(gas, FW_GAS_SHEAR_X), error));
        FW_TRY(
            fw_fields_allocate(&fields->shear_z, patch, 1, !spanwise(gas, FW_GAS_SHEAR_Z), error));
    }
    fw_gas_forget(gas);
    FW_TRY(fw_columns_make(&gas->columns, problem, patch, error));
    return fw_fields_allocate(&gas->pressure, patch, 1, !spanwise(gas, FW_GAS_PRESSURE), error);
}

static void free_fields(fw_gas_fields *fields) {
    fw_fields_free(&fields->gradient_x);
    fw_fields_free(&fields->gradient_z);
    fw_fields_free(&fields->shear_x);
    fw_fields_free(&fields->shear_z);
}

void fw_gas_close(fw_gas *gas) {
    for (int k = 0; k < FW_COUNT(gas->snapshots); k++)
        free_fields(&gas->snapshots[k].fields);
    fw_fields_free(&gas->pressure);
    fw_fields_free(&gas->columns.rows);
    fw_gas_sources_close(&gas->sources);
    gas->count = 0;
}

void fw_gas_forget(fw_gas *gas) {
    for (int k = 0; k < FW_COUNT(gas->snapshots); k++)
        gas->snapshots[k].time = -INFINITY;
}

void fw_gas_forget_all(fw_gas *gas) {
    fw_gas_forget(gas);
    for (int k = 0; k < FW_COUNT(gas->snapshots); k++)
        gas->snapshots[k].filled = false;
}

void fw_gas_align(fw_gas *gas, double t) {
    if (t == gas->sources.aligned_at)
        return;
    gas->sources.aligned_at = t;
    gas->sources.placed_at = NAN;
    fw_gas_forget(gas);
}

static fw_status sample(fw_gas *gas, fw_gas_field field, double t, const fw_fields *into,
                        fw_error *error) {
    const fw_patch *patch = gas->sources.patch;
    const int first = spanwise(gas, field) ? -FW_GHOSTS : 0,
              end = spanwise(gas, field) ? patch->nz + FW_GHOSTS : 1;
    for (int j = first; j < end; j++)
        FW_TRY(fw_gas_sources_row(&gas->sources, field, j, t, fw_row(into, 0, j), error));
    return FW_OK;
}

/* Continues the pressure two cells past an edge with a quartic, which makes the central difference
 * there a one-sided one: a formula or a file need not hold outside the domain. */
static void extrapolate(double *last, ptrdiff_t out, int cells) {
    const int points = cells < 5 ? cells : 5;
    for (double *ghost = last + out; ghost != last + 3 * out; ghost += out) {
        double sum = 0;
        for (int k = 1, binomial = points; k <= points;
             binomial = -binomial * (points - k) / (k + 1), k++)
            sum += binomial * ghost[-k * out];
        *ghost = sum;
    }
}

static void differentiate(const fw_gas *gas, const fw_gas_fields *fields) {
    const fw_problem *problem = gas->sources.problem;
    const fw_patch *patch = gas->sources.patch;
    const fw_fields *pressure = &gas->pressure;
    const bool across = spanwise(gas, FW_GAS_PRESSURE), ends = problem->boundary.x != FW_X_PERIODIC,
               sides = across && problem->boundary.z != FW_Z_PERIODIC;
    for (int i = 0; sides && patch->first_z == 0 && i < patch->nx; i++)
        extrapolate(fw_row(pressure, 0, 0) + i, -pressure->stride, problem->grid.cells_z);
    for (int i = 0; sides && patch->first_z + patch->nz == problem->grid.cells_z && i < patch->nx;
         i++)
        extrapolate(fw_row(pressure, 0, patch->nz - 1) + i, pressure->stride,
                    problem->grid.cells_z);
    for (int j = 0; j < (across ? patch->nz : 1); j++) {
        double *row = fw_row(pressure, 0, j);
        if (ends && patch->first_x == 0)
            extrapolate(row, -1, problem->grid.cells_x);
        if (ends && patch->first_x + patch->nx == problem->grid.cells_x)
            extrapolate(row + patch->nx - 1, 1, problem->grid.cells_x);
        gas->sources.kernel->derivative(row, 1, 1, fw_row(&gas->columns.rows, FW_PER_SIZE, 0),
                                        patch->nx, fw_row(&fields->gradient_x, 0, j));
        if (across)
            gas->sources.kernel->derivative(row, pressure->stride, problem->grid.dz, NULL,
                                            patch->nx, fw_row(&fields->gradient_z, 0, j));
    }
}

static fw_status fill(fw_gas *gas, fw_gas_snapshot *snapshot, fw_gas_field first, double t,
                      fw_error *error) {
    const fw_fields *into[FW_GAS_FIELDS] = {&gas->pressure, &snapshot->fields.shear_x,
                                            &snapshot->fields.shear_z};
    snapshot->time = -INFINITY; /* in case a field fails */
    for (int field = first; field < FW_GAS_FIELDS; field++) {
        if (!gas->sources.present[field] ||
            (snapshot->filled && !(gas->sources.uses[field] & (FW_USES_T | FW_USES_H))))
            continue;
        FW_TRY(sample(gas, field, t, into[field], error));
        if (field == FW_GAS_PRESSURE)
            differentiate(gas, &snapshot->fields);
    }
    snapshot->filled = true;
    snapshot->time = t;
    return FW_OK;
}

fw_status fw_gas_at(fw_gas *gas, double t, const fw_gas_fields **fields, fw_error *error) {
    *fields = NULL;
    if (gas->count == 0)
        return FW_OK;
    fw_gas_snapshot *snapshot = gas->snapshots;
    for (int k = 1; k < gas->count && snapshot->time != t; k++)
        if (gas->snapshots[k].time == t || gas->snapshots[k].asked < snapshot->asked)
            snapshot = &gas->snapshots[k];
    snapshot->asked = ++gas->requests;
    *fields = &snapshot->fields;
    return snapshot->time == t || (gas->steady && snapshot->filled)
               ? FW_OK
               : fill(gas, snapshot, FW_GAS_PRESSURE, t, error);
}

fw_status fw_gas_try(fw_gas *gas, int trial, const fw_fields *film, double t,
                     const fw_gas_fields **fields, fw_error *error) {
    const fw_fields *felt = gas->sources.film;
    fw_gas_snapshot *snapshot = &gas->snapshots[gas->count + trial];
    gas->sources.film = film;
    const fw_status status = fill(gas, snapshot, FW_GAS_SHEAR_X, t, error);
    gas->sources.film = felt;
    *fields = &snapshot->fields;
    return status;
}
