/* How long a step may be: short enough to be stable, and to lose none of the forcing's impulse.
 * The answers are the same on every rank, and nothing here is collective. */
#ifndef FW_ZONE_STEP_PLAN_H
#define FW_ZONE_STEP_PLAN_H

#include "gas/sampled.h"
#include "zone/clock.h"
#include "zone/lag_limit.h"

/* The step at a CFL number of 1, and the one that the problem's rules make of it. */
double fw_stable_step(const fw_problem *problem, const double extremes[FW_EXTREMES]);
double fw_wanted_step(const fw_problem *problem, const double extremes[FW_EXTREMES]);

/* The longest step that need not slow friction anywhere. */
double fw_unslowed_step(const fw_problem *problem, const double extremes[FW_EXTREMES]);

typedef struct {
    const fw_problem *problem;
    const fw_inlet *inlet;
    const fw_sampled_gas *gas;
    fw_scans scans;
    fw_lag_limit lag;
    /* The first forcing that the steps could not resolve, and the step that it needed. */
    const char *unresolved;
    double needed_step;
    double outrun_step; /* the shortest stable step that a fixed one has exceeded; else infinite */
} fw_step_planner;

/* The steps also land on the times of the inlet's and the gas's samples. */
fw_status fw_planner_open(fw_step_planner *planner, const fw_problem *problem,
                          const fw_inlet *inlet, const fw_sampled_gas *gas, fw_error *error);
void fw_planner_close(fw_step_planner *planner);

typedef struct {
    double dt, end;
    double calm_since; /* for the clock, once the step is taken */
} fw_step_plan;

/* The next step: at most `wanted`, and not past `until`. From call to call, time must not fall. */
fw_step_plan fw_plan_step(fw_step_planner *planner, const fw_clock *clock, double wanted,
                          double until);

#endif
