#include "zone/error_rule.h"

#include "grid/grading.h"
#include "jet/jet_range.h"
#include "kernel/blend.h"
#include "resolution/grid_choice.h"
#include "stability/dispersion.h"
#include "zone/roughness.h"
#include "zone/scheme_damping.h"

static double damping_of(const fw_zone *zone, double h, double dx, double ratio, double dt) {
    fw_film film = zone->problem.film;
    film.h0 = h;
    /* A sine's differences shrink by 2 sin(k dx/2) from one order to the next. */
    return ratio > 0 ? fw_scheme_damping(&film, zone->columns.gentle,
                                         2 * asin(fmin(1, sqrt(ratio) / 2)) / dx, dx, dt)
                     : 0;
}

/* Where waves cross the cells no faster than they steepen, they are renewed as fast as they are
 * damped. Above a jet they are mostly what the outlet sends back. */
static bool keeps_harmonics(const fw_problem *problem) {
    return problem->film.configuration == FW_MOVING && !fw_moves_with_wall(problem) &&
           !problem->jet.present;
}

static fw_stretch_sums sum_of(const fw_roughness *sums) {
    fw_stretch_sums all = {0};
    for (const fw_stretch_sums *in = sums->stretch; in < sums->stretch + FW_STRETCHES; in++) {
        all.cells += in->cells;
        all.h += in->h;
        all.dx += in->dx;
        all.along_x.first += in->along_x.first;
        all.along_x.second += in->along_x.second;
        all.along_x.fourth += in->along_x.fourth;
    }
    return all;
}

/* Of the waves that make up the slopes. Each stretch counts by the strength of its own. */
static double damping_of_harmonics(const fw_zone *zone, const fw_roughness *sums, double dt) {
    double sum = 0, weights = 0;
    for (const fw_stretch_sums *in = sums->stretch; in < sums->stretch + FW_STRETCHES; in++)
        if (in->along_x.first > 0) {
            sum += in->along_x.first * damping_of(zone, in->h / in->cells, in->dx / in->cells,
                                                  in->along_x.second / in->along_x.first, dt);
            weights += in->along_x.first;
        }
    return weights > 0 ? fabs(sum) / weights : 0;
}

static double wavenumber_of(const fw_roughness *sums) {
    double slopes = 0;
    for (const fw_stretch_sums *in = sums->stretch; in < sums->stretch + FW_STRETCHES; in++)
        slopes += in->cells > 0 ? in->along_x.first * pow(in->cells / in->dx, 2) : 0;
    return sqrt(slopes / sums->of_waves);
}

static fw_axis_look look_along_x(const fw_zone *zone, const fw_roughness *sums, double size,
                                 double dt) {
    const fw_stretch_sums all = sum_of(sums);
    const fw_differences in = all.along_x;
    /* The harmonics count for little if nearly all of the variation lies along z. */
    const double harmonics =
        keeps_harmonics(&zone->problem)
            ? 0.2 * fmin(1, 10 * in.first * in.first / (in.second * sums->of_waves))
            : 0;
    return (fw_axis_look){size,
                          fabs(damping_of(zone, all.h / all.cells, all.dx / all.cells,
                                          in.first / sums->of_waves, dt)) +
                              harmonics * damping_of_harmonics(zone, sums, dt),
                          sqrt(in.fourth / sums->of_waves)};
}

/* Its waves are about twice as fast as its mean flow. */
static fw_axis_look look_along_z(const fw_zone *zone, const fw_roughness *sums, double size) {
    const double speed = 2 * sums->drift_z / sum_of(sums).cells;
    return (fw_axis_look){size,
                          fw_blend_for(zone->columns.gentle).damping * speed /
                              zone->problem.grid.dz * pow(sums->along_z.first / sums->of_shape, 3) /
                              60,
                          sqrt(sums->along_z.fourth / sums->of_shape)};
}

fw_look fw_look_at(const fw_zone *zone, double dt) {
    const fw_problem *problem = &zone->problem;
    fw_roughness sums;
    fw_look seen = {.length = fw_measure_roughness(zone, &sums)};
    const fw_stretch_sums all = sum_of(&sums);
    seen.h = all.h / all.cells;
    seen.wavenumber = wavenumber_of(&sums);
    seen.turn = sqrt(all.along_x.first / sums.of_waves);
    /* From what the sums are of, to h. */
    const double per_rate =
                     fw_is_driven(problem)
                         ? 1 / fmax(fabs(problem->film.alpha + problem->drift + seen.h * seen.h),
                                    seen.h * seen.h)
                         : 1,
                 per_change =
                     fw_holds_jet(problem) ? all.dx / all.cells / (zone->last_step * seen.turn) : 1,
                 waves = per_rate * per_change * sqrt(sums.of_waves / all.cells),
                 shape = per_rate * sqrt(sums.of_shape / all.cells),
                 flat = (problem->jet.present ? 1e-4 : 1e-10) * seen.h;
    if (waves > flat && waves > 1e-5 * shape)
        seen.x = look_along_x(zone, &sums, waves, dt);
    else
        seen.turn = 0;
    if (shape > flat)
        seen.z = look_along_z(zone, &sums, shape);
    return seen;
}

