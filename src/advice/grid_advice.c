/* Warnings about what the cells cannot show, before a run and after it. */
#include "advice/advice.h"
#include "io/case/settings.h"
#include "io/case/usage.h"
#include "resolution/grid_choice.h"
#include "resolution/span_jumps.h"
#include "setup/load.h"

static void on_middle_alone(fw_adviser to, const fw_case *setup, const fw_problem *problem) {
    const char *varying =
        problem->forcing.noise_frequency > 0 && fw_is_given(setup, "inlet.noise_wavelength")
            ? "inlet.noise_wavelength"
            : NULL;
    for (int n = 0; n < problem->forcing.count; n++)
        varying = problem->forcing.terms[n].formula->uses & FW_USES_Z
                      ? problem->forcing.terms[n].formula->origin
                      : varying;
    if (varying)
        fw_warn(to,
                "%s: it varies along z, but this 2-D run has only the middle of the strip; for "
                "all of it, set grid.cells_z = automatic",
                varying);
}

static void on_rows(fw_adviser to, const fw_problem *problem) {
    const fw_grid *grid = &problem->grid;
    const fw_expression *cut = NULL;
    fw_span_detail k;
    fw_pieces pieces;
    fw_error reported_by_the_run;
    if (fw_finest_across(problem, &k, &reported_by_the_run) != FW_OK ||
        fw_find_pieces(problem, &pieces, &reported_by_the_run) != FW_OK)
        return;
    const double needed = ceil(grid->length_z * fmax(k.of_formulas / 0.8, k.of_noise / 1.2)),
                 misplaced = fw_width_error(&pieces, grid->cells_z, &cut);
    if (fmax(k.of_formulas / 1.6, k.of_noise / 2.2) * grid->dz > 1)
        fw_warn(to,
                "the cells along z cannot hold the forcing, which has only %.1f of them to a "
                "wavelength; raise grid.cells_z to %d, or set it to automatic",
                2 * M_PI / (fmax(k.of_formulas, k.of_noise) * grid->dz),
                fw_cells_for_pieces(&pieces, (int)fmin(needed, 1e8)));
    else if (misplaced > FW_NOTABLE_ERROR)
        fw_warn(to,
                "%s: the cells along z round its jumps, which puts the width between two of them "
                "%.0f %% off, and the waves' size about as far; set grid.cells_z to %d",
                cut->origin, 100 * misplaced, fw_cells_for_pieces(&pieces, grid->cells_z));
}

void fw_advise_on_span(fw_adviser to, const fw_case *setup) {
    const fw_problem problem = fw_case_problem(setup);
    if (fw_is_3d(&setup->grid))
        on_rows(to, &problem);
    else
        on_middle_alone(to, setup, &problem);
}

/* Such errors fall with about the third power of the cells' size, and the aim is a quarter of the
 * limit. */
static double refinement_for(double error) {
    return fmin(ceil(10 * cbrt(-log1p(-error) / (FW_NOTABLE_ERROR / 4))) / 10, 4);
}

/* Cells that are far too long hide how steep the waves should be. */
static const char *or_more(double error) {
    return error > 2 * FW_NOTABLE_ERROR ? " or more" : "";
}

void fw_advise_on_grid(fw_adviser to, const fw_case *setup, fw_grid_error error) {
    const fw_grid *grid = &setup->grid;
    const char *check = "`filmwave converge` measures the error";
    if (error.along_x > FW_NOTABLE_ERROR)
        fw_warn(to,
                "the grid is coarse along x, and the waves' size may be off by about %.0f %%%s; "
                "raise %s to %.10g. %s",
                100 * error.along_x, or_more(error.along_x),
                grid->spacing_x.text ? "grid.refine_x" : "grid.cells_x",
                grid->spacing_x.text ? grid->refine_x * refinement_for(error.along_x)
                                     : ceil(grid->cells_x * refinement_for(error.along_x)),
                check);
    if (error.along_z > FW_NOTABLE_ERROR)
        fw_warn(to,
                "the grid is coarse along z, and the waves' size may be off by about %.0f %%%s; "
                "raise grid.cells_z to %.0f. %s",
                100 * error.along_z, or_more(error.along_z),
                ceil(grid->cells_z * refinement_for(error.along_z)), check);
}
