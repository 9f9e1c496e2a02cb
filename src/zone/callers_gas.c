/* A gas that the caller may change between calls. The film meets each change as it meets a jump in
 * a formula. */
#include <string.h>

#include "zone/stages.h"

static const fw_fields *shear_of(const fw_gas_fields *gas, int axis) {
    return axis == 0 ? &gas->shear_x : &gas->shear_z;
}

/* Before the shear may change. It is NaN where it cannot be had, and no jump is felt there. */
static void remember_shear(fw_zone *zone) {
    const fw_patch *patch = &zone->domain.patch;
    if (zone->jump.has_shear || !zone->jump.shear.origin || zone->clock.steps == 0)
        return;
    const fw_gas_fields *gas = fw_stage_gas(zone, zone->clock.time);
    const double otherwise = zone->pending_status == FW_OK ? 0 : NAN;
    for (int axis = 0; axis < patch->fields - 1; axis++)
        for (int j = 0; j < patch->nz; j++) {
            double *row = fw_row(&zone->jump.shear, axis, j);
            const double *now = gas && otherwise == 0 ? fw_row(shear_of(gas, axis), 0, j) : NULL;
            for (int i = 0; i < patch->nx; i++)
                row[i] = now ? now[i] : otherwise;
        }
    zone->pending_status = FW_OK;
    zone->jump.has_shear = true;
}

fw_status fw_zone_expect_jump(fw_zone *zone, fw_error *error) {
    const fw_patch *patch = &zone->domain.patch;
    if (zone->jump.shear.origin || fw_model_of(&zone->problem.film)->shear_lag == 0)
        return FW_OK;
    return fw_agree(zone->domain.comm,
                    fw_fields_allocate(&zone->jump.shear, patch, patch->fields - 1, false, error),
                    error);
}

static fw_status reopen_gas(fw_zone *zone, fw_error *error) {
    fw_gas_close(&zone->gas);
    const fw_status status = fw_gas_open(&zone->gas, &zone->problem, &zone->domain.patch,
                                         zone->kernel, &zone->callers, error);
    fw_gas_feel(&zone->gas, &zone->state);
    return fw_agree(zone->domain.comm, status, error);
}

fw_status fw_zone_set_gas(fw_zone *zone, fw_gas_function *function, void *context,
                          fw_error *error) {
    if (!function && !zone->callers.function)
        return FW_OK;
    FW_TRY(fw_zone_expect_jump(zone, error));
    remember_shear(zone);
    zone->jump.is_due = true;
    zone->callers.function = function;
    zone->callers.context = context;
    FW_TRY(reopen_gas(zone, error));
    return fw_zone_check_gas(zone, error);
}

static fw_status check_values(const fw_patch *patch, const double *const values[FW_GAS_FIELDS],
                              fw_error *error) {
    static const char *const names[FW_GAS_FIELDS] = {"pressure", "shear_x", "shear_z"};
    for (int field = 0; field < FW_GAS_FIELDS; field++)
        for (ptrdiff_t k = 0; values[field] && k < (ptrdiff_t)patch->nx * patch->nz; k++)
            if (!isfinite(values[field][k]))
                return FW_REFUSE(error, "the gas's %s is not finite in column %d of row %d",
                                 names[field], patch->first_x + (int)(k % patch->nx),
                                 patch->first_z + (int)(k / patch->nx));
    return FW_OK;
}

/* All ranks must give the same fields. */
static fw_status agree_on_fields(fw_zone *zone, const double *const values[FW_GAS_FIELDS],
                                 fw_error *error) {
    double given[] = {0, 0};
    fw_status status = check_values(&zone->domain.patch, values, error);
    for (int field = 0; field < FW_GAS_FIELDS; field++)
        given[0] += (values[field] != NULL) << field;
    given[1] = -given[0];
    if (zone->domain.ranks > 1)
        MPI_Allreduce(MPI_IN_PLACE, given, 2, MPI_DOUBLE, MPI_MAX, zone->domain.comm);
    if (status == FW_OK && given[0] != -given[1])
        status = FW_REFUSE(
            error, "the ranks give different fields of the gas; give zeros where one has none");
    if (status == FW_OK && given[0] > 0 && !zone->callers.held.origin)
        status = fw_fields_allocate(&zone->callers.held, &zone->domain.patch,
                                    zone->domain.patch.fields, false, error);
    return fw_agree(zone->domain.comm, status, error);
}

