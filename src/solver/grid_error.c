#include "solver/grid_error.h"

#include "base/stopwatch.h"
#include "grid/grading.h"
#include "jet/jet_range.h"
#include "kernel/blend.h"
#include "resolution/grid_choice.h"
#include "solver/roughness.h"
#include "solver/scheme_damping.h"
#include "stability/dispersion.h"

enum { LOOKS = 16, LEAST_STEPS_APART = 12 };

/* What one look shows. */
typedef struct {
    double h, size;                  /* the mean, and the rms of the waves */
    double damping;                  /* the scheme's rate, as far as it changes the size */
    double roughness_x, roughness_z; /* the rms of the fourth difference, over the size */
    double turn;                     /* of the usual wave's phase, from cell to cell */
    double damping_z;                /* by the flux along z */
    double length;
} look;

static double damping_of(const fw_solver *solver, double h, double dx, double ratio, double dt) {
    fw_film film = solver->problem.film;
    film.h0 = h;
    /* A sine's differences shrink by 2 sin(k dx/2) from one order to the next. */
    return ratio > 0 ? fw_scheme_damping(&film, solver->columns.gentle,
                                         2 * asin(fmin(1, sqrt(ratio) / 2)) / dx, dx, dt)
                     : 0;
}

/* On a falling film they are renewed as fast as they are damped. Above a jet they are mostly what
 * the outlet sends back. */
static bool keeps_harmonics(const fw_problem *problem) {
    return problem->film.configuration == FW_MOVING && !problem->jet.present;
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
    for (int k = 0; k < FW_STRETCHES && steepest > 0; k++) { /* each by the strength of its waves */
        const fw_differences in = sums.stretch[k].along_x;
        const double count = sums.stretch[k].cells, weight = in.first / steepest;
        if (weight > 0)
            on_steeper += weight * damping_of(solver, sums.stretch[k].h / count,
                                              sums.stretch[k].dx / count, in.second / in.first, dt);
        weights += weight;
    }
    /* They count for little if nearly all of the variation lies along z. */
    on_steeper *= fmin(1, 10 * along_x.first * along_x.first / (along_x.second * variation));
    seen.damping =
        fabs(damping_of(solver, seen.h, dx / cells, along_x.first / variation, dt)) +
        (keeps_harmonics(&solver->problem) ? 0.2 * fabs(on_steeper) / fmax(weights, 1) : 0);
    seen.roughness_x = sqrt(along_x.fourth / variation);
    seen.roughness_z = sqrt(sums.along_z.fourth / variation);
    /* Its waves are about twice as fast as its mean flow. */
    seen.damping_z = fw_blend_for(solver->columns.gentle).damping * 2 * sums.drift_z / cells /
                     solver->problem.grid.dz * pow(sums.along_z.first / variation, 3) / 60;
    seen.turn = sqrt(along_x.first / variation);
    return seen;
}

/* The sharpest parts of a crest go first, so a little damping takes more than its share. */
static double loss_to_damping(const fw_problem *problem, double damped) {
    return keeps_harmonics(problem)                   ? fmax(0.85 * damped, 0.25 * sqrt(damped))
           : problem->film.configuration == FW_MOVING ? damped
                                                      : 1.5 * damped;
}

/* A rough wave is misshapen as far as it is large, or is held in shape by the gas. */
static double loss_to_roughness(const fw_problem *problem, look seen) {
    const double of_size = problem->film.configuration == FW_MOVING ? 0.04 : 0.25;
    return seen.roughness_x *
           fmax(of_size * pow(seen.size / seen.h, 0.3), fw_problem_has_gas(problem) ? 0.07 : 0);
}

static double loss_at_source(const fw_problem *problem, look seen) {
    if (!problem->jet.present)
        return problem->film.configuration == FW_MOVING && fw_inlet_varies(problem)
                   ? 0.02 * seen.turn * seen.turn
                   : 0;
    const fw_jet_range jet = fw_range_of(&problem->jet.start);
    return 0.0007 * pow(fw_size_at(&problem->grid, jet.lowest + jet.narrowest) /
                            fw_cell_at_foot(&problem->film, &jet),
                        4);
}

