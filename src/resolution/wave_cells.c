/* The cells along x for a film without a jet. */
#include <stdio.h>

#include "model/model.h"
#include "resolution/need.h"
#include "resolution/outlook.h"
#include "stability/dispersion.h"

/* Noise has little at its very highest wavenumber, and needs the cells of this share of it. */
static const double noise_share = 0.7;

double fw_carrying_speed(const fw_film *film) {
    return fmax(fabs(fw_kinematic_speed(film)), 0.1 * film->h0 * film->h0);
}

/* The share of a wave's way that takes it through the cells. */
static double slip_of(const fw_problem *problem) {
    const fw_film *film = &problem->film;
    const fw_expression *formula = &problem->gas.formula[1];
    const fw_survey survey = fw_survey_of(problem);
    fw_interval shear = {0, 0};
    fw_error reported_by_the_run;
    if (problem->frame != FW_FRAME_STRIP ||
        (formula->text && fw_survey_range(&survey, formula, problem->time.end, &shear,
                                          &reported_by_the_run) != FW_OK))
        return 1;
    return film->h0 * (film->h0 + fmax(shear.high, -shear.low)) / fw_carrying_speed(film);
}

/* With a = k dx, the inlet misjudges a wave by a^2/24. In each radian of its way, the steps shift
 * it by a^4/46, and the flux damps it by a^5/60 at most. This keeps the first to 0.5 % and the
 * second to 1 %. In the strip's frame the near zone refines the inlet's cells itself. */
double fw_cell_for_wave(const fw_problem *problem, double k, double distance) {
    if (problem->scheme.name != FW_HIGH_ORDER)
        return fmin(pow(0.3 / (pow(k, 6) * distance), 0.2), 2 * M_PI / k / 16);
    const double longest = problem->frame == FW_FRAME_STRIP && !problem->jet.present ? 0.5 : 0.32;
    return fmin(longest, pow(0.46 / (k * distance * slip_of(problem)), 0.25)) / k;
}

/* The paper's schemes are of low order, and need finer cells where a wave has harmonics. */
static double refinement_for_harmonics(const fw_problem *problem) {
    return problem->scheme.name == FW_HIGH_ORDER ? 1 : 2;
}

fw_status fw_follow_formulas(const fw_problem *problem, fw_carriage way, fw_need *cell,
                             fw_wavenumbers *found, fw_grid_choice *choice, fw_error *error) {
    const fw_survey survey = fw_survey_of(problem);
    const double early = 4 * way.distance / way.speed, end = fmax(early, problem->time.end);
    fw_detail shape, course;
    FW_TRY(fw_survey_in_space(&survey, FW_USES_X, end, &shape, error));
    FW_TRY(fw_survey_in_time(&survey, early, end, way.front > 0 ? way.speed / way.front : INFINITY,
                             &course, error));
    choice->too_sharp = shape.too_sharp;
    *found =
        (fw_wavenumbers){fmax(shape.wavenumber, noise_share * problem->forcing.noise_wavenumber),
                         course.wavenumber / way.speed};
    fw_require_cell(cell,
                    fw_cell_for_wave(problem, found->of_shapes, way.distance) /
                        refinement_for_harmonics(problem),
                    "the shape of the initial film or the gas");
    fw_require_cell(cell, fw_cell_for_wave(problem, found->of_waves, way.distance),
                    "the waves that the forcing makes");
    if (course.too_sharp && way.front > 0)
        fw_require_cell(cell, fw_cell_for_wave(problem, 1 / way.front, way.distance),
                        "the front that a sudden change makes");
    choice->has_fronts = (course.too_sharp && problem->inlet.signal.uses & FW_USES_T) ||
                         shape.too_sharp || shape.has_breaks;
    return FW_OK;
}

fw_status fw_forcing_wavenumber(const fw_problem *problem, double *k, fw_error *error) {
    const fw_forcing *forcing = &problem->forcing;
    const fw_carriage way = {fw_carrying_speed(&problem->film), problem->grid.length_x};
    fw_need cell = {INFINITY};
    fw_grid_choice unused;
    fw_wavenumbers found;
    FW_TRY(fw_follow_formulas(problem, way, &cell, &found, &unused, error));
    *k = fmax(fmax(found.of_shapes, found.of_waves),
              2 * M_PI * fmax(forcing->wave_frequency, noise_share * forcing->noise_frequency) /
                  way.speed);
    return FW_OK;
}

double fw_rough_cutoff(const fw_film *film) {
    const double faster = 1 + film->shear / film->h0 + film->shear_slope / 2; /* under a gas */
    return sqrt(film->delta * pow(film->h0, 3) / 3) * fmax(fabs(faster), 1);
}

