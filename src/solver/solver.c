/* A solver's life, and its steps. In the strip's frame they go in rounds: the far zone takes one
 * long step, and the near zone catches up in its own. */
#include "solver/solver.h"

#include <stdlib.h>
#include <string.h>

#include "maths/instants.h"

static fw_status open_zones(fw_solver *solver, MPI_Comm comm, fw_layout layout, fw_error *error) {
    const fw_zones zones = fw_zones_of(&solver->problem);
    solver->hand_over = zones.hand_over;
    if (zones.has[FW_NEAR])
        FW_TRY(fw_zone_open(comm, &zones.of[FW_NEAR], fw_zone_layout(&zones, FW_NEAR, layout),
                            &solver->near, error));
    solver->clock = solver->near ? &solver->near->clock : &solver->lone_clock;
    solver->domain =
        zones.has[FW_FAR] || !solver->near ? &solver->own_domain : &solver->near->domain;
    if (!zones.has[FW_FAR])
        return FW_OK;
    return fw_far_open(&solver->far, comm, &zones.of[FW_FAR],
                       fw_zone_layout(&zones, FW_FAR, layout), zones.band,
                       solver->problem.statistics_from, error);
}

static int shown_planes(const fw_problem *problem) {
    return isnan(problem->statistics_from) ? FW_FIELDS : FW_STATISTICS;
}

fw_status fw_solver_open(MPI_Comm comm, const fw_problem *problem, fw_layout layout,
                         fw_solver **opened, fw_error *error) {
    FW_TRY(fw_agree(comm, FW_NEW(*opened, 1, error), error));
    fw_solver *solver = *opened;
    solver->problem = *problem;
    FW_TRY(open_zones(solver, comm, layout, error));
    if (!solver->far.zone)
        return FW_OK;
    FW_TRY(fw_domain_open(&solver->own_domain, comm, &solver->problem.grid, problem->boundary,
                          layout, error));
    return fw_agree(comm,
                    fw_fields_allocate(&solver->shown, &solver->own_domain.patch,
                                       shown_planes(problem), false, error),
                    error);
}

fw_status fw_solver_start(fw_solver *solver, fw_error *error) {
    for (int k = 0; k < FW_ZONES; k++)
        FW_TRY(fw_zone_of(solver, k) ? fw_zone_start(fw_zone_of(solver, k), error) : FW_OK);
    return solver->far.zone ? fw_far_rest(&solver->far, error) : FW_OK;
}

static void close_strip(fw_solver *solver) {
    fw_far_close(&solver->far);
    fw_gas_close(&solver->gas);
    fw_fields_free(&solver->shown);
    fw_domain_close(&solver->own_domain);
}

void fw_solver_free(fw_solver *solver) {
    if (!solver)
        return;
    fw_zone_free(solver->near);
    close_strip(solver);
    fw_case_free(solver->own_case);
    free(solver);
}

void fw_solver_become(fw_solver *solver, fw_solver *other) {
    const fw_solver old = *solver;
    *solver = *other;
    *other = old;
    other->own_case = NULL;
    solver->made_from = old.made_from;
    solver->own_case = old.own_case;
    solver->given = old.given;
    solver->has_warned = old.has_warned;
    solver->own_domain.grid = &solver->problem.grid;
    solver->clock = solver->near ? &solver->near->clock : &solver->lone_clock;
    solver->domain = solver->far.zone ? &solver->own_domain : &solver->near->domain;
}

static fw_status step_far(fw_solver *solver, fw_error *error) {
    FW_TRY(fw_far_step(&solver->far, error));
    if (solver->watches_grid)
        fw_watch_grid(solver->far.zone);
    return FW_OK;
}

/* A checkpoint has the far zone as it was before its last step, which it now takes again. */
fw_status fw_solver_resume(fw_solver *solver, fw_error *error) {
    FW_TRY(solver->near ? fw_zone_fill_ghosts(solver->near, error) : FW_OK);
    if (!solver->far.zone)
        return FW_OK;
    return solver->clock->time > solver->far.zone->clock.time ? step_far(solver, error)
                                                              : fw_far_rest(&solver->far, error);
}

