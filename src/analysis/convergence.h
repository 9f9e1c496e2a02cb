/* Rerunning a case with the cells halved, again and again, to learn what it owes to its grid. */
#ifndef FW_ANALYSIS_CONVERGENCE_H
#define FW_ANALYSIS_CONVERGENCE_H

#include "filmwave/run.h"
#include "io/case/case.h"

enum { FW_MOST_LEVELS = 8 };

typedef struct {
    int cells_x, cells_z;
    double max_change, rms_change; /* of h, from this level to the next */
    double decay_rate, low_order_share;
    double decay_rate_error; /* of its fit */
} fw_level;

/* The estimates are for the case's own grid. */
typedef struct {
    fw_level levels[FW_MOST_LEVELS];
    int count;
    double order;
    double error_estimate; /* the largest error in h */
    double decay_error_estimate;
    bool converged;
    char verdict[2300];
} fw_convergence;

/* Writes the levels' results in `folder`. Collective; the findings are on rank 0. */
fw_status fw_converge(MPI_Comm comm, const fw_case *setup, int levels, double tolerance,
                      const char *folder, const fw_run_options *options, fw_convergence *found,
                      fw_error *error);

/* Removes those results, and the folder. Not collective. */
void fw_convergence_tidy(const char *folder);

#endif
