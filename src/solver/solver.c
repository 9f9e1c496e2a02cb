/* A solver's life, and the public calls that are not steps. */
#include "solver/solver.h"

#include <math.h>
#include <stdlib.h>

#include "base/stopwatch.h"
#include "io/case/case.h"
#include "model/schedule.h"
#include "solver/memory.h"

fw_status fw_solver_layout(const fw_case *setup, int ranks, fw_layout *layout, fw_error *error) {
    const char *key = setup->grid.ranks_x   ? "grid.ranks_x"
                      : setup->grid.ranks_z ? "grid.ranks_z"
                                            : "grid.cells_x";
    if (fw_layout_choose(&setup->grid, ranks, layout, error) != FW_OK)
        return fw_error_locate(error, FW_BAD_INPUT, fw_settings_origin(setup->settings, key).chars);
    return fw_error_locate(error, fw_domain_check_size(&setup->grid, *layout, error),
                           fw_settings_origin(setup->settings, "grid.cells_x").chars);
}

static fw_status allocate_locally(fw_solver *solver, fw_error *error) {
    const fw_case *setup = solver->setup;
    const fw_patch *patch = &solver->domain.patch;
    FW_TRY(fw_kernel_choose(getenv("FILMWAVE_SIMD"), &solver->kernel, error));
    FW_TRY(fw_fields_allocate(&solver->state, patch, patch->fields, false, error));
    FW_TRY(fw_fields_allocate(&solver->work, patch, patch->fields, false, error));
    /* By the largest patch, since all ranks must follow one schedule. */
    const fw_patch largest = fw_layout_largest(&setup->grid, solver->domain.layout);
    if (fw_overlap_pays(setup, &largest))
        FW_TRY(fw_fields_allocate(&solver->spare, patch, patch->fields, false, error));
    FW_TRY(isnan(setup->output.statistics_from) ? FW_OK : fw_statistics_allocate(solver, error));
    FW_TRY(fw_allocate_aligned(&solver->scratch, fw_scratch_size(patch), error));
    solver->block = fw_block_for(fw_caches_found(), fw_planes(setup, &largest));
    for (int k = 0; k < FW_COUNT(solver->ghosts) && fw_fusing_pays(setup, patch); k++)
        FW_TRY(fw_ghost_store_allocate(&solver->ghosts[k], patch, error));
    FW_TRY(fw_columns_make(&solver->columns, setup, patch, error));
    FW_TRY(fw_boundary_open(&solver->boundary, setup, patch, error));
    FW_TRY(fw_gas_open(&solver->gas, setup, patch, solver->kernel, NULL, NULL, error));
    FW_TRY(fw_forcing_open(&solver->forcing, setup, &solver->gas.sources.file, error));
    return setup->inlet.file && setup->boundary.x == FW_X_INLET ? fw_load_inlet_file(solver, error)
                                                                : FW_OK;
}

fw_status fw_solver_allocate(MPI_Comm comm, const fw_case *setup, fw_solver **created,
                             fw_error *error) {
    fw_layout layout;
    *created = NULL;
    FW_TRY(fw_solver_layout(setup, fw_ranks(comm), &layout, error));
    FW_TRY(fw_check_memory(comm, setup->settings, fw_memory_per_rank(setup, layout), fw_ranks(comm),
                           error));
    FW_TRY(fw_agree(comm, FW_NEW(*created, 1, error), error));
    (*created)->setup = setup;
    FW_TRY(fw_domain_open(&(*created)->domain, comm, setup, layout, error));
    return fw_agree(comm, allocate_locally(*created, error), error);
}

fw_status fw_solver_start(fw_solver *solver, fw_error *error) {
    const fw_message_units *units = &solver->setup->message_units;
    for (int kind = 0; kind < FW_INPUTS; kind++)
        FW_TRY(fw_input_survey(solver->domain.comm, solver->setup, kind,
                               &solver->fingerprints[kind], error));
    FW_TRY(fw_agree(solver->domain.comm,
                    fw_initial_state(solver->setup, &solver->domain.patch, &solver->state, error),
                    error));
    FW_TRY(fw_solver_settle(solver, error));
    FW_TRY(fw_solver_measure(solver, error));
    solver->clock.first_step = fw_stable_step(solver->setup, solver->clock.extremes);
    if (solver->clock.extremes[FW_NOT_FINITE] == 0 &&
        solver->clock.first_step > 1e-14 * solver->setup->time.end)
        return FW_OK;
    return FW_REFUSE_KEY(
        solver->setup, "time.end", error,
        "the initial film, with h from %s to %s, allows steps of only %s, so no "
        "run reaches it; check the film, the gas and the grid's lengths",
        fw_say(units, FW_THICKNESS, -solver->clock.extremes[FW_MINUS_THINNEST]).chars,
        fw_say(units, FW_THICKNESS, solver->clock.extremes[FW_THICKEST]).chars,
        fw_say(units, FW_TIME, solver->clock.first_step).chars);
}

