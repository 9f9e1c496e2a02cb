#include "run/case_solver.h"

#include "io/input/input.h"
#include "run/memory.h"
#include "setup/load.h"

fw_status fw_case_layout(const fw_case *setup, int ranks, fw_layout *layout, fw_error *error) {
    const char *key = setup->grid.ranks_x   ? "grid.ranks_x"
                      : setup->grid.ranks_z ? "grid.ranks_z"
                                            : "grid.cells_x";
    const fw_problem problem = fw_case_problem(setup);
    const fw_zones zones = fw_zones_of(&problem);
    if (fw_layout_choose(&setup->grid, fw_parts_of(&zones), ranks, layout, error) != FW_OK)
        return fw_error_locate(error, FW_BAD_INPUT, fw_settings_origin(setup->settings, key).chars);
    return fw_error_locate(error, fw_domain_check_size(&setup->grid, *layout, error),
                           fw_settings_origin(setup->settings, "grid.cells_x").chars);
}

fw_status fw_case_solver_open(MPI_Comm comm, const fw_case *setup, fw_solver **opened,
                              fw_error *error) {
    const fw_problem problem = fw_case_problem(setup);
    fw_layout layout;
    *opened = NULL;
    FW_TRY(fw_case_layout(setup, fw_ranks(comm), &layout, error));
    FW_TRY(fw_check_memory(comm, setup->settings, fw_memory_per_rank(setup, &problem, layout),
                           fw_ranks(comm), error));
    FW_TRY(fw_solver_open(comm, &problem, layout, opened, error));
    (*opened)->made_from = setup;
    return FW_OK;
}

fw_status fw_case_check_inputs(MPI_Comm comm, const fw_case *setup, double fingerprints[FW_INPUTS],
                               fw_error *error) {
    for (int kind = 0; kind < FW_INPUTS; kind++)
        FW_TRY(fw_input_fingerprint(comm, setup, kind, &fingerprints[kind], error));
    return FW_OK;
}

fw_status fw_case_check_start(const fw_case *setup, const fw_clock *clock, fw_error *error) {
    const fw_message_units *units = &setup->message_units;
    if (clock->extremes[FW_NOT_FINITE] == 0 && clock->first_step > 1e-14 * setup->time.end)
        return FW_OK;
    return FW_REFUSE_KEY(setup, "time.end", error,
                         "the initial film, with h from %s to %s, allows steps of only %s, so no "
                         "run reaches it; check the film, the gas and the grid's lengths",
                         fw_say(units, FW_THICKNESS, -clock->extremes[FW_MINUS_THINNEST]).chars,
                         fw_say(units, FW_THICKNESS, clock->extremes[FW_THICKEST]).chars,
                         fw_say(units, FW_TIME, clock->first_step).chars);
}

fw_status fw_case_solver_start(const fw_case *setup, fw_solver *solver,
                               double fingerprints[FW_INPUTS], fw_error *error) {
    FW_TRY(fw_case_check_inputs(solver->domain->comm, setup, fingerprints, error));
    FW_TRY(fw_solver_start(solver, error));
    for (int k = 0; k < FW_ZONES; k++)
        if (fw_zone_of(solver, k))
            FW_TRY(fw_case_check_start(setup, &fw_zone_of(solver, k)->clock, error));
    return FW_OK;
}

/* A caller may bring a gas at any time, and the film must then go on in the fixed frame. Cells that
 * were chosen for the strip's would be too coarse for that. */
fw_status fw_solver_open_for_caller(MPI_Comm comm, const fw_case *setup, fw_solver **created,
                                    fw_error *error) {
    fw_case *fixed = NULL;
    *created = NULL;
    if (setup->frame == FW_FRAME_STRIP && !setup->strip.demanded &&
        fw_is_chosen(setup, "grid.spacing_x"))
        FW_TRY(fw_case_in_fixed_frame(comm, setup, &fixed, error));
    const fw_status status = fw_case_solver_open(comm, fixed ? fixed : setup, created, error);
    if (*created) {
        (*created)->own_case = fixed;
        (*created)->given = setup;
    } else {
        fw_case_free(fixed);
    }
    return status;
}

fw_status fw_solver_create(MPI_Comm comm, const fw_case *setup, fw_solver **created,
                           fw_error *error) {
    fw_status status = fw_solver_open_for_caller(comm, setup, created, error);
    if (status == FW_OK)
        status =
            fw_case_solver_start((*created)->made_from, *created, (*created)->fingerprints, error);
    if (status == FW_OK)
        status = fw_solver_show_film(*created, error);
    if (status != FW_OK) {
        fw_solver_free(*created);
        *created = NULL;
    }
    return status;
}

int fw_solver_probe_count(const fw_solver *solver) {
    return solver->made_from->output.probes.count;
}

void fw_solver_probes(const fw_solver *solver, double *h) {
    const fw_points *probes = &solver->made_from->output.probes;
    for (int k = 0; k < probes->count; k++)
        h[k] =
            fw_solver_thickness_at(solver, probes->at[k].x, probes->at[k].z, solver->clock->time);
    if (solver->domain->ranks > 1)
        MPI_Allreduce(MPI_IN_PLACE, h, probes->count, MPI_DOUBLE, MPI_SUM, solver->domain->comm);
}

double fw_solver_number(const fw_solver *solver, const char *key) {
    fw_case seeded = *solver->made_from;
    seeded.inlet.seed = solver->problem.inlet.seed;
    seeded.initial.noise.seed = solver->problem.initial_noise.seed;
    return fw_case_number(&seeded, key);
}
