#include "zone/step_plan.h"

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
    if (!isnan(problem->time.step)) {
        /* Release 2's scheme allowed a viscous film a slightly longer step, and its cases must run.
         */
        const double excess = problem->time.step / fw_stable_step(problem, extremes);
        return problem->scheme.name == FW_HIGH_ORDER && excess > 1 && excess < 1.1
                   ? problem->time.step / 2
                   : problem->time.step;
    }
    const double cfl = problem->scheme.name == FW_HIGH_ORDER ? fmin(problem->time.cfl, 1)
                                                             : problem->time.cfl,
                 stable = cfl * fw_stable_step(problem, extremes);
    return problem->time.max_step < stable ? problem->time.max_step : stable;
}

fw_status fw_planner_open(fw_step_planner *planner, const fw_problem *problem,
                          const fw_inlet *inlet, const fw_sampled_gas *gas, fw_error *error) {
    const fw_survey survey = fw_survey_of(problem);
    *planner =
        (fw_step_planner){.problem = problem, .inlet = inlet, .gas = gas, .outrun_step = INFINITY};
    FW_TRY(fw_lag_limit_open(&planner->lag, problem, error));
    const unsigned acts = FW_IN_GAS | FW_IN_JET | (!fw_moves_with_wall(problem) ? FW_AT_INLET : 0);
    return fw_survey_scans(&survey, acts, &planner->scans, error);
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

double fw_unslowed_step(const fw_problem *problem, const double extremes[FW_EXTREMES]) {
    const double thinnest = extremes[FW_MINUS_THINNEST];
    return FW_SLOWED_FRICTION * thinnest * thinnest / fw_friction(&problem->film);
}

enum { FEWER_STEPS_PER_PERIOD = 16 };

/* A step that is being planned. */
typedef struct {
    double t, dt;
    double landing, gas_landing; /* times that it must not pass */
    double gas_step;             /* that the gas's smooth parts ask for */
} draft;

static void resolve_forcing(fw_step_planner *planner, draft *d) {
    const fw_forcing *forcing = &planner->problem->forcing;
    /* Four stages need fewer steps for the inlet's wave, unless statistics are to catch its crests.
     */
    const fw_problem *problem = planner->problem;
    const int steps =
        problem->scheme.name == FW_HIGH_ORDER && !fw_reached(d->t, problem->statistics_from)
            ? FEWER_STEPS_PER_PERIOD
            : problem->time.sampled_steps;
    if (problem->boundary.x == FW_X_INLET)
        d->dt = resolving(planner, "the [inlet]", d->dt,
                          1 / fmax(steps * forcing->wave_frequency,
                                   fmin(steps, FW_STEPS_PER_PERIOD) * forcing->noise_frequency));
    for (int k = 0; k < planner->scans.count; k++) {
        fw_scan *scan = &planner->scans.of[k];
        /* Only the faint tail of a jet reaches a far zone. */
        const double laxity =
                         fw_moves_with_wall(problem) && planner->scans.acts[k] == FW_IN_JET ? 6 : 1,
                     longest = laxity * fw_scan_step(scan, d->t, d->dt);
        if (planner->scans.acts[k] != FW_AT_INLET && longest < d->dt)
            d->gas_step = longest;
        d->dt = resolving(planner, scan->expression->origin, d->dt, longest);
    }
}

static void land_by(fw_step_planner *planner, draft *d, const char *origin, bool in_gas,
                    double landing) {
    /* The paper's schemes take the forcing at the start of a step for all of it. */
    if (planner->problem->scheme.name != FW_HIGH_ORDER && landing < d->t + d->dt * (1 - 1e-6))
        note_unresolved(planner, origin, NAN);
    d->landing = fmin(d->landing, landing);
    d->gas_landing = in_gas ? fmin(d->gas_landing, landing) : d->gas_landing;
}

static void find_landings(fw_step_planner *planner, draft *d) {
    const fw_recorded_signal *recorded = &planner->inlet->recorded;
    const fw_samples *gas = planner->gas->samples;
    if (recorded->line.count > 0)
        land_by(planner, d, recorded->origin.chars, false,
                fw_timeline_landing(&recorded->line, d->t));
    for (int field = 0; field < FW_GAS_FIELDS; field++)
        if (planner->gas->present[field])
            land_by(planner, d, gas->origin.chars, true,
                    fw_timeline_landing(&gas->field[field].times, d->t));
    for (int k = 0; k < planner->scans.count; k++) {
        fw_scan *scan = &planner->scans.of[k];
        land_by(planner, d, scan->expression->origin, planner->scans.acts[k] != FW_AT_INLET,
                fw_scan_landing(scan, d->t, d->dt));
    }
}

/* Slowed friction takes about a step to restore the balance, however short the true time is. So
 * after an upset the first steps are unslowed, and the rest grow as the imbalance dies away. */
enum { UNSLOWED_STEPS = 14 };

static double step_at_age(double age, double unslowed) {
    const double ratio = age / (UNSLOWED_STEPS * unslowed);
    return fmax(unslowed, fmin(unslowed * ratio * ratio, 2 * age));
}

static double age_for_step(double step, double unslowed) {
    return fmax(UNSLOWED_STEPS * sqrt(step * unslowed), step / 2);
}

fw_step_plan fw_plan_step(fw_step_planner *planner, const fw_clock *clock, double wanted,
                          double until) {
    const bool fixed = !isnan(planner->problem->time.step);
    const double t = clock->time, unslowed = fw_unslowed_step(planner->problem, clock->extremes);
    draft d = {t, wanted, .landing = INFINITY, .gas_landing = INFINITY, .gas_step = INFINITY};
    if (!fixed && wanted > unslowed)
        d.dt = fmin(d.dt, fw_lag_limit_at(&planner->lag, &planner->problem->film, t));
    resolve_forcing(planner, &d);
    if (planner->problem->scheme.name == FW_HIGH_ORDER)
        d.dt = fmin(d.dt, step_at_age(t - clock->calm_since, unslowed));
    find_landings(planner, &d);
    until = fw_reached(d.landing, until) ? until : d.landing;
    fw_step_plan plan = {until - t, until, clock->calm_since};
    if (plan.dt > d.dt * (1 + 1e-6)) {
        plan.dt =
            !fixed && plan.dt < 2 * d.dt ? plan.dt / 2 : d.dt; /* two even steps beat a tiny one */
        plan.end = t + plan.dt;
    }
    if (fixed && plan.dt > fw_stable_step(planner->problem, clock->extremes))
        planner->outrun_step =
            fmin(planner->outrun_step, fw_stable_step(planner->problem, clock->extremes));
    if (!fixed)
        plan.calm_since = fmax(plan.calm_since, t - age_for_step(d.gas_step, unslowed));
    if (isfinite(d.gas_landing) && fw_reached(plan.end, d.gas_landing))
        plan.calm_since = plan.end;
    return plan;
}