/* The three fields have the symmetries of h, qx and qz, so they get their ghost cells as a film. */
fw_status fw_zone_hold_gas(fw_zone *zone, const double *const values[FW_GAS_FIELDS],
                           fw_error *error) {
    const fw_patch *patch = &zone->domain.patch;
    fw_callers_gas *callers = &zone->callers;
    bool any = false, any_shear = false, same_fields = true;
    FW_TRY(agree_on_fields(zone, values, error));
    for (int field = 0; field < patch->fields; field++) {
        any |= values[field] || callers->holds[field];
        any_shear |= field != FW_GAS_PRESSURE && (values[field] || callers->holds[field]);
        same_fields &= (values[field] != NULL) == callers->holds[field];
    }
    if (!any)
        return FW_OK;
    FW_TRY(any_shear ? fw_zone_expect_jump(zone, error) : FW_OK);
    if (any_shear)
        remember_shear(zone);
    zone->jump.is_due = true;
    for (int field = 0; field < patch->fields; field++) {
        callers->holds[field] = values[field];
        for (ptrdiff_t j = 0; values[field] && j < patch->nz; j++)
            memcpy(fw_row(&callers->held, field, (int)j), values[field] + j * patch->nx,
                   (size_t)patch->nx * sizeof(double));
    }
    fw_exchange_begin(&zone->domain, &callers->held);
    fw_exchange_end(&zone->domain, &callers->held);
    fw_boundary_extend(&zone->boundary, patch, &callers->held);
    fw_gas_forget_all(&zone->gas);
    return same_fields ? FW_OK : reopen_gas(zone, error);
}

/* What the model's term in the shear's rate of change adds up to, across a jump. */
static void feel_jump(fw_zone *zone) {
    const fw_patch *patch = &zone->domain.patch;
    const fw_gas_fields *gas = fw_stage_gas(zone, zone->clock.time);
    const double lag = fw_model_of(&zone->problem.film)->shear_lag;
    for (int axis = 0; axis < patch->fields - 1; axis++)
        for (int j = 0; j < patch->nz; j++) {
            const double *h = fw_row(&zone->state, FW_H, j),
                         *before = fw_row(&zone->jump.shear, axis, j),
                         *after = gas ? fw_row(shear_of(gas, axis), 0, j) : NULL;
            double *q = fw_row(&zone->state, FW_QX + axis, j);
            for (int i = 0; i < patch->nx; i++)
                q[i] -=
                    isnan(before[i]) ? 0 : lag * h[i] * h[i] * ((after ? after[i] : 0) - before[i]);
        }
}

fw_status fw_zone_meet_callers_gas(fw_zone *zone, fw_error *error) {
    if (!zone->jump.is_due)
        return FW_OK;
    if (zone->callers.function)
        fw_gas_forget(&zone->gas);
    FW_TRY(fw_zone_check_gas(zone, error));
    const bool has_shear = zone->jump.has_shear;
    zone->jump.is_due = zone->jump.has_shear = false;
    zone->clock.calm_since = zone->clock.time;
    if (has_shear) {
        feel_jump(zone);
        FW_TRY(fw_zone_fill_ghosts(zone, error));
    }
    return fw_zone_measure(zone, error);
}

/* A function may give other answers in the next call. */
void fw_zone_leave_callers_gas(fw_zone *zone) {
    if (!zone->callers.function)
        return;
    remember_shear(zone);
    zone->jump.is_due = true;
}
