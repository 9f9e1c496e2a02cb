#include "problem/problem.h"

#include "filmwave/solver.h"
#include "jet/run_back.h"

fw_problem fw_problem_make(const fw_film *film, const fw_grid *grid, fw_boundaries boundary,
                           const fw_jet *jet, const fw_message_units *units) {
    return (fw_problem){.film = *film,
                        .grid = *grid,
                        .boundary = boundary,
                        .end_slope =
                            jet->present ? fw_run_back_slope(film, &jet->start, grid->length_x) : 0,
                        .jet = *jet,
                        .time = {.cfl = FW_USUAL_CFL,
                                 .step = NAN,
                                 .max_step = NAN,
                                 .step_unit = units->of[FW_TIME],
                                 .sampled_steps = FW_STEPS_PER_PERIOD},
                        .frame = FW_FRAME_FIXED,
                        .statistics_from = NAN,
                        .message_units = *units};
}

bool fw_problem_has_gas(const fw_problem *problem) {
    bool has_gas = problem->jet.present || problem->gas.samples.open;
    for (int field = 0; field < FW_SAMPLED_FIELDS; field++)
        has_gas |= !fw_expression_is_zero(&problem->gas.formula[field]);
    return has_gas;
}

bool fw_gas_feels_film(const fw_problem *problem) {
    const fw_expression *gas = problem->gas.formula;
    const unsigned across = fw_is_3d(&problem->grid) ? gas[FW_GAS_SHEAR_Z].uses : 0;
    return (gas[FW_GAS_PRESSURE].uses | gas[FW_GAS_SHEAR_X].uses | across) & FW_USES_H;
}

bool fw_problem_starts_flat(const fw_problem *problem) {
    bool flat =
        !problem->jet.present && !problem->initial.samples.open && problem->initial_noise.size == 0;
    for (int field = 0; field < FW_SAMPLED_FIELDS; field++)
        flat &= !problem->initial.formula[field].text;
    return flat;
}

bool fw_inlet_varies(const fw_problem *problem) {
    return (problem->boundary.x == FW_X_INLET || problem->boundary.x == FW_X_FED) &&
           (problem->forcing.wave_frequency > 0 || problem->forcing.noise_frequency > 0 ||
            problem->inlet.signal.uses & FW_USES_T || problem->inlet_samples.open);
}

fw_cell_range fw_cells_clear_of_sponges(const fw_problem *problem) {
    const int cells = problem->grid.cells_x,
              sponge = fw_sponge_cells(cells, problem->grid.refine_x);
    const bool has_ends = problem->boundary.x != FW_X_PERIODIC,
               has_inlet = problem->boundary.x == FW_X_INLET || problem->boundary.x == FW_X_FED,
               rises = problem->film.configuration == FW_MOVING;
    return (fw_cell_range){has_ends && !(has_inlet && !rises) ? sponge : 0,
                           has_ends && !(has_inlet && rises) ? cells - sponge : cells};
}
