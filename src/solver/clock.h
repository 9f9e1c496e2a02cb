#ifndef FW_SOLVER_CLOCK_H
#define FW_SOLVER_CLOCK_H

#include "kernel/kernel.h"

/* Where a solver stands: with the film and its statistics, all that the next steps depend on. */
typedef struct {
    double time, steps;
    double extremes[FW_EXTREMES]; /* they set the next step */
    double first_step;            /* the measure of a collapse */
    double sampled_time;          /* the sum of the statistics' weights */
    double owed_weight;           /* of the present state, for the step that led to it */
    double calm_since; /* when the flow rate was last thrown off balance; -infinity if never */
} fw_clock;

#endif
