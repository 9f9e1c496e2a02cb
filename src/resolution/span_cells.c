/* The cells along z. */
#include "resolution/need.h"
#include "resolution/outlook.h"
#include "resolution/span_jumps.h"
#include "stability/dispersion.h"

fw_status fw_finest_across(const fw_problem *problem, fw_span_detail *found, fw_error *error) {
    const fw_survey survey = fw_survey_of(problem);
    fw_detail shape;
    FW_TRY(fw_survey_in_space(&survey, FW_USES_Z, problem->time.end, &shape, error));
    const double of_inlet =
        problem->forcing.noise_frequency > 0 ? 2 * M_PI / problem->inlet.noise_wavelength : 0;
    *found = (fw_span_detail){shape.wavenumber, fmax(of_inlet, problem->forcing.noise_wavenumber),
                              shape.has_breaks || shape.too_sharp};
    return FW_OK;
}

/* A wind across the strip drives a wave at the shear times h, so its crest catches its trough. */
static fw_status for_cross_wind(const fw_problem *problem, double k, double size, double time,
                                fw_need *cell, fw_error *error) {
    const fw_survey survey = fw_survey_of(problem);
    const double h0 = problem->film.h0;
    fw_interval shear = {0, 0};
    if (problem->gas.formula[2].text)
        FW_TRY(
            fw_survey_range(&survey, &problem->gas.formula[2], problem->time.end, &shear, error));
    if (k * fmax(shear.high, -shear.low) * h0 * fmin(size, 1) * time > 0.4)
        fw_require_cell(cell, 0.4 * cbrt(h0 * h0 / (fmax(shear.high, -shear.low) * fmin(size, 1))),
                        "the fronts that a cross wind makes");
    return FW_OK;
}

fw_status fw_choose_across(const fw_problem *problem, fw_grid_choice *choice, fw_error *error) {
    const fw_film *film = &problem->film;
    const double width = problem->grid.length_z,
                 time = problem->boundary.x == FW_X_PERIODIC
                            ? problem->time.end
                            : choice->length / fw_carrying_speed(film);
    fw_need cell = {width, "a film that does not vary along z"};
    fw_span_detail k;
    fw_outlook waves;
    FW_TRY(fw_finest_across(problem, &k, error));
    FW_TRY(fw_outlook_for(problem, k.of_formulas, time, &waves, error));
    bool varies = k.of_noise > 0;
    for (int n = 0; n < problem->forcing.count; n++)
        varies |= problem->forcing.terms[n].formula->uses & FW_USES_Z;
    if (problem->initial.samples.open || problem->gas.samples.open || problem->inlet_samples.open)
        fw_require_cell(&cell, width / 64, "an input file, whose finer detail is not allowed for");
    const bool meets_sides =
        problem->boundary.z == FW_Z_WALL && !(fw_expression_is_zero(&problem->gas.formula[2]) &&
                                              fw_expression_is_zero(&problem->initial.formula[2]));
    if (meets_sides)
        fw_require_cell(&cell, 0.25 * cbrt(film->h0), "the film that piles up at a side wall");
    if (varies)
        fw_require_cell(&cell, width / 16, "a 16th of the width");
    fw_require_cell(&cell, 0.45 / k.of_formulas, "the shape of the forcing");
    fw_require_cell(&cell, 1 / k.of_noise, "the noise");
    if (k.has_edges) /* surface tension rounds them off over (h^3 t/3)^(1/4) */
        fw_require_cell(&cell, 0.3 * pow(pow(film->h0, 3) * fmax(time, 1) / 3, 0.25),
                        "the edges in the forcing");
    FW_TRY(for_cross_wind(problem, k.of_formulas, waves.size, time, &cell, error));
    if (cell.size < width && !problem->jet.present && waves.size > 0.1)
        fw_require_cell(&cell, 0.55 / waves.fastest_wavenumber, "crests that bend and break");
    if (cell.size < width && film->zeta < 0)
        fw_require_cell(&cell, 0.4 / sqrt(-film->zeta), "rivulets");
    fw_pieces pieces;
    FW_TRY(fw_find_pieces(problem, &pieces, error));
    choice->cells_z =
        fw_cells_for_pieces(&pieces, (int)fmin(ceil(width / cell.size * (1 - 1e-9)), 1e8));
    fw_error_append(&choice->reason, "%s%d along z, for %s", *choice->reason.message ? "; " : "",
                    choice->cells_z, cell.purpose);
    return FW_OK;
}