/* Waves that go round and round have met all the damping of the run, and others that of their way.
 */
static fw_grid_error estimate(const fw_grid_watch *watch, const fw_solver *solver, look seen) {
    const fw_problem *problem = &solver->problem;
    const bool periodic = problem->boundary.x == FW_X_PERIODIC;
    const double age = fmin(watch->time, seen.length / fabs(problem->film.alpha + seen.h * seen.h)),
                 along_x =
                     loss_to_damping(problem, periodic ? watch->damped_x : age * seen.damping) +
                     loss_to_roughness(problem, seen) + loss_at_source(problem, seen),
                 along_z = (periodic ? watch->damped_z : age * seen.damping_z) +
                           0.045 * pow(seen.roughness_z, 1.5);
    return (fw_grid_error){-expm1(-along_x), fw_is_3d(&problem->grid) ? -expm1(-along_z) : NAN};
}

/* The ranks' sums round differently, and a checkpoint should not show that. */
static double rough(double value) {
    return (float)value;
}

static fw_grid_error take_look(fw_grid_watch *watch, const fw_solver *solver) {
    const fw_clock *clock = &solver->clock;
    const double since = clock->time - watch->time, steps = clock->steps - watch->steps;
    const look seen = look_at(solver, steps > 0 ? since / steps : clock->time / clock->steps);
    watch->damped_x += rough(since * seen.damping);
    watch->damped_z += rough(since * seen.damping_z);
    watch->time = clock->time;
    watch->steps = clock->steps;
    watch->largest_size = fmax(watch->largest_size, rough(seen.size));
    const fw_grid_error none = {NAN, NAN},
                        now = seen.size > 0 ? estimate(watch, solver, seen) : none;
    const bool faded =
        fw_range_of_h(clock) < 0.1 * clock->widest_range || seen.size < 0.1 * watch->largest_size;
    if (seen.size > 0.5 * watch->largest_size && !faded)
        watch->while_large =
            (fw_grid_error){rough(now.along_x), isnan(now.along_z) ? 0 : rough(now.along_z)};
    /* What fades under a jet is the front that the start sends up the strip. */
    if (!faded || solver->problem.jet.present)
        return now;
    const fw_grid_error then = watch->while_large;
    if (then.along_x + then.along_z == 0)
        return none;
    return (fw_grid_error){then.along_x, fw_is_3d(&solver->problem.grid) ? then.along_z : NAN};
}

/* A pulse may have passed long before the run ends. */
static double next_look(const fw_grid_watch *watch, const fw_problem *problem) {
    const double way = problem->boundary.x == FW_X_PERIODIC
                           ? INFINITY
                           : problem->grid.length_x / fabs(fw_kinematic_speed(&problem->film));
    return watch->time + fmin(watch->time, fmin(problem->time.end, way) / LOOKS);
}

void fw_watch_grid(fw_solver *solver) {
    fw_grid_watch *watch = &solver->clock.watch;
    if (solver->problem.scheme.name != FW_HIGH_ORDER ||
        solver->clock.steps < watch->steps + fmin(watch->steps, LEAST_STEPS_APART) ||
        solver->clock.time < next_look(watch, &solver->problem))
        return;
    const double start = fw_now();
    take_look(watch, solver);
    solver->seconds[FW_TIME_OUTPUT] += fw_now() - start;
}

fw_grid_error fw_judge_grid(const fw_solver *solver) {
    fw_grid_watch watch = solver->clock.watch;
    return solver->problem.scheme.name == FW_HIGH_ORDER && solver->clock.steps > 0
               ? take_look(&watch, solver)
               : (fw_grid_error){NAN, NAN};
}
