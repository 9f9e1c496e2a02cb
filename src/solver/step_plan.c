#include "solver/step_plan.h"

#include <math.h>

#include "maths/instants.h"

double fw_stable_step(const fw_problem *problem, const double extremes[FW_EXTREMES]) {
    const double x = 1 / problem->grid.dx, z = fw_is_3d(&problem->grid) ? 1 / problem->grid.dz : 0;
    double rate = extremes[FW_RATE];
    if (problem->scheme.name != FW_HIGH_ORDER && problem->scheme.low_flux == FW_LOW_PUBLISHED)
        rate = fmax(rate, sqrt(x * x + x * z)); /* that flux diffuses in proportion to dt */
    /* Rounded up to seven bits, so that a step is mostly like the last: see schedules/overlapped.c.
     */
    int exponent;
    const double digits = ceil(128 * frexp(rate, &exponent));
    return 1 / ldexp(digits / 128, exponent);
}

double fw_wanted_step(const fw_problem *problem, const double extremes[FW_EXTREMES]) {
    if (!isnan(problem->time.step))
        return problem->time.step;
    const double stable = problem->time.cfl * fw_stable_step(problem, extremes);
    return problem->time.max_step < stable ? problem->time.max_step : stable;
}

fw_status fw_planner_open(fw_step_planner *planner, const fw_problem *problem,
                          const fw_inlet *inlet, const fw_sampled_gas *gas, fw_error *error) {
    const fw_survey survey = fw_survey_of(problem);
    *planner = (fw_step_planner){.problem = problem, .inlet = inlet, .gas = gas};
    return fw_survey_scans(&survey, &planner->scans, error);
}

void fw_planner_close(fw_step_planner *planner) {
    fw_scans_close(&planner->scans);
}

static void note_unresolved(fw_step_planner *planner, const char *origin, double needed) {
    if (!planner->unresolved) {
        planner->unresolved = origin;
        planner->needed_step = needed;
    }
}

/* Six steps a period still give the impulse to a fraction of 1 %. */
static double resolving(fw_step_planner *planner, const char *origin, double dt, double longest) {
    if (isnan(planner->problem->time.step))
        return dt < longest ? dt : longest;
    if (dt > 4 * longest)
        note_unresolved(planner, origin, longest);
    return dt;
}

/* The paper's schemes take the forcing at the start of a step for all of it. */
static void note_first_order(fw_step_planner *planner, const char *origin, double t, double dt,
                             double landing) {
    if (planner->problem->scheme.name != FW_HIGH_ORDER && landing < t + dt * (1 - 1e-6))
        note_unresolved(planner, origin, NAN);
}

fw_step_plan fw_plan_step(fw_step_planner *planner, double t, double wanted, double until) {
    const fw_forcing *forcing = &planner->problem->forcing;
    const bool fixed = !isnan(planner->problem->time.step);
    double dt = resolving(
               planner, "the [inlet]", wanted,
               1 / (FW_STEPS_PER_PERIOD * fmax(forcing->wave_frequency, forcing->noise_frequency))),
           landing = INFINITY;
    for (fw_scan *scan = planner->scans.of; scan < planner->scans.of + planner->scans.count; scan++)
        dt = resolving(planner, scan->expression->origin, dt, fw_scan_step(scan, t, dt));
    if (planner->inlet->recorded.line.count > 0) {
        landing = fw_timeline_landing(&planner->inlet->recorded.line, t);
        note_first_order(planner, planner->inlet->recorded.origin.chars, t, dt, landing);
    }
    for (int field = 0; field < FW_GAS_FIELDS; field++)
        if (planner->gas->present[field]) {
            landing =
                fmin(landing, fw_timeline_landing(&planner->gas->samples->field[field].times, t));
            note_first_order(planner, planner->gas->samples->origin.chars, t, dt, landing);
        }
    for (fw_scan *scan = planner->scans.of; scan < planner->scans.of + planner->scans.count;
         scan++) {
        const double own = fw_scan_landing(scan, t, dt);
        note_first_order(planner, scan->expression->origin, t, dt, own);
        landing = fmin(landing, own);
    }
    until = fw_reached(landing, until) ? until : landing;
    const double left = until - t;
    if (left <= dt * (1 + 1e-6))
        return (fw_step_plan){left, until};
    dt = !fixed && left < 2 * dt ? left / 2 : dt; /* two even steps beat a tiny one */
    return (fw_step_plan){dt, t + dt};
}