/* The sharpest parts of a crest go first, so a little damping takes more than its share. A sine
 * from the inlet has few such parts. */
static double loss_to_damping(const fw_problem *problem, double damped) {
    const double of_sharp_parts = problem->forcing.wave_frequency > 0 ? 0.16 : 0.25;
    return keeps_harmonics(problem) ? fmax(0.85 * damped, of_sharp_parts * sqrt(damped))
           : problem->jet.present   ? damped
                                    : 1.5 * damped;
}

/* A rough wave is misshapen as far as it is large, or is held in shape by the gas. */
static double loss_to_roughness(const fw_problem *problem, const fw_look *seen) {
    /* On cells that move with the wall, a sine keeps its shape however rough it is. */
    if (fw_moves_with_wall(problem))
        return 0.085 * fmax(0, seen->x.roughness - pow(seen->turn, 4));
    const double of_size = problem->film.configuration == FW_MOVING ? 0.04
                           : fw_is_driven(problem)                  ? 0.2
                                                                    : 0.25,
                 of_gas = !fw_problem_has_gas(problem) ? 0
                          : fw_is_driven(problem)      ? 0.035
                                                       : 0.07;
    return seen->x.roughness * fmax(of_size * pow(seen->x.size / seen->h, 0.3), of_gas);
}

/* A flow rate that swings on a film of fixed thickness makes a capillary layer at the inlet. Cells
 * that are too long for it make too large a wave, which matters until the waves saturate. */
static double loss_at_inlet(const fw_problem *problem, const fw_look *seen) {
    const bool rises = problem->film.configuration == FW_MOVING;
    const double dx = fw_cell_size(&problem->grid, rises ? problem->grid.cells_x - 1 : 0),
                 turn = seen->turn > 0 ? seen->wavenumber * dx : 0;
    if (rises)
        return 0.02 * turn * turn;
    const double per_cell = fw_cutoff_wavenumber(&problem->film) * dx,
                 of_layer = problem->inlet.perturb == FW_PERTURB_RATE && per_cell > 0
                                ? 0.08 * fmin(per_cell, 1 + problem->film.delta / 25)
                                : 0;
    return fmax(0.02, of_layer) * turn * turn / (1 + pow(seen->x.size / (0.06 * seen->h), 4));
}

/* The gas holds a shape whatever the cells make of it, and the inlet keeps renewing one. */
static double loss_across(const fw_problem *problem, const fw_look *seen) {
    const double factor = fw_problem_has_gas(problem) ? 0.045
                          : fw_inlet_varies(problem)  ? 0.02
                                                      : 0.039;
    return factor * pow(seen->z.roughness, 1.5);
}

/* Where waves are made, or are interpolated from cells that move. */
static double loss_at_source(const fw_problem *problem, const fw_look *seen) {
    if (fw_moves_with_wall(problem))
        return 0.002 * pow(seen->turn, 6);
    if (!problem->jet.present)
        return fw_inlet_varies(problem) ? loss_at_inlet(problem, seen) : 0;
    const fw_jet_range jet = fw_range_of(&problem->jet.start);
    return 0.0007 * pow(fw_size_at(&problem->grid, jet.lowest + jet.narrowest) /
                            fw_cell_at_foot(&problem->film, &jet),
                        4);
}

/* Waves that go round and round have met all the damping of the run, and others that of their way.
 */
fw_grid_error fw_error_from(const fw_look *seen, const fw_grid_watch *watch,
                            const fw_problem *problem) {
    if (seen->z.size == 0)
        return (fw_grid_error){NAN, NAN};
    const bool periodic = problem->boundary.x == FW_X_PERIODIC;
    const double age = fmin(watch->time, seen->length / fabs(problem->film.alpha + problem->drift +
                                                             seen->h * seen->h)),
                 along_x =
                     loss_to_damping(problem, periodic ? watch->damped_x : age * seen->x.damping) +
                     loss_to_roughness(problem, seen) + loss_at_source(problem, seen),
                 along_z = (periodic ? watch->damped_z : age * seen->z.damping) +
                           loss_across(problem, seen);
    return (fw_grid_error){-expm1(-along_x), fw_is_3d(&problem->grid) ? -expm1(-along_z) : NAN};
}
