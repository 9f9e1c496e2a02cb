/* The public calls on a solver. Between them, the film on the laboratory's cells is up to date. */
#include "base/stopwatch.h"
#include "grid/grading.h"
#include "maths/instants.h"
#include "solver/solver.h"

/* Past its last record, a file would only repeat that one. */
static fw_status check_covers(const fw_zone *zone, const fw_timeline *line, const char *origin,
                              double time, fw_error *error) {
    const fw_message_units *units = &zone->problem.message_units;
    if (line->count < 2 || !isnan(line->period))
        return FW_OK;
    const double last = line->at[line->count - 1];
    if (time <= last + 1e-6 * (last - line->at[0]))
        return FW_OK;
    return FW_REFUSE(error,
                     "%s: it ends at t = %s, so the film cannot go on to %s; give a longer file, "
                     "or reset the film",
                     origin, fw_say(units, FW_TIME, last).chars,
                     fw_say(units, FW_TIME, time).chars);
}

static fw_status check_inputs(const fw_zone *zone, double time, fw_error *error) {
    const fw_recorded_signal *inlet = &zone->boundary.inlet.recorded;
    const fw_samples *gas = zone->gas.sources.sampled.samples;
    FW_TRY(check_covers(zone, &inlet->line, inlet->origin.chars, time, error));
    for (int field = 0; gas && field < FW_GAS_FIELDS; field++)
        FW_TRY(check_covers(zone, &gas->field[field].times, gas->origin.chars, time, error));
    return FW_OK;
}

static fw_status advance(fw_solver *solver, double time, bool (*should_stop)(void *),
                         fw_error *error) {
    if (!isfinite(time))
        return FW_REFUSE(error, "fw_solver_advance: the time is not finite");
    if (fw_reached(solver->clock->time, time))
        return FW_OK;
    if (solver->near) {
        if (solver->problem.inlet_samples.open || solver->problem.gas.samples.open)
            FW_TRY(fw_agree(solver->domain->comm, check_inputs(solver->near, time, error), error));
        FW_TRY(fw_zone_meet_callers_gas(solver->near, error));
    }
    bool stopping = false;
    for (double asked = fw_now(); !fw_reached(solver->clock->time, time);) {
        if (should_stop && !stopping && fw_now() > asked + 0.02) {
            stopping = should_stop(NULL);
            asked = fw_now();
        }
        solver->requested.stop = stopping;
        FW_TRY(fw_solver_step(solver, time, error));
        if (solver->requested.stop != 0)
            return FW_FAIL(error, FW_STOPPED, "stopped at t = %g", solver->clock->time);
    }
    return FW_OK;
}

fw_status fw_solver_advance_unless(fw_solver *solver, double time, bool (*should_stop)(void *),
                                   fw_error *error) {
    const fw_status status = advance(solver, time, should_stop, error);
    if (solver->near) {
        solver->near->requested.stop = 0;
        fw_zone_leave_callers_gas(solver->near);
    }
    if (status == FW_OK)
        return fw_solver_show_film(solver, error);
    fw_error lesser;
    fw_solver_show_film(solver, &lesser);
    return status;
}

fw_status fw_solver_advance(fw_solver *solver, double time, fw_error *error) {
    return fw_solver_advance_unless(solver, time, NULL, error);
}

/* A caller's gas may do anything anywhere, which only the fixed frame can follow. */
static fw_status stand_still(fw_solver *solver, fw_error *error) {
    if (solver->far.zone && solver->problem.strip.demanded)
        return FW_REFUSE(error, "grid.frame = strip: your own gas needs the fixed frame; set "
                                "grid.frame = automatic, or give the gas as a formula");
    return solver->far.zone ? fw_solver_leave_strip(solver, error) : FW_OK;
}

fw_status fw_solver_set_gas(fw_solver *solver, fw_gas_function *function, void *context,
                            fw_error *error) {
    if (solver->far.zone && !function)
        return FW_OK;
    FW_TRY(stand_still(solver, error));
    return fw_zone_set_gas(solver->near, function, context, error);
}

fw_status fw_solver_hold_gas(fw_solver *solver, const double *pressure, const double *shear_x,
                             const double *shear_z, fw_error *error) {
    if (solver->far.zone && fw_maximum(solver->domain->comm, pressure || shear_x || shear_z) == 0)
        return FW_OK;
    FW_TRY(stand_still(solver, error));
    return fw_zone_hold_gas(solver->near, (const double *[]){pressure, shear_x, shear_z}, error);
}

double fw_solver_time(const fw_solver *solver) {
    return solver->clock->time;
}

fw_film_view fw_solver_film(const fw_solver *solver) {
    const fw_patch *patch = &solver->domain->patch;
    const fw_fields *film = fw_shown_film(solver);
    return (fw_film_view){patch->first_x,
                          patch->first_z,
                          patch->nx,
                          patch->nz,
                          patch->stride,
                          fw_is_graded(&solver->problem.grid) ? NAN : solver->problem.grid.dx,
                          solver->problem.grid.dz,
                          fw_row(film, FW_H, 0),
                          fw_row(film, FW_QX, 0),
                          patch->fields > FW_QZ ? fw_row(film, FW_QZ, 0) : NULL};
}

double fw_solver_cell_x(const fw_solver *solver, int i) {
    return fw_cell_x(&solver->problem.grid, solver->domain->patch.first_x + i);
}

double fw_solver_cell_size(const fw_solver *solver, int i) {
    return fw_cell_size(&solver->problem.grid, solver->domain->patch.first_x + i);
}

/* Above any h that is shown. Between a far zone's cells and steps, h may pass what they hold. */
static double bound_on_h(const fw_solver *solver) {
    const double near = solver->near ? solver->near->clock.extremes[FW_THICKEST] : 0;
    return solver->far.zone ? 2 * fmax(near, fmax(solver->far.before.extremes[FW_THICKEST],
                                                  solver->far.zone->clock.extremes[FW_THICKEST]))
                            : near;
}

/* It comes out the same on any ranks. */
double fw_solver_volume(const fw_solver *solver) {
    enum { BLOCK = 256 };
    const fw_grid *grid = &solver->problem.grid;
    const fw_patch *patch = &solver->domain->patch;
    fw_exact_sum sum = fw_exact_sum_start(bound_on_h(solver) * (fw_largest_size(grid) / grid->dx),
                                          fw_cell_count(grid));
    for (int j = 0; j < patch->nz; j++)
        for (int first = 0; first < patch->nx; first += BLOCK) {
            const int count = patch->nx - first < BLOCK ? patch->nx - first : BLOCK;
            const double *h = fw_row(fw_shown_film(solver), FW_H, j) + first;
            double weighted[BLOCK];
            for (int k = 0; k < count && fw_is_graded(grid); k++)
                weighted[k] = h[k] * (fw_cell_size(grid, patch->first_x + first + k) / grid->dx);
            fw_exact_sum_add(&sum, fw_is_graded(grid) ? weighted : h, count);
        }
    return fw_exact_sum_total(solver->domain->comm, &sum) * grid->dx * grid->dz;
}
