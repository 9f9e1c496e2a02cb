#include "solver/grid_watch.h"

#include "base/stopwatch.h"
#include "solver/error_rule.h"
#include "stability/dispersion.h"

enum { LOOKS = 16, LEAST_STEPS_APART = 12 };

/* The ranks' sums round differently, and a file should not show that. */
static double rounded(double value) {
    return (float)value;
}

static bool has_faded(const fw_grid_watch *watch, const fw_clock *clock, double size) {
    return fw_range_of_h(clock) < 0.1 * clock->widest_range || size < 0.1 * watch->largest_size;
}

static fw_look take_look(fw_grid_watch *watch, const fw_solver *solver) {
    const fw_clock *clock = &solver->clock;
    const double since = clock->time - watch->time, steps = clock->steps - watch->steps;
    const fw_look seen = fw_look_at(solver, steps > 0 ? since / steps : clock->time / clock->steps);
    watch->damped_x += rounded(since * seen.x.damping);
    watch->damped_z += rounded(since * seen.z.damping);
    watch->time = clock->time;
    watch->steps = clock->steps;
    watch->largest_size = fmax(watch->largest_size, rounded(seen.x.size));
    if (seen.x.size > 0.5 * watch->largest_size && !has_faded(watch, clock, seen.x.size)) {
        const fw_grid_error now = fw_error_from(&seen, watch, &solver->problem);
        watch->while_large =
            (fw_grid_error){rounded(fmax(now.along_x, 0)), rounded(fmax(now.along_z, 0))};
    }
    return seen;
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

/* Then what has faded was only the start. Under a jet that is a front, which it sends up the strip.
 */
static bool is_still_forced(const fw_solver *solver) {
    const fw_problem *problem = &solver->problem;
    const fw_survey survey = fw_survey_of(problem);
    fw_periods forcing;
    fw_error reported_by_the_steps;
    return problem->jet.present || problem->forcing.noise_frequency > 0 ||
           (fw_survey_periods(&survey, solver->clock.time, &forcing, &reported_by_the_steps) ==
                FW_OK &&
            (forcing.irregular || !isnan(forcing.longest_period)));
}

fw_grid_error fw_judge_grid(const fw_solver *solver) {
    if (solver->problem.scheme.name != FW_HIGH_ORDER || solver->last_step == 0)
        return (fw_grid_error){NAN, NAN};
    fw_grid_watch watch = solver->clock.watch;
    const fw_look seen = take_look(&watch, solver);
    fw_grid_error error = fw_error_from(&seen, &watch, &solver->problem);
    const fw_grid_error then = watch.while_large;
    if (has_faded(&watch, &solver->clock, seen.x.size) && !is_still_forced(solver)) {
        const bool was_large = then.along_x + then.along_z > 0;
        error.along_x = was_large ? then.along_x : NAN;
        if (has_faded(&watch, &solver->clock, seen.z.size) && fw_is_3d(&solver->problem.grid))
            error.along_z = was_large ? then.along_z : NAN;
    }
    return (fw_grid_error){rounded(error.along_x), rounded(error.along_z)};
}
