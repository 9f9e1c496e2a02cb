#include "resolution/grid_choice.h"

#include <stdio.h>

#include "jet/knife.h"
#include "model/model.h"
#include "stability/dispersion.h"

/* The least of some lengths, and what it is for. */
typedef struct {
    double size;
    const char *purpose;
} need;

static void require(need *least, double size, const char *purpose) {
    if (size < least->size)
        *least = (need){size, purpose};
}

/* Two digits read well, and do not follow every change in the case. */
static double rounded(double size) {
    const double unit = pow(10, floor(log10(size)) - 1);
    return unit * round(size / unit);
}

/* The scheme damps a wave by (k dx)^6/60 in each cell that it crosses; this makes that 0.5 % in
 * all. */
static double cell_for_wave(double k, double distance) {
    return fmin(pow(0.3 / (pow(k, 6) * distance), 0.2), 2 * M_PI / k / 16);
}

/* What the formulas put into the film, where it is carried at `speed` for `distance`. A sudden
 * change makes a front about `front` wide, if that is not 0. */
static fw_status follow_formulas(const fw_problem *problem, double speed, double distance,
                                 double front, need *cell, fw_grid_choice *choice,
                                 fw_error *error) {
    const fw_survey survey = fw_survey_of(problem);
    const double early = 4 * distance / speed, end = fmax(early, problem->time.end);
    fw_detail shape, course;
    FW_TRY(fw_survey_in_space(&survey, FW_USES_X, end, &shape, error));
    FW_TRY(fw_survey_in_time(&survey, early, end, front > 0 ? speed / front : INFINITY, &course,
                             error));
    choice->too_sharp = shape.too_sharp;
    require(cell, cell_for_wave(shape.wavenumber, distance) / 2,
            "the shape of the initial film or the gas");
    require(cell, cell_for_wave(course.wavenumber / speed, distance),
            "the waves that the forcing makes");
    if (course.too_sharp && front > 0)
        require(cell, cell_for_wave(1 / front, distance), "the front that a sudden change makes");
    return FW_OK;
}

double fw_reach_below(const fw_film *film, const fw_jet_range *jet) {
    return 0.4 * film->delta + 3 * fabs(film->zeta) + 15 * jet->widest + 10;
}

double fw_cell_at_foot(const fw_film *film, const fw_jet_range *jet) {
    /* There, inertia steepens the film until surface tension holds it. */
    const double ripple = 4.5 * sqrt(-fw_knife_solve(&jet->strongest).rate / film->delta);
    return fmin(fmax(ripple, jet->narrowest / 30), jet->narrowest / 8);
}

void fw_grade_round_jet(const fw_film *film, const fw_jet_range *jet, double above,
                        fw_grid_choice *choice) {
    const double growth = 0.07;
    const double below = fmin(fw_reach_below(film, jet), choice->length - jet->lowest) / 80,
                 fine = fmin(fw_cell_at_foot(film, jet), fmin(above, below)),
                 first = jet->highest + 0.7 * jet->narrowest,
                 last = jet->lowest + 1.2 * jet->widest;
    snprintf(choice->spacing, sizeof choice->spacing,
             "sqrt(%g^2 + (%g*tanh(%.2g*max(0, %.6g - x)))^2 + (%g*tanh(%.2g*max(0, x - %.6g)))^2)",
             rounded(fine), rounded(above), growth / above, first, rounded(below), growth / below,
             last);
}

