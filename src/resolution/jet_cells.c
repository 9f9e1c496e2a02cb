/* The domain and the cells along x under a jet. */
#include <stdio.h>

#include "jet/knife.h"
#include "resolution/need.h"

double fw_reach_below(const fw_film *film, const fw_jet_range *jet) {
    return 0.4 * film->delta + 3 * fabs(film->zeta) + 15 * jet->widest + 10;
}

double fw_cell_at_foot(const fw_film *film, const fw_jet_range *jet) {
    /* There, inertia steepens the film until surface tension holds it. */
    const double ripple = 4.5 * sqrt(-fw_knife_solve(&jet->strongest).rate / film->delta);
    return fmin(fmax(ripple, jet->narrowest / 30), jet->narrowest / 8);
}

void fw_grade_round_jet(const fw_film *film, const fw_jet_range *jet, double foot, double above,
                        fw_grid_choice *choice) {
    const double growth = 0.07;
    const double below = fmin(fw_reach_below(film, jet), choice->length - jet->lowest) / 80,
                 fine = fmin(foot, fmin(above, below)), first = jet->highest + 0.7 * jet->narrowest,
                 last = jet->lowest + 1.2 * jet->widest;
    snprintf(choice->spacing, sizeof choice->spacing,
             "sqrt(%g^2 + (%g*tanh(%.2g*max(0, %.6g - x)))^2 + (%g*tanh(%.2g*max(0, x - %.6g)))^2)",
             fw_two_digits(fine), fw_two_digits(above), growth / above, first, fw_two_digits(below),
             growth / below, last);
}

/* So that the grid seldom depends on time.end, a jet's later course counts only if it leaves its
 * early one. */
static fw_status find_range(const fw_problem *problem, fw_jet_range *jet, fw_error *error) {
    const fw_survey survey = fw_survey_of(problem);
    fw_jet_range whole;
    FW_TRY(fw_find_jet_range(&problem->jet, &survey, 4 * problem->jet.start.position, jet, error));
    FW_TRY(fw_find_jet_range(&problem->jet, &survey, problem->time.end, &whole, error));
    if (fmax(jet->highest - whole.highest, whole.lowest - jet->lowest) > 0.3 * jet->narrowest ||
        whole.narrowest < 0.85 * jet->narrowest || whole.widest > 1.2 * jet->widest)
        *jet = whole;
    return FW_OK;
}

/* A jet that moves up at nearly the strip's speed piles its ripple up into fronts. */
static void for_flapping(const fw_problem *problem, const fw_jet_range *jet, double frequency,
                         double *foot, fw_need *above) {
    const double speed = problem->jet.nozzle && problem->jet.nozzle->position.uses & FW_USES_T
                             ? fmin(frequency * (jet->lowest - jet->highest) / 2, 0.999)
                             : 0;
    *foot /= 1 + speed;
    if (speed > 0)
        fw_require_cell(
            above,
            fmax(*foot, fw_cell_for_wave(problem, frequency * (1 + 3 * speed / pow(1 - speed, 1.5)),
                                         jet->highest)),
            "the fronts that the jet's swing makes");
}

fw_status fw_choose_for_jet(const fw_problem *given, bool has_cells, fw_foot_refinement *refinement,
                            fw_grid_choice *choice, fw_error *error) {
    fw_problem problem = *given;
    fw_jet_range jet;
    FW_TRY(find_range(&problem, &jet, error));
    if (isnan(choice->length)) {
        const double reach = fw_two_digits(fw_reach_below(&problem.film, &jet));
        choice->length = problem.grid.length_x = ceil(fmax(jet.lowest, 0) + reach);
        fw_error_append(&choice->reason,
                        "%s below the jet, so that the coating does not feel the end%s",
                        fw_say_length(&problem, reach).chars, has_cells ? "" : "; ");
    }
    if (has_cells)
        return FW_OK;
    if (jet.highest <= 0 || jet.lowest >= choice->length)
        return FW_REFUSE(
            error,
            "%s: it lies outside the domain, which starts at x = 0; make it the length of "
            "strip to follow above the jet, and less than any grid.length_x",
            problem.jet.nozzle ? problem.jet.nozzle->position.origin : "the jet of gas.file");
    fw_need above = {jet.highest / 64, "a 64th of the strip"};
    fw_wavenumbers k;
    FW_TRY(fw_follow_formulas(&problem, (fw_carriage){1, jet.highest, jet.narrowest}, &above, &k,
                              choice, error));
    double fine = fw_cell_at_foot(&problem.film, &jet);
    if (problem.scheme.name == FW_HIGH_ORDER) {
        fine /= fmax(refinement(&problem, &jet.weakest),
                     fw_jet_uses(&problem.jet) ? refinement(&problem, &jet.strongest) : 1);
        for_flapping(&problem, &jet, k.of_waves, &fine, &above);
    }
    fine = fmin(fine, above.size);
    fw_error_append(&choice->reason, "cells of %s where the run-back meets the jet",
                    fw_say_length(&problem, fine).chars);
    if (problem.scheme.name != FW_HIGH_ORDER) {
        snprintf(choice->spacing, sizeof choice->spacing, "%g", fw_two_digits(fine));
        return FW_OK;
    }
    fw_grade_round_jet(&problem.film, &jet, fine, above.size, choice);
    fw_error_append(&choice->reason, ", growing to %s above it for %s",
                    fw_say_length(&problem, above.size).chars, above.purpose);
    return FW_OK;
}
