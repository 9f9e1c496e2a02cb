/* The solver's insides, shared by the files of this folder. */
#ifndef FW_SOLVER_SOLVER_H
#define FW_SOLVER_SOLVER_H

#include "decomposition/domain.h"
#include "gas/gas.h"
#include "io/netcdf/checkpoint.h"
#include "kernel/traversal.h"
#include "solver/forcing.h"

/* What any rank may ask of all. It travels with the step's one reduction. */
typedef struct {
    double stop, checkpoint; /* 0 or 1 */
} fw_requests;

/* `work` already holds the first stage of a step like this; dt is 0 if it does not. */
typedef struct {
    double dt;
    bool stiff;
} fw_head_start;

struct fw_solver {
    const fw_case *setup;
    const fw_kernel *kernel;
    fw_domain domain;
    fw_boundary boundary;
    fw_columns columns;
    fw_gas gas;
    fw_filed_signal inlet_file;
    fw_fields state; /* between steps, with its ghost cells filled */
    fw_fields work;  /* the stages; a step that fails leaves `state` as it was */
    fw_fields spare; /* a third copy; empty unless the exchanges overlap the stages */
    fw_head_start head_start;
    fw_statistics statistics;
    fw_ghost_store ghosts[FW_STAGES - 1]; /* empty unless the stages are fused */
    double *scratch;
    fw_block_shape block;
    fw_clock clock;
    double fingerprints[FW_INPUTS]; /* of the input files; NaN where there is none */
    fw_forcing forcing;
    double seconds[FW_TIMERS];
    fw_requests requested;
    fw_status pending_status; /* of this rank, during a step */
    fw_error pending_error;
};

/* solver.c: fw_solver_create in two halves, since a resume fills the state itself. Collective. */
fw_status fw_solver_allocate(MPI_Comm comm, const fw_case *setup, fw_solver **created,
                             fw_error *error);
fw_status fw_solver_start(fw_solver *solver, fw_error *error);

/* The layout of a case on so many ranks. Not collective. */
fw_status fw_solver_layout(const fw_case *setup, int ranks, fw_layout *layout, fw_error *error);

/* inlet_file.c: once the boundary and the forcing are open. Not collective. */
fw_status fw_load_inlet_file(fw_solver *solver, fw_error *error);

/* solver.c: fw_solver_advance, which any rank's `should_stop` ends with FW_STOPPED. */
fw_status fw_solver_advance_unless(fw_solver *solver, double time, bool (*should_stop)(void *),
                                   fw_error *error);

/* initial.c: the film at t = 0 on this rank. Not collective. */
fw_status fw_initial_state(const fw_case *setup, const fw_patch *patch, const fw_fields *state,
                           fw_error *error);

/* step.c: one step, shortened so as not to pass `until`. Collective, as are the next two. */
fw_status fw_solver_step(fw_solver *solver, double until, fw_error *error);

/* Fills the ghost cells of a state that did not come from a step. */
fw_status fw_solver_settle(fw_solver *solver, fw_error *error);

/* Sets the clock's extremes from such a state. */
fw_status fw_solver_measure(fw_solver *solver, fw_error *error);

/* Leaves in `work` the state plus its rate of change. */
fw_status fw_solver_tendency(fw_solver *solver, fw_error *error);

/* overlap.c: a stage that computes its rim first, and its interior while the rim travels to other
 * ranks. It leaves the physical edges unfilled. Collective. */
void fw_stage_with_exchange(fw_solver *solver, const fw_stage *stage);

/* statistics.c: not collective. */
fw_status fw_statistics_allocate(fw_solver *solver, fw_error *error);

/* Counts the present state as a sample, for the step's first stage to take. NULL if none is due. */
const fw_statistics *fw_statistics_begin_step(fw_solver *solver, double dt);

/* Adds the samples that wait. It comes before any reading of the planes. */
void fw_statistics_catch_up(fw_solver *solver);

/* For fw_rows, with the solver as context: minimum, maximum, mean or deviation, present state
 * included. */
const double *fw_statistics_row(const void *context, int which, int j, double *buffer);

/* step_size.c: the step at a CFL number of 1, and the one that the case takes. */
double fw_stable_step(const fw_case *setup, const double extremes[FW_EXTREMES]);
double fw_wanted_step(const fw_case *setup, const double extremes[FW_EXTREMES]);

/* breakdown.c: says where `film` stopped being one, or where it is that makes the step collapse. */
fw_status fw_report_breakdown(const fw_solver *solver, const fw_fields *film, double time,
                              fw_error *error);
fw_status fw_report_collapse(const fw_solver *solver, double step, fw_error *error);

/* diagnostics.c: the share of the film's variation that lies where the scheme is of first order.
 * Collective. */
double fw_low_order_share(const fw_solver *solver);

/* Whether a result owes much to the scheme's own diffusion. A limiter takes a few per cent of any
 * smooth wave, but the high-order scheme gives way only at a front that the grid cannot hold. */
static inline bool fw_share_is_notable(const fw_case *setup, double share) {
    return share > (setup->scheme.name == FW_HIGH_ORDER ? 0.01 : 0.1);
}

#endif
