#include <stdio.h>

#include "grid/grading.h"
#include "io/case/resolve.h"
#include "resolution/grid_choice.h"
#include "setup/load.h"
#include "setup/rules.h"
#include "zone/steady.h"

static fw_status check_size(const fw_case *setup, const char *key, double size, fw_error *error) {
    if (size < 1e-12)
        return FW_REFUSE_KEY(
            setup, key, error,
            "the cells would be smaller than 1e-12; check the length and its unit");
    return FW_OK;
}

fw_status fw_width_rules(fw_case *setup, fw_error *error) {
    fw_grid *grid = &setup->grid;
    setup->chooses_cells_z = grid->cells_z == 0;
    if (setup->chooses_cells_z) /* until they are chosen, so many stand for the strip */
        grid->cells_z = FW_SURVEY_SAMPLES;
    if (setup->purpose == FW_FOR_RUN && fw_is_3d(grid))
        FW_TRY(fw_require(setup, "grid.length_z", setup->scales.known ? "20mm" : "20", error));
    if (isnan(grid->length_z))
        grid->length_z = 1;
    grid->dx = NAN;
    grid->dz = grid->length_z / grid->cells_z;
    return check_size(setup, "grid.length_z", grid->dz, error);
}

static fw_status add_chosen(fw_case *setup, const char *key, const char *value, fw_error *error) {
    char text[sizeof(fw_grid_choice)];
    snprintf(text, sizeof text, "%s dimensionless", value);
    return fw_add_key(setup, key, text, FW_CHOSEN, error);
}

/* The choice becomes keys, as if the user had typed it, so that the result can be rerun on the
 * same cells by any release. */
static fw_status choose_grid(fw_case *setup, fw_error *error) {
    const fw_problem problem = fw_case_problem(setup);
    fw_grid_choice choice;
    FW_TRY(fw_choose_grid(&problem, setup->chooses_cells_z, fw_steady_refinement, &choice, error));
    FW_TRY(fw_choose_frame(setup, &choice, error));
    if (isnan(setup->grid.length_x))
        FW_TRY(add_chosen(setup, "grid.length_x", fw_exact(choice.length).chars, error));
    setup->too_sharp = choice.too_sharp;
    if (*choice.spacing)
        FW_TRY(add_chosen(setup, "grid.spacing_x", choice.spacing, error));
    if (setup->chooses_cells_z) {
        FW_TRY(fw_add_key(setup, "grid.cells_z", fw_exact(choice.cells_z).chars, FW_CHOSEN, error));
        setup->grid.dz = setup->grid.length_z / setup->grid.cells_z;
    }
    return *choice.reason.message
               ? fw_format(&setup->grid_reason, error, "%s", choice.reason.message)
               : FW_OK;
}

static fw_status cell_rules(fw_case *setup, fw_error *error) {
    fw_grid *grid = &setup->grid;
    if (grid->spacing_x.text && fw_is_given(setup, "grid.cells_x"))
        return FW_REFUSE_KEY(
            setup, "grid.spacing_x", error,
            "it takes the place of grid.cells_x; remove one of the two, as with grid.cells_x=");
    if (!grid->spacing_x.text && grid->refine_x != 1)
        return FW_REFUSE_KEY(setup, "grid.refine_x", error,
                             "it does not apply to grid.cells_x; multiply that, or remove it");
    if (grid->spacing_x.uses && setup->scheme.name != FW_HIGH_ORDER)
        return FW_REFUSE_KEY(setup, "grid.spacing_x", error,
                             "the paper's schemes need cells of one size; give a plain number, or "
                             "set scheme.name = high-order");
    if (grid->spacing_x.text) {
        const fw_status status = fw_grade(grid, setup->boundary.x == FW_X_PERIODIC, error);
        return status == FW_BAD_INPUT && grid->refine_x < 1 && setup->grid_reason
                   ? FW_REFUSE_KEY(setup, "grid.refine_x", error,
                                   "%g leaves too few cells, or ones that grow too abruptly; "
                                   "raise it",
                                   grid->refine_x)
                   : status;
    }
    grid->dx = grid->length_x / grid->cells_x;
    return grid->cells_x >= 4
               ? FW_OK
               : FW_REFUSE_KEY(setup, "grid.cells_x", error,
                               "%d is out of range; it must be 4 or more", grid->cells_x);
}

fw_status fw_length_rules(fw_case *setup, fw_error *error) {
    const fw_grid *grid = &setup->grid;
    if (!setup->jet.present)
        FW_TRY(fw_require(setup, "grid.length_x", setup->scales.known ? "100mm" : "100", error));
    FW_TRY(choose_grid(setup, error));
    FW_TRY(cell_rules(setup, error));
    FW_TRY(check_size(setup, "grid.length_x", grid->dx, error));
    return fw_check_frame(setup, error);
}
