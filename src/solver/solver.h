/* The solver: it advances one problem in time, on the ranks of a communicator. It knows nothing of
 * cases or files. Calls are collective unless they say otherwise. */
#ifndef FW_SOLVER_SOLVER_H
#define FW_SOLVER_SOLVER_H

#include "decomposition/domain.h"
#include "filmwave/run.h"
#include "gas/gas.h"
#include "solver/clock.h"
#include "solver/schedule.h"
#include "solver/step_plan.h"

struct fw_solver {
    fw_problem problem;
    const fw_case *made_from; /* opaque here; kept for the public calls that get only a solver */
    const fw_kernel *kernel;
    fw_domain domain;
    fw_boundary boundary;
    fw_columns columns;
    fw_gas gas;
    bool gas_replaced;        /* by the caller, since the last step */
    fw_gas_fields gas_before; /* which that step ended with */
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

/* solver.c */

/* A solver with no film yet. Free it with fw_solver_free, also after a failure. */
fw_status fw_solver_open(MPI_Comm comm, const fw_problem *problem, fw_layout layout,
                         fw_solver **opened, fw_error *error);

/* Gives it the problem's initial film. */
fw_status fw_solver_start(fw_solver *solver, fw_error *error);

/* advance.c: fw_solver_advance, which any rank's `should_stop` ends with FW_STOPPED. */
fw_status fw_solver_advance_unless(fw_solver *solver, double time, bool (*should_stop)(void *),
                                   fw_error *error);

/* step.c */

/* One step, shortened so as not to pass `until`. If it fails, the state stays as it was. */
fw_status fw_solver_step(fw_solver *solver, double until, fw_error *error);

/* Fills the ghost cells of a state that did not come from a step. */
fw_status fw_solver_fill_ghosts(fw_solver *solver, fw_error *error);

/* Finds the extremes of such a state, for cells of the sizes that `columns` gives. */
fw_status fw_solver_find_extremes(fw_solver *solver, const fw_columns *columns,
                                  double extremes[FW_EXTREMES], fw_error *error);

/* Sets the clock's extremes that way. */
fw_status fw_solver_measure(fw_solver *solver, fw_error *error);

/* Leaves in memory.work the state plus its rate of change. */
fw_status fw_solver_tendency(fw_solver *solver, fw_error *error);

/* between_steps.c: h at a time t of the last step, in a cell of the patch or in one of the two
 * nearest ghost cells. Not collective. */
double fw_thickness_within_step(const fw_solver *solver, int i, int j, double t);

/* initial.c: the film at t = 0 on this rank. Not collective. */
fw_status fw_initial_state(const fw_problem *problem, const fw_patch *patch, const fw_fields *state,
                           fw_error *error);

/* inlet_samples.c: gives the inlet its recorded signal. Not collective. */
fw_status fw_load_inlet_samples(fw_inlet *inlet, const fw_problem *problem, fw_error *error);

/* statistics.c: not collective. */
fw_status fw_statistics_allocate(fw_solver *solver, fw_error *error);

/* Counts the present state as a sample, for the step's first stage to take. NULL if none is due. */
const fw_statistics *fw_statistics_begin_step(fw_solver *solver, double dt);

/* Adds the samples that wait. It comes before any reading of the planes. */
void fw_statistics_catch_up(fw_solver *solver);

/* For fw_rows, with the solver as context: minimum, maximum, mean or deviation, present state
 * included. */
const double *fw_statistics_row(const void *context, int which, int j, double *buffer);

/* breakdown.c: says where `film` stopped being one, or where it is that makes the step collapse. */
fw_status fw_report_breakdown(const fw_solver *solver, const fw_fields *film, double time,
                              fw_error *error);
fw_status fw_report_collapse(const fw_solver *solver, double step, fw_error *error);

/* diagnostics.c: the share of the film's variation where the scheme is of first order. */
double fw_low_order_share(const fw_solver *solver);

/* Whether a result owes much to the scheme's own diffusion. A limiter takes a few per cent of any
 * smooth wave, but the high-order scheme gives way only at a front that the grid cannot hold. */
static inline bool fw_share_is_notable(const fw_scheme *scheme, double share) {
    return share > (scheme->name == FW_HIGH_ORDER ? 0.01 : 0.1);
}

#endif