static fw_status begin_round(fw_solver *solver, fw_error *error) {
    fw_far *far = &solver->far;
    FW_TRY(fw_far_sample(far, far->zone->clock.time, error));
    FW_TRY(fw_far_realign(far, solver->near, error));
    return step_far(solver, error);
}

fw_status fw_solver_step(fw_solver *solver, double until, fw_error *error) {
    fw_zone *far = solver->far.zone, *near = solver->near;
    const fw_requests own = solver->requested;
    solver->requested = (fw_requests){0}; /* until a zone's step has told them to all */
    if (far && fw_reached(solver->clock->time, far->clock.time)) {
        far->requested = own;
        FW_TRY(begin_round(solver, error));
        solver->requested = far->requested;
    }
    until = far && !fw_reached(far->clock.time, until) ? far->clock.time : until;
    if (!near) {
        solver->clock->time = until;
        return FW_OK;
    }
    near->requested = own;
    FW_TRY(fw_zone_step(near, until, error));
    solver->requested = near->requested;
    if (solver->watches_grid)
        fw_watch_grid(near);
    return FW_OK;
}

static fw_status take_over(fw_zone *whole, fw_solver *solver, fw_error *error) {
    const fw_patch *patch = &whole->domain.patch;
    FW_TRY(fw_zone_start(whole, error));
    if (solver->clock->time == 0)
        return FW_OK;
    FW_TRY(fw_solver_show_film(solver, error));
    for (int field = 0; field < patch->fields; field++)
        for (int j = 0; j < patch->nz; j++)
            memcpy(fw_row(&whole->state, field, j), fw_row(&solver->shown, field, j),
                   (size_t)patch->nx * sizeof(double));
    whole->clock.time = solver->clock->time;
    whole->clock.steps = fw_main_zone(solver)->clock.steps;
    FW_TRY(fw_zone_fill_ghosts(whole, error));
    return fw_zone_measure(whole, error);
}

fw_status fw_solver_leave_strip(fw_solver *solver, fw_error *error) {
    fw_problem fixed = solver->problem;
    fw_zone *whole = NULL;
    fixed.frame = FW_FRAME_FIXED;
    fw_status status =
        fw_zone_open(solver->domain->comm, &fixed, solver->domain->layout, &whole, error);
    if (status == FW_OK)
        status = take_over(whole, solver, error);
    if (status != FW_OK) {
        fw_zone_free(whole);
        return status;
    }
    fw_zone_free(solver->near);
    close_strip(solver);
    solver->problem = fixed;
    solver->near = whole;
    solver->hand_over = -INFINITY;
    solver->clock = &whole->clock;
    solver->domain = &whole->domain;
    return FW_OK;
}

double fw_solver_cell_steps(const fw_solver *solver) {
    double sum = 0;
    for (int k = 0; k < FW_ZONES; k++) {
        const fw_zone *zone = fw_zone_of(solver, k);
        sum += zone ? zone->clock.steps * fw_cell_count(&zone->problem.grid) : 0;
    }
    return sum;
}

void fw_solver_collect_timers(fw_solver *solver) {
    for (int k = 0; k < FW_ZONES; k++)
        for (int timer = 0; timer < FW_TIMERS && fw_zone_of(solver, k); timer++) {
            solver->seconds[timer] += fw_zone_of(solver, k)->seconds[timer];
            fw_zone_of(solver, k)->seconds[timer] = 0;
        }
}

double fw_solver_bytes(const fw_problem *problem, fw_layout layout) {
    const fw_zones zones = fw_zones_of(problem);
    double bytes = 0;
    for (int k = 0; k < FW_ZONES; k++)
        bytes += zones.has[k] ? fw_zone_bytes(&zones.of[k], fw_zone_layout(&zones, k, layout)) : 0;
    if (!zones.has[FW_FAR])
        return bytes;
    const fw_patch far =
        fw_layout_largest(&zones.of[FW_FAR].grid, fw_zone_layout(&zones, FW_FAR, layout));
    return bytes +
           sizeof(double) *
               (shown_planes(problem) * (double)fw_layout_largest(&problem->grid, layout).size +
                (isnan(problem->statistics_from) ? 0 : (FW_STATISTICS + 1) * (double)far.size));
}