fw_status fw_solver_create(MPI_Comm comm, const fw_case *setup, fw_solver **created,
                           fw_error *error) {
    fw_status status = fw_solver_allocate(comm, setup, created, error);
    if (status == FW_OK)
        status = fw_solver_start(*created, error);
    if (status != FW_OK) {
        fw_solver_free(*created);
        *created = NULL;
    }
    return status;
}

void fw_solver_free(fw_solver *solver) {
    if (!solver)
        return;
    fw_forcing_close(&solver->forcing);
    fw_gas_close(&solver->gas);
    fw_boundary_close(&solver->boundary);
    fw_fields_free(&solver->columns.rows);
    fw_fields_free(&solver->state);
    fw_fields_free(&solver->work);
    fw_fields_free(&solver->spare);
    fw_fields_free(&solver->statistics.planes);
    fw_domain_close(&solver->domain);
    for (int k = 0; k < FW_COUNT(solver->ghosts); k++)
        fw_ghost_store_free(&solver->ghosts[k]);
    free(solver->inlet_file.times);
    free(solver->inlet_file.values);
    free(solver->scratch);
    free(solver);
}

fw_status fw_solver_set_gas(fw_solver *solver, fw_gas_function *function, void *context,
                            fw_error *error) {
    fw_gas_close(&solver->gas);
    FW_TRY(fw_agree(solver->domain.comm,
                    fw_gas_open(&solver->gas, solver->setup, &solver->domain.patch, solver->kernel,
                                function, context, error),
                    error));
    return fw_solver_measure(solver, error);
}

static fw_status advance(fw_solver *solver, double time, bool (*should_stop)(void *),
                         fw_error *error) {
    if (!isfinite(time))
        return FW_REFUSE(error, "fw_solver_advance: the time is not finite");
    /* A model that feels the shear's change must meet a jump in the function's answers as such. */
    const double across_jump = solver->clock.time + 4 * fw_instant(solver->clock.time);
    if (solver->gas.sources.function && fw_models[solver->setup->film.model]->needs_gradients &&
        solver->clock.steps > 0 && time > across_jump)
        FW_TRY(fw_solver_step(solver, across_jump, error));
    else if (solver->gas.sources.function)
        fw_gas_forget(&solver->gas);
    for (double asked = 0; !fw_reached(solver->clock.time, time);) {
        if (should_stop && fw_now() > asked + 0.02) {
            solver->requested.stop = should_stop(NULL);
            asked = fw_now();
        }
        FW_TRY(fw_solver_step(solver, time, error));
        if (solver->requested.stop != 0)
            return FW_FAIL(error, FW_STOPPED, "stopped at t = %g", solver->clock.time);
    }
    return FW_OK;
}

fw_status fw_solver_advance_unless(fw_solver *solver, double time, bool (*should_stop)(void *),
                                   fw_error *error) {
    const fw_status status = advance(solver, time, should_stop, error);
    solver->requested.stop = 0;
    if (status != FW_OK && solver->gas.sources.function)
        fw_gas_forget(&solver->gas);
    return status;
}

fw_status fw_solver_advance(fw_solver *solver, double time, fw_error *error) {
    return fw_solver_advance_unless(solver, time, NULL, error);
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
                          fw_is_graded(&solver->setup->grid) ? NAN : solver->setup->grid.dx,
                          solver->setup->grid.dz,
                          fw_row(state, FW_H, 0),
                          fw_row(state, FW_QX, 0),
                          patch->fields > FW_QZ ? fw_row(state, FW_QZ, 0) : NULL};
}

double fw_solver_cell_x(const fw_solver *solver, int i) {
    return fw_cell_x(&solver->setup->grid, solver->domain.patch.first_x + i);
}

double fw_solver_cell_size(const fw_solver *solver, int i) {
    return fw_cell_size(&solver->setup->grid, solver->domain.patch.first_x + i);
}
