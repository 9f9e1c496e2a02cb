/* The solver: it advances a problem in its zones, and shows the film as the laboratory sees it. It
 * knows nothing of cases or files. Calls are collective unless they say otherwise. */
#ifndef FW_SOLVER_SOLVER_H
#define FW_SOLVER_SOLVER_H

#include "strip/far.h"
#include "strip/zones.h"
#include "zone/grid_watch.h"

struct fw_solver {
    fw_problem problem;
    const fw_case *made_from; /* opaque here; kept for the public calls that get only a solver */
    fw_case *own_case;        /* that one, if the solver is to free it */
    const fw_case *given;     /* the caller's, which the first may differ from */
    double fingerprints[3];   /* of its input files */
    bool has_warned;          /* of its steps */

    fw_zone *near;    /* NULL on a periodic piece in the strip's frame */
    fw_far far;       /* its zone is NULL in the fixed frame */
    double hand_over; /* see strip/zones.h */
    fw_clock *clock;  /* its time is the run's: the near zone's clock, or else `lone_clock` */
    fw_clock lone_clock;

    /* The laboratory's cells. In the fixed frame they are the near zone's, and the rest is unused.
     */
    const fw_domain *domain;
    fw_domain own_domain;
    fw_fields shown; /* the film or its statistics, whichever was last asked for */
    fw_gas gas;      /* opened once it is asked for */
    bool has_gas;

    bool watches_grid;
    fw_requests requested; /* this rank's before a step, and all ranks' after it */
    double seconds[FW_TIMERS];
};

/* solver.c */

/* A solver with no film yet. Free it with fw_solver_free, also after a failure. */
fw_status fw_solver_open(MPI_Comm comm, const fw_problem *problem, fw_layout layout,
                         fw_solver **opened, fw_error *error);

/* Gives it the problem's initial film. */
fw_status fw_solver_start(fw_solver *solver, fw_error *error);

/* Once its zones hold the films and clocks of a checkpoint. */
fw_status fw_solver_resume(fw_solver *solver, fw_error *error);

/* One step of the near zone, or without one the rest of the far zone's. It does not pass `until`.
 * If it fails, the film stays as it was. */
fw_status fw_solver_step(fw_solver *solver, double until, fw_error *error);

/* Becomes `other`, but keeps its own cases. `other` gets its zones, and is then only fit to be
 * freed. Not collective. */
void fw_solver_become(fw_solver *solver, fw_solver *other);

/* Goes on in the fixed frame, on the laboratory's cells. */
fw_status fw_solver_leave_strip(fw_solver *solver, fw_error *error);

/* These are not collective. A zone that the solver lacks is NULL. */
static inline fw_zone *fw_zone_of(const fw_solver *solver, int which) {
    return which == FW_NEAR ? solver->near : solver->far.zone;
}

/* The one whose steps a user counts. */
static inline fw_zone *fw_main_zone(const fw_solver *solver) {
    return solver->far.zone ? solver->far.zone : solver->near;
}

/* The sum over the zones of cells times steps. */
double fw_solver_cell_steps(const fw_solver *solver);

/* Moves the zones' timers into the solver's. */
void fw_solver_collect_timers(fw_solver *solver);

/* The bytes that a solver takes on the rank with the most cells. */
double fw_solver_bytes(const fw_problem *problem, fw_layout layout);

/* laboratory.c */

/* Brings the film on the laboratory's cells up to the solver's time. */
fw_status fw_solver_show_film(fw_solver *solver, fw_error *error);

/* What that showed. It holds until the next step, or until statistics are shown. Not collective. */
static inline const fw_fields *fw_shown_film(const fw_solver *solver) {
    return solver->far.zone ? &solver->shown : &solver->near->state;
}

/* The statistics up to now, on those cells. The rows may point into `open`. */
fw_status fw_solver_show_statistics(fw_solver *solver, fw_open_statistics *open, fw_rows *rows,
                                    fw_error *error);

/* The present gas on those cells; NULL without any. */
fw_status fw_solver_show_gas(fw_solver *solver, const fw_gas_fields **gas, fw_error *error);

/* point.c: h at a time within the last step, on one rank; 0 on all others. Not collective. */
double fw_solver_thickness_at(const fw_solver *solver, double x, double z, double t);

/* Likewise for all the rows of this rank, on one rank of its line. */
void fw_solver_thickness_across(const fw_solver *solver, double x, double t, double *h);

/* verdict.c: of all zones together. */
double fw_low_order_share(const fw_solver *solver);
fw_grid_error fw_solver_grid_error(const fw_solver *solver);

/* calls.c: fw_solver_advance, which any rank's `should_stop` ends with FW_STOPPED. */
fw_status fw_solver_advance_unless(fw_solver *solver, double time, bool (*should_stop)(void *),
                                   fw_error *error);

#endif
