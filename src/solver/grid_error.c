#include "solver/grid_error.h"

#include "grid/grading.h"
#include "jet/jet_range.h"
#include "resolution/grid_choice.h"
#include "solver/roughness.h"
#include "solver/scheme_damping.h"
#include "stability/dispersion.h"

enum { LOOKS = 16, LEAST_STEPS_APART = 64 };

/* What one look shows. */
typedef struct {
    double h, size;                  /* the mean, and the rms of the waves */
    double damping;                  /* the scheme's rate, as far as it changes the size */
    double roughness_x, roughness_z; /* the rms of the fourth difference, over the size */
    double turn;                     /* of the usual wave's phase, from cell to cell */
    double length;
} look;

static double damping_of(const fw_solver *solver, double h, double dx, double ratio, double dt) {
    fw_film film = solver->problem.film;
    film.h0 = h;
    /* A sine's differences shrink by 2 sin(k dx/2) from one order to the next. */
    return ratio > 0 ? fw_scheme_damping(&film, 2 * asin(fmin(1, sqrt(ratio) / 2)) / dx, dx, dt)
                     : 0;
}

static look look_at(const fw_solver *solver, double dt) {
    fw_roughness sums;
    look seen = {.length = fw_measure_roughness(solver, &sums)};
    double cells = 0, dx = 0, steepest = 0, weights = 0, on_steeper = 0;
    fw_differences along_x = {0};
    for (int k = 0; k < FW_STRETCHES; k++) {
        cells += sums.stretch[k].cells;
        seen.h += sums.stretch[k].h;
        dx += sums.stretch[k].dx;
        along_x.first += sums.stretch[k].along_x.first;
        along_x.second += sums.stretch[k].along_x.second;
        along_x.fourth += sums.stretch[k].along_x.fourth;
        steepest = fmax(steepest, sums.stretch[k].along_x.first);
    }
    const double variation = sums.squares - sums.sum * sums.sum / cells;
    seen.h /= cells;
    seen.size = sqrt(variation / cells);
    if (!(seen.size > (solver->problem.jet.present ? 1e-4 : 1e-10) * seen.h))
        return (look){0};
    for (int k = 0; k < FW_STRETCHES && steepest > 0;
         k++) { /* where there are no waves, there is only rounding */
        const fw_differences in = sums.stretch[k].along_x;
        const double count = sums.stretch[k].cells, weight = fmin(1, 1e3 * in.first / steepest);
        if (weight > 0)
            on_steeper += weight * damping_of(solver, sums.stretch[k].h / count,
                                              sums.stretch[k].dx / count, in.second / in.first, dt);
        weights += weight;
    }
    /* They count for little if nearly all of the variation lies along z. */
    on_steeper *= fmin(1, 10 * along_x.first * along_x.first / (along_x.second * variation));
    /* On a falling film the steeper waves are renewed as fast as they are damped. */
    seen.damping =
        0.8 * fabs(damping_of(solver, seen.h, dx / cells, along_x.first / variation, dt)) +
        (solver->problem.film.configuration == FW_MOVING
             ? 0.15 * fabs(on_steeper) / fmax(weights, 1)
             : 0);
    seen.roughness_x = sqrt(along_x.fourth / variation);
    seen.roughness_z = sqrt(sums.along_z.fourth / variation);
    seen.turn = sqrt(along_x.first / variation);
    return seen;
}

/* Waves that go round and round have met all the damping of the run, and others that of their way.
 */
static fw_grid_error estimate(const fw_grid_watch *watch, const fw_solver *solver, look seen) {
    const fw_problem *problem = &solver->problem;
    const bool periodic = problem->boundary.x == FW_X_PERIODIC,
               rises = problem->film.configuration == FW_MOVING;
    const double age = fmin(watch->time,
                            periodic ? INFINITY
                                     : seen.length / fabs(problem->film.alpha + seen.h * seen.h)),
                 damping = periodic ? watch->damped / watch->looked_for : seen.damping;
    double along_x = age * damping + (rises && periodic ? 0.07 : 0.16) * seen.roughness_x;
    if (rises && problem->boundary.x == FW_X_INLET)
        along_x += 0.1 * seen.turn * seen.turn;
    if (problem->jet.present) {
        const fw_jet_range jet = fw_range_of(&problem->jet.start);
        along_x += 0.0007 * pow(fw_size_at(&problem->grid, jet.lowest + jet.narrowest) /
                                    fw_cell_at_foot(&problem->film, &jet),
                                4);
    }
    return (fw_grid_error){-expm1(-along_x), fw_is_3d(&problem->grid)
                                                 ? -expm1(-0.045 * pow(seen.roughness_z, 1.5))
                                                 : NAN};
}

static void take_look(fw_grid_watch *watch, const fw_solver *solver) {
    const double since = solver->clock.time - watch->time;
    const look seen = look_at(solver, since / (solver->clock.steps - watch->steps));
    watch->damped += since * seen.damping;
    watch->looked_for += since;
    watch->time = solver->clock.time;
    watch->steps = solver->clock.steps;
    watch->last = seen.size > 0 ? estimate(watch, solver, seen) : (fw_grid_error){NAN, NAN};
    watch->largest_size = fmax(watch->largest_size, seen.size);
    if (seen.size > 0.5 * watch->largest_size)
        watch->while_large = watch->last;
    /* What fades under a jet is the front that the start sends up the strip. */
    watch->has_faded = seen.size < 0.1 * watch->largest_size && !solver->problem.jet.present;
}

void fw_watch_grid(fw_grid_watch *watch, const fw_solver *solver) {
    if (solver->problem.scheme.name == FW_HIGH_ORDER &&
        solver->clock.steps >= watch->steps + LEAST_STEPS_APART &&
        solver->clock.time >= watch->time + solver->problem.time.end / LOOKS)
        take_look(watch, solver);
}

fw_grid_error fw_judge_grid(fw_grid_watch *watch, const fw_solver *solver) {
    if (solver->problem.scheme.name == FW_HIGH_ORDER && solver->clock.steps > watch->steps)
        take_look(watch, solver);
    return watch->has_faded ? watch->while_large : watch->last;
}
