#include "gas/gas.h"

#include <math.h>

static bool spanwise(const fw_gas *gas, fw_gas_field field) {
    return gas->sources.uses[field] & FW_USES_Z;
}

fw_status fw_gas_open(fw_gas *gas, const fw_problem *problem, const fw_patch *patch,
                      const fw_kernel *kernel, fw_gas_function *function, void *context,
                      fw_error *error) {
    const fw_gas_sources *sources = &gas->sources;
    *gas = (fw_gas){0};
    FW_TRY(fw_gas_sources_open(&gas->sources, problem, patch, kernel, function, context, error));
    if (!sources->addend)
        return FW_OK;
    gas->steady = !((sources->uses[0] | sources->uses[1] | sources->uses[2]) & FW_USES_T);
    gas->count = gas->steady ? 1 : fw_gas_snapshots(problem);
    for (int k = 0; k < gas->count; k++) {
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

void fw_gas_fields_free(fw_gas_fields *fields) {
    fw_fields_free(&fields->gradient_x);
    fw_fields_free(&fields->gradient_z);
    fw_fields_free(&fields->shear_x);
    fw_fields_free(&fields->shear_z);
}

void fw_gas_close(fw_gas *gas) {
    for (int k = 0; k < FW_COUNT(gas->snapshots); k++)
        fw_gas_fields_free(&gas->snapshots[k].fields);
    fw_fields_free(&gas->pressure);
    fw_fields_free(&gas->columns.rows);
    fw_gas_sources_close(&gas->sources);
    gas->count = 0;
}

void fw_gas_forget(fw_gas *gas) {
    for (int k = 0; k < FW_COUNT(gas->snapshots); k++)
        gas->snapshots[k].time = -INFINITY;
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

static fw_status fill(fw_gas *gas, fw_gas_snapshot *snapshot, double t, fw_error *error) {
    const fw_fields *into[FW_GAS_FIELDS] = {&gas->pressure, &snapshot->fields.shear_x,
                                            &snapshot->fields.shear_z};
    snapshot->time = -INFINITY; /* in case a field fails */
    for (int field = 0; field < FW_GAS_FIELDS; field++) {
        if (!gas->sources.present[field] ||
            (snapshot->filled && !(gas->sources.uses[field] & FW_USES_T)))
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
    return snapshot->time == t || (gas->steady && snapshot->filled) ? FW_OK
                                                                    : fill(gas, snapshot, t, error);
}

fw_gas_fields fw_gas_take(fw_gas *gas, double t) {
    fw_gas_fields taken = {0};
    for (fw_gas_snapshot *snapshot = gas->snapshots; snapshot < gas->snapshots + gas->count;
         snapshot++)
        if (snapshot->filled && (gas->steady || snapshot->time == t)) {
            taken = snapshot->fields;
            *snapshot = (fw_gas_snapshot){0};
        }
    return taken;
}

static void copy_shear(const fw_gas *gas, fw_gas_field field, const fw_fields *from,
                       const fw_fields *to) {
    const fw_patch *patch = gas->sources.patch;
    const int ghosts = spanwise(gas, field) ? FW_GHOSTS : 0, rows = ghosts ? patch->nz : 1;
    for (int j = -ghosts; j < rows + ghosts; j++)
        for (int i = -FW_GHOSTS; i < patch->nx + FW_GHOSTS; i++)
            fw_row(to, 0, j)[i] = from->origin ? fw_row(from, 0, j)[i] : 0;
}

void fw_gas_put_back(fw_gas *gas, double t, fw_gas_fields *taken) {
    for (fw_gas_snapshot *snapshot = gas->snapshots; snapshot < gas->snapshots + gas->count;
         snapshot++)
        if (snapshot->time == t) {
            copy_shear(gas, FW_GAS_SHEAR_X, &taken->shear_x, &snapshot->fields.shear_x);
            copy_shear(gas, FW_GAS_SHEAR_Z, &taken->shear_z, &snapshot->fields.shear_z);
        }
    fw_gas_fields_free(taken);
}
