#include "resolution/grid_choice.h"

#include "resolution/need.h"

fw_status fw_choose_grid(const fw_problem *problem, bool across, fw_foot_refinement *refinement,
                         fw_grid_choice *choice, fw_error *error) {
    const bool has_cells = problem->grid.cells_x > 0 || problem->grid.spacing_x.text;
    *choice = (fw_grid_choice){.length = problem->grid.length_x};
    if (problem->jet.present && (!has_cells || isnan(choice->length)))
        FW_TRY(fw_choose_for_jet(problem, has_cells, refinement, choice, error));
    else if (!has_cells)
        FW_TRY(fw_choose_for_waves(problem, choice, error));
    if (!has_cells && ((problem->gas.samples.open && !problem->jet.start.measured) ||
                       problem->initial.samples.open || problem->inlet_samples.open))
        fw_error_append(&choice->reason, "; finer detail in an input file is not allowed for");
    fw_problem whole = *problem;
    whole.grid.length_x = choice->length;
    return across ? fw_choose_across(&whole, choice, error) : FW_OK;
}