static fw_word length_of(const fw_problem *problem, double length) {
    return fw_say_roughly(&problem->message_units, FW_LENGTH, length);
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

static fw_status for_jet(const fw_problem *given, bool has_cells, fw_grid_choice *choice,
                         fw_error *error) {
    fw_problem problem = *given;
    fw_jet_range jet;
    FW_TRY(find_range(&problem, &jet, error));
    if (isnan(choice->length)) {
        const double reach = rounded(fw_reach_below(&problem.film, &jet));
        choice->length = problem.grid.length_x = ceil(fmax(jet.lowest, 0) + reach);
        fw_error_append(&choice->reason,
                        "%s below the jet, so that the coating does not feel the end%s",
                        length_of(&problem, reach).chars, has_cells ? "" : "; ");
    }
    if (has_cells)
        return FW_OK;
    if (jet.highest <= 0 || jet.lowest >= choice->length)
        return FW_REFUSE(
            error,
            "%s: it lies outside the domain, which starts at x = 0; make it the length of "
            "strip to follow above the jet, and less than any grid.length_x",
            problem.jet.nozzle ? problem.jet.nozzle->position.origin : "the jet of gas.file");
    need above = {jet.highest / 64, "a 64th of the strip"};
    FW_TRY(follow_formulas(&problem, 1, jet.highest, jet.narrowest, &above, choice, error));
    const double fine = fmin(fw_cell_at_foot(&problem.film, &jet), above.size);
    fw_error_append(&choice->reason, "cells of %s where the run-back meets the jet",
                    length_of(&problem, fine).chars);
    if (problem.scheme.name != FW_HIGH_ORDER) {
        snprintf(choice->spacing, sizeof choice->spacing, "%g", rounded(fine));
        return FW_OK;
    }
    fw_grade_round_jet(&problem.film, &jet, above.size, choice);
    fw_error_append(&choice->reason, ", growing to %s above it for %s",
                    length_of(&problem, above.size).chars, above.purpose);
    return FW_OK;
}

/* Whether there is only a forced wave, which leaves long before its crest could catch its trough,
 * and before any other wave could grow. */
static bool stays_smooth(const fw_problem *problem, double k, double speed) {
    const fw_film *film = &problem->film;
    const double time = problem->grid.length_x / speed,
                 steepening = 2 * k * film->h0 * film->h0 * fabs(problem->inlet.amplitude),
                 growth = cimag(
                     fw_temporal_mode(film, 0.5 * sqrt(film->delta * pow(film->h0, 3) / 3), 0));
    return problem->boundary.x == FW_X_INLET && film->configuration == FW_MOVING &&
           !problem->inlet.signal.text && !problem->inlet_samples.open &&
           problem->inlet.noise == 0 && !problem->initial.formula[0].text &&
           !problem->initial.formula[1].text && !problem->initial.samples.open &&
           !fw_problem_has_gas(problem) && fmax(steepening, growth) * time < 0.4;
}

static fw_status for_waves(const fw_problem *problem, fw_grid_choice *choice, fw_error *error) {
    const fw_film *film = &problem->film;
    const double speed = fmax(fabs(fw_kinematic_speed(film)), 0.1 * film->h0 * film->h0),
                 length = choice->length;
    need cell = {length / 64, "a 64th of the domain"};
    FW_TRY(
        follow_formulas(problem, speed, length, 0, &cell, choice, error)); /* fronts come below */
    const double k = 2 * M_PI * problem->inlet.frequency / speed;
    if (problem->boundary.x == FW_X_INLET) {
        require(&cell, cell_for_wave(k, length) / 2, "the forced wave");
        require(&cell, 0.012 / (k * fabs(problem->inlet.amplitude)),
                "the forced wave's slope at the inlet");
        if (problem->inlet.noise > 0)
            require(&cell, cell_for_wave(2 * M_PI * problem->inlet.noise_frequency / speed, length),
                    "the inlet's noise");
    }
    if (!stays_smooth(problem, k, speed)) {
        const bool damped = fw_model_of(film)->viscous.along * film->eta > 0;
        require(&cell, cbrt(film->h0) / 4, "the fronts of steep waves");
        require(&cell, (damped ? 0.12 : 0.08) / sqrt(film->delta * pow(film->h0, 3) / 3),
                "capillary ripples");
    }
    snprintf(choice->spacing, sizeof choice->spacing, "%g", rounded(cell.size));
    fw_error_append(&choice->reason, "cells of %s, for %s",
                    length_of(problem, rounded(cell.size)).chars, cell.purpose);
    return FW_OK;
}

fw_status fw_choose_grid(const fw_problem *problem, fw_grid_choice *choice, fw_error *error) {
    const bool has_cells = problem->grid.cells_x > 0 || problem->grid.spacing_x.text;
    *choice = (fw_grid_choice){.length = problem->grid.length_x};
    if (problem->jet.present)
        FW_TRY(for_jet(problem, has_cells, choice, error));
    else
        FW_TRY(for_waves(problem, choice, error));
    if (!has_cells && ((problem->gas.samples.open && !problem->jet.start.measured) ||
                       problem->initial.samples.open || problem->inlet_samples.open))
        fw_error_append(&choice->reason, "; finer detail in an input file is not allowed for");
    return FW_OK;
}
