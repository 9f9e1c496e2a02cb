/* A zone: it advances one problem in time, on one grid and with one step. It knows nothing of cases
 * or files. Calls are collective unless they say otherwise. */
#ifndef FW_ZONE_ZONE_H
#define FW_ZONE_ZONE_H

#include "decomposition/domain.h"
#include "filmwave/run.h"
#include "gas/gas.h"
#include "zone/clock.h"
#include "zone/schedule.h"
#include "zone/step_plan.h"

/* What the caller has done to the gas since the last step. */
typedef struct {
    bool is_due, has_shear;
    fw_fields shear; /* along x and z, as that step left it */
} fw_gas_jump;

struct fw_zone {
    fw_problem problem;
    const fw_kernel *kernel;
    fw_domain domain;
    fw_boundary boundary;
    fw_columns columns;
    fw_gas gas;
    fw_callers_gas callers;
    fw_gas_jump jump;
    fw_fields trial_h; /* only for a gas that feels the film */
    fw_step_planner planner;
    fw_stage_times stage_times;

    fw_clock clock;
    fw_fields state;  /* between steps, with its ghost cells filled */
    double last_step; /* its length; memory.work holds the film from before it */
    fw_statistics statistics;

    const fw_schedule *schedule;
    fw_step_memory memory;

    double seconds[FW_TIMERS];
    fw_requests requested;
    fw_status pending_status; /* of this rank, during a step */
    fw_error pending_error;
};

/* zone.c */

/* A zone with no film yet. Free it with fw_zone_free, also after a failure. */
fw_status fw_zone_open(MPI_Comm comm, const fw_problem *problem, fw_layout layout, fw_zone **opened,
                       fw_error *error);

/* Gives it the problem's initial film. */
fw_status fw_zone_start(fw_zone *zone, fw_error *error);
void fw_zone_free(fw_zone *zone);

/* How far its cells have drifted from their places at time t. Not collective. */
static inline double fw_zone_drifted(const fw_zone *zone, double t) {
    return zone->problem.drift * (t - zone->clock.shifted * zone->problem.grid.dx);
}

/* callers_gas.c: a gas that the caller may change between calls. Each of `values` is NULL, or has
 * the patch's rows without gaps. */
fw_status fw_zone_set_gas(fw_zone *zone, fw_gas_function *function, void *context, fw_error *error);
fw_status fw_zone_hold_gas(fw_zone *zone, const double *const values[FW_GAS_FIELDS],
                           fw_error *error);

/* Makes room for jump.shear, if the model needs it. */
fw_status fw_zone_expect_jump(fw_zone *zone, fw_error *error);

/* These come before and after the steps of one call. The second is not collective. */
fw_status fw_zone_meet_callers_gas(fw_zone *zone, fw_error *error);
void fw_zone_leave_callers_gas(fw_zone *zone);

/* step.c */

/* One step, shortened so as not to pass `until`. If it fails, the state stays as it was. */
fw_status fw_zone_step(fw_zone *zone, double until, fw_error *error);

/* Fills the ghost cells of a state that did not come from a step. */
fw_status fw_zone_fill_ghosts(fw_zone *zone, fw_error *error);

/* Works out the present gas, to see that every rank can. */
fw_status fw_zone_check_gas(fw_zone *zone, fw_error *error);

/* Finds the extremes of such a state, for cells of the sizes that `columns` gives. */
fw_status fw_zone_find_extremes(fw_zone *zone, const fw_columns *columns,
                                double extremes[FW_EXTREMES], fw_error *error);

/* Sets the clock's extremes that way. */
fw_status fw_zone_measure(fw_zone *zone, fw_error *error);

/* Raises them to those of the patch's columns from `first` on, which have been overwritten. */
fw_status fw_zone_measure_from(fw_zone *zone, int first, fw_error *error);

/* Leaves in memory.work the state plus its rate of change. */
fw_status fw_zone_tendency(fw_zone *zone, fw_error *error);

/* between_steps.c: h at a time t of the last step, in a cell of the patch or in one of the two
 * nearest ghost cells. Not collective. */
double fw_thickness_within_step(const fw_zone *zone, int i, int j, double t);

/* The mass balance's -h_t, in such a cell. */
double fw_outflow(const fw_zone *zone, const fw_fields *film, int i, int j);

/* initial.c: the film at t = 0 on this rank. Not collective. */
fw_status fw_initial_state(const fw_problem *problem, const fw_patch *patch, const fw_fields *state,
                           fw_error *error);

/* inlet_samples.c: gives the inlet its recorded signal. Not collective. */
fw_status fw_load_inlet_samples(fw_inlet *inlet, const fw_problem *problem, fw_error *error);

/* statistics.c: not collective. */
fw_status fw_statistics_allocate(fw_zone *zone, fw_error *error);

/* Counts the present state as a sample, for the step's first stage to take. NULL if none is due. */
const fw_statistics *fw_statistics_begin_step(fw_zone *zone, double dt);

/* Adds the samples that wait. It comes before any reading of the planes. */
void fw_statistics_catch_up(fw_zone *zone);

/* Statistics that lack their last sample, the present film. */
typedef struct {
    const fw_fields *planes;
    fw_fields film;
    double sampled_time, owed_weight;
    int nx;
} fw_open_statistics;

fw_open_statistics fw_statistics_of(const fw_zone *zone);

/* For fw_rows, with those as context: minimum, maximum, mean or deviation. */
const double *fw_statistics_row(const void *context, int which, int j, double *buffer);

/* breakdown.c: says where `film` stopped being one, or where it is that makes the step collapse. */
fw_status fw_report_breakdown(const fw_zone *zone, const fw_fields *film, double time,
                              fw_error *error);
fw_status fw_report_collapse(const fw_zone *zone, double step, fw_error *error);

/* low_order.c: the film's variation, and the part of it where the scheme is of first order. */
typedef struct {
    double all, low_order;
} fw_variation;

fw_variation fw_variation_of(const fw_zone *zone);

/* Whether a result owes much to the scheme's own diffusion. A limiter takes a few per cent of any
 * smooth wave, but the high-order scheme gives way only at a front that the grid cannot hold. */
static inline bool fw_share_is_notable(const fw_scheme *scheme, double share) {
    return share > (scheme->name == FW_HIGH_ORDER ? 0.01 : 0.1);
}

#endif
