/* A solver's life, and the public calls that are not steps. */
#include "solver/solver.h"

#include <math.h>
#include <stdlib.h>

static fw_status open_locally(fw_solver *solver, fw_error *error) {
    const fw_problem *problem = &solver->problem;
    const fw_patch *patch = &solver->domain.patch;
    solver->stage_times = fw_runge_kutta_times();
    FW_TRY(fw_kernel_choose(getenv("FILMWAVE_SIMD"), &solver->kernel, error));
    FW_TRY(fw_fields_allocate(&solver->state, patch, patch->fields, false, error));
    FW_TRY(fw_solver_follow(solver, fw_schedule_for(problem, solver->domain.layout), error));
    FW_TRY(isnan(problem->statistics_from) ? FW_OK : fw_statistics_allocate(solver, error));
    FW_TRY(fw_columns_make(&solver->columns, problem, patch, error));
    FW_TRY(fw_boundary_open(&solver->boundary, problem, patch, error));
    FW_TRY(fw_load_inlet_samples(&solver->boundary.inlet, problem, error));
    FW_TRY(fw_gas_open(&solver->gas, problem, patch, solver->kernel, NULL, NULL, error));
    return fw_planner_open(&solver->planner, problem, &solver->boundary.inlet,
                           &solver->gas.sources.sampled, error);
}

fw_status fw_solver_open(MPI_Comm comm, const fw_problem *problem, fw_layout layout,
                         fw_solver **opened, fw_error *error) {
    FW_TRY(fw_agree(comm, FW_NEW(*opened, 1, error), error));
    fw_solver *solver = *opened;
    solver->problem = *problem;
    FW_TRY(fw_domain_open(&solver->domain, comm, &solver->problem.grid, problem->boundary, layout,
                          error));
    return fw_agree(comm, open_locally(solver, error), error);
}

fw_status fw_solver_start(fw_solver *solver, fw_error *error) {
    FW_TRY(fw_agree(
        solver->domain.comm,
        fw_initial_state(&solver->problem, &solver->domain.patch, &solver->state, error), error));
    FW_TRY(fw_solver_fill_ghosts(solver, error));
    FW_TRY(fw_solver_measure(solver, error));
    solver->clock.first_step = fw_stable_step(&solver->problem, solver->clock.extremes);
    const bool balanced =
        fw_problem_starts_flat(&solver->problem) && !fw_problem_has_gas(&solver->problem);
    solver->clock.calm_since = balanced ? -INFINITY : 0;
    return FW_OK;
}

void fw_solver_free(fw_solver *solver) {
    if (!solver)
        return;
    fw_planner_close(&solver->planner);
    fw_gas_close(&solver->gas);
    fw_gas_fields_free(&solver->gas_before);
    fw_boundary_close(&solver->boundary);
    fw_fields_free(&solver->columns.rows);
    fw_fields_free(&solver->state);
    fw_fields_free(&solver->statistics.planes);
    fw_step_memory_free(&solver->memory);
    fw_domain_close(&solver->domain);
    free(solver);
}

double fw_solver_time(const fw_solver *solver) {
    return solver->clock.time;
}

fw_film_view fw_solver_film(const fw_solver *solver) {
    const fw_patch *patch = &solver->domain.patch;
    const fw_fields *state = &solver->state;
    return (fw_film_view){patch->first_x,
                          patch->first_z,
                          patch->nx,
                          patch->nz,
                          patch->stride,
                          fw_is_graded(&solver->problem.grid) ? NAN : solver->problem.grid.dx,
                          solver->problem.grid.dz,
                          fw_row(state, FW_H, 0),
                          fw_row(state, FW_QX, 0),
                          patch->fields > FW_QZ ? fw_row(state, FW_QZ, 0) : NULL};
}

double fw_solver_cell_x(const fw_solver *solver, int i) {
    return fw_cell_x(&solver->problem.grid, solver->domain.patch.first_x + i);
}

double fw_solver_cell_size(const fw_solver *solver, int i) {
    return fw_cell_size(&solver->problem.grid, solver->domain.patch.first_x + i);
}
