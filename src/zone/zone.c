/* A zone's life. */
#include "zone/zone.h"

#include <math.h>
#include <stdlib.h>

static fw_status open_locally(fw_zone *zone, fw_error *error) {
    const fw_problem *problem = &zone->problem;
    const fw_patch *patch = &zone->domain.patch;
    zone->stage_times = fw_runge_kutta_times();
    FW_TRY(fw_kernel_choose(getenv("FILMWAVE_SIMD"), &zone->kernel, error));
    FW_TRY(fw_fields_allocate(&zone->state, patch, patch->fields, false, error));
    FW_TRY(fw_zone_follow(zone, fw_schedule_for(problem, zone->domain.layout), error));
    FW_TRY(isnan(problem->statistics_from) ? FW_OK : fw_statistics_allocate(zone, error));
    FW_TRY(fw_columns_make(&zone->columns, problem, patch, error));
    FW_TRY(fw_boundary_open(&zone->boundary, problem, patch, error));
    FW_TRY(problem->boundary.x == FW_X_INLET
               ? fw_load_inlet_samples(&zone->boundary.inlet, problem, error)
               : FW_OK);
    FW_TRY(fw_gas_open(&zone->gas, problem, patch, zone->kernel, NULL, error));
    fw_gas_feel(&zone->gas, &zone->state);
    FW_TRY(zone->gas.feels_film ? fw_fields_allocate(&zone->trial_h, patch, 1, false, error)
                                : FW_OK);
    return fw_planner_open(&zone->planner, problem, &zone->boundary.inlet,
                           &zone->gas.sources.sampled, error);
}

fw_status fw_zone_open(MPI_Comm comm, const fw_problem *problem, fw_layout layout, fw_zone **opened,
                       fw_error *error) {
    FW_TRY(fw_agree(comm, FW_NEW(*opened, 1, error), error));
    fw_zone *zone = *opened;
    zone->problem = *problem;
    FW_TRY(
        fw_domain_open(&zone->domain, comm, &zone->problem.grid, problem->boundary, layout, error));
    return fw_agree(comm, open_locally(zone, error), error);
}

fw_status fw_zone_start(fw_zone *zone, fw_error *error) {
    FW_TRY(fw_agree(zone->domain.comm,
                    fw_initial_state(&zone->problem, &zone->domain.patch, &zone->state, error),
                    error));
    FW_TRY(fw_zone_fill_ghosts(zone, error));
    FW_TRY(fw_zone_measure(zone, error));
    zone->clock.first_step = fw_stable_step(&zone->problem, zone->clock.extremes);
    const bool balanced =
        fw_problem_starts_flat(&zone->problem) && !fw_problem_has_gas(&zone->problem);
    zone->clock.calm_since = balanced ? -INFINITY : 0;
    return FW_OK;
}

void fw_zone_free(fw_zone *zone) {
    if (!zone)
        return;
    fw_planner_close(&zone->planner);
    fw_gas_close(&zone->gas);
    fw_fields_free(&zone->callers.held);
    fw_fields_free(&zone->jump.shear);
    fw_fields_free(&zone->trial_h);
    fw_boundary_close(&zone->boundary);
    fw_fields_free(&zone->columns.rows);
    fw_fields_free(&zone->state);
    fw_fields_free(&zone->statistics.planes);
    fw_step_memory_free(&zone->memory);
    fw_domain_close(&zone->domain);
    free(zone);
}