/* A wave of relative size a steepens into a front when 2 k h0^2 a t reaches 1. Until then its
 * harmonics count, and from then on the front and the ripples before it. */
static fw_status for_steepening(const fw_problem *problem, double k, fw_carriage way,
                                bool has_fronts, fw_need *cell, fw_error *error) {
    const fw_film *film = &problem->film;
    const double time = way.distance / way.speed;
    fw_outlook waves;
    FW_TRY(fw_outlook_for(problem, k, time, &waves, error));
    k = fmax(k, waves.fastest_wavenumber);
    const double steepness = has_fronts || problem->inlet_samples.open
                                 ? 1
                                 : 2 * k * film->h0 * film->h0 * waves.size * time,
                 viscous = fw_model_of(film)->viscous.along > 0 ? film->eta : 0;
    /* A front that crosses fewer cells gathers less of their error, unless that error grows, or the
     * front is sharp from the start. */
    const double relief = waves.fastest_wavenumber > 0 || has_fronts
                              ? 1
                              : fmin(fmax(1 / cbrt(slip_of(problem)), 1), 2.9);
    fw_need steep = {0.22 * relief * cbrt(film->h0 / fmin(waves.size, 0.6)),
                     "the fronts of steep waves"};
    fw_require_cell(&steep,
                    fmin(relief, 1.5) * (0.19 + 0.4 * viscous) /
                        fmax(fw_rough_cutoff(film), sqrt(fmax(0, -film->zeta))),
                    film->capillarity ? "capillary ripples" : "shocks");
    const double smooth =
        steepness < 1
            ? fw_cell_for_wave(problem, k * (1 + 0.5 * steepness / pow(1 - steepness, 1.5)),
                               way.distance)
            : 0;
    fw_require_cell(cell, fmax(smooth, steep.size),
                    smooth > steep.size ? "waves that grow or steepen" : steep.purpose);
    return FW_OK;
}

/* The flux and the steps damp a wave by 0.03 a^5 in each radian. This keeps that to a fortieth of
 * the wave's own growth or decay, or to 0.005 % in all. */
static double cell_for_decay_rate(const fw_problem *problem, double k, double distance) {
    const double own = fabs(fw_spatial_decay(&problem->film, problem->forcing.wave_frequency, 0));
    return pow(fmax(own / 40, 5e-5 / distance) / (0.03 * k * slip_of(problem)), 0.2) / k;
}

fw_status fw_choose_for_waves(const fw_problem *problem, fw_grid_choice *choice, fw_error *error) {
    const fw_film *film = &problem->film;
    const bool high_order = problem->scheme.name == FW_HIGH_ORDER,
               has_inlet = problem->boundary.x == FW_X_INLET;
    const double speed = fw_carrying_speed(film),
                 round_and_round = high_order && problem->boundary.x == FW_X_PERIODIC
                                       ? speed * problem->time.end
                                       : 0;
    const fw_carriage way = {speed, round_and_round > 0 ? round_and_round : choice->length};
    const double forced =
                     2 * M_PI *
                     (high_order ? problem->forcing.wave_frequency : problem->inlet.frequency) /
                     speed,
                 noise = 2 * M_PI * problem->forcing.noise_frequency / speed *
                         (high_order ? noise_share : 1);
    fw_need cell = {choice->length / 64, "a 64th of the domain"};
    fw_wavenumbers k;
    FW_TRY(fw_follow_formulas(problem, way, &cell, &k, choice, error));
    if (has_inlet) {
        fw_require_cell(&cell,
                        fw_cell_for_wave(problem, forced, way.distance) /
                            refinement_for_harmonics(problem),
                        "the forced wave");
        fw_require_cell(&cell, fw_cell_for_wave(problem, noise, way.distance), "the inlet's noise");
    }
    if (high_order && forced > 0)
        fw_require_cell(&cell, cell_for_decay_rate(problem, forced, way.distance),
                        "the forced wave's decay rate");
    if (high_order)
        FW_TRY(for_steepening(problem, fmax(fmax(k.of_shapes, k.of_waves), fmax(forced, noise)),
                              way, choice->has_fronts, &cell, error));
    else
        fw_require_for_papers_schemes(problem, forced, way.distance / speed, &cell);
    snprintf(choice->spacing, sizeof choice->spacing, "%g", fw_two_digits(cell.size));
    fw_error_append(&choice->reason, "cells of %s, for %s",
                    fw_say_length(problem, fw_two_digits(cell.size)).chars, cell.purpose);
    return FW_OK;
}
