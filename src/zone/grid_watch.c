#include "zone/grid_watch.h"

#include "base/stopwatch.h"
#include "stability/dispersion.h"
#include "zone/error_rule.h"

enum { LOOKS = 16, LEAST_STEPS_APART = 12 };

/* The ranks' sums round differently, and a file should not show that. */
static double rounded(double value) {
    return (float)value;
}

static bool has_faded(const fw_grid_watch *watch, const fw_clock *clock, double size) {
    return fw_range_of_h(clock) < 0.1 * clock->widest_range || size < 0.1 * watch->largest_size;
}

static fw_look take_look(fw_grid_watch *watch, const fw_zone *zone) {
    const fw_clock *clock = &zone->clock;
    const double since = clock->time - watch->time, steps = clock->steps - watch->steps;
    const fw_look seen = fw_look_at(zone, steps > 0 ? since / steps : clock->time / clock->steps);
    watch->damped_x += rounded(since * seen.x.damping);
    watch->damped_z += rounded(since * seen.z.damping);
    watch->time = clock->time;
    watch->steps = clock->steps;
    watch->largest_size = fmax(watch->largest_size, rounded(seen.x.size));
    if (seen.x.size > 0.5 * watch->largest_size && !has_faded(watch, clock, seen.x.size)) {
        const fw_grid_error now = fw_error_from(&seen, watch, &zone->problem);
        watch->while_large =
            (fw_grid_error){rounded(fmax(now.along_x, 0)), rounded(fmax(now.along_z, 0))};
    }
    return seen;
}

/* A pulse may have passed long before the run ends. */
static double next_look(const fw_grid_watch *watch, const fw_problem *problem) {
    const double way =
        problem->boundary.x == FW_X_PERIODIC
            ? INFINITY
            : problem->grid.length_x / fabs(fw_kinematic_speed(&problem->film) + problem->drift);
    return watch->time + fmin(watch->time, fmin(problem->time.end, way) / LOOKS);
}

void fw_watch_grid(fw_zone *zone) {
    fw_grid_watch *watch = &zone->clock.watch;
    if (zone->problem.scheme.name != FW_HIGH_ORDER ||
        zone->clock.steps < watch->steps + fmin(watch->steps, LEAST_STEPS_APART) ||
        zone->clock.time < next_look(watch, &zone->problem))
        return;
    const double start = fw_now();
    take_look(watch, zone);
    zone->seconds[FW_TIME_OUTPUT] += fw_now() - start;
}

/* Then what has faded was only the start. Under a jet that is a front, which it sends up the strip.
 */
static bool is_still_forced(const fw_zone *zone) {
    const fw_problem *problem = &zone->problem;
    const fw_survey survey = fw_survey_of(problem);
    fw_periods forcing;
    fw_error reported_by_the_steps;
    return problem->jet.present || problem->forcing.noise_frequency > 0 ||
           (fw_survey_periods(&survey, zone->clock.time, &forcing, &reported_by_the_steps) ==
                FW_OK &&
            (forcing.irregular || !isnan(forcing.longest_period)));
}

fw_grid_error fw_judge_grid(const fw_zone *zone) {
    if (zone->problem.scheme.name != FW_HIGH_ORDER || zone->last_step == 0)
        return (fw_grid_error){NAN, NAN};
    fw_grid_watch watch = zone->clock.watch;
    const fw_look seen = take_look(&watch, zone);
    fw_grid_error error = fw_error_from(&seen, &watch, &zone->problem);
    const fw_grid_error then = watch.while_large;
    if (has_faded(&watch, &zone->clock, seen.x.size) && !is_still_forced(zone)) {
        const bool was_large = then.along_x + then.along_z > 0;
        error.along_x = was_large ? then.along_x : NAN;
        if (has_faded(&watch, &zone->clock, seen.z.size) && fw_is_3d(&zone->problem.grid))
            error.along_z = was_large ? then.along_z : NAN;
    }
    return (fw_grid_error){rounded(error.along_x), rounded(error.along_z)};
}
