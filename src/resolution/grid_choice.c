#include "resolution/grid_choice.h"

#include "problem/flat_gas.h"
#include "resolution/need.h"

fw_status fw_choose_grid(const fw_problem *given, bool across, fw_foot_refinement *refinement,
                         fw_grid_choice *choice, fw_error *error) {
    /* A feedback changes which waves grow. */
    fw_problem felt = *given, *problem = &felt;
    if (fw_gas_feels_film(given) && !given->jet.present)
        felt.film = fw_film_under_waves(given);
    const bool has_cells = problem->grid.cells_x > 0 || problem->grid.spacing_x.text;
    *choice = (fw_grid_choice){.length = problem->grid.length_x};
    if (problem->jet.present && (!has_cells || isnan(choice->length)))
        FW_TRY(fw_choose_for_jet(problem, has_cells, refinement, choice, error));
    else if (!has_cells)
        FW_TRY(fw_choose_for_waves(problem, choice, error));
    if (!has_cells && ((problem->gas.samples.open && !problem->jet.start.measured) ||
                       problem->initial.samples.open || problem->inlet_samples.open))
        fw_error_append(&choice->reason, "; finer detail in an input file is not allowed for");
    problem->grid.length_x = choice->length;
    return across ? fw_choose_across(problem, choice, error) : FW_OK;
}
