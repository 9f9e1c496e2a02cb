#ifndef FW_ZONE_CLOCK_H
#define FW_ZONE_CLOCK_H

#include "kernel/kernel.h"

/* As shares of the waves' size; NaN where there is nothing to judge. */
typedef struct {
    double along_x, along_z;
} fw_grid_error;

/* What the looks of grid_watch.h have shown so far. */
typedef struct {
    double time, steps;        /* of the last look */
    double damped_x, damped_z; /* the scheme's damping, summed over time */
    double largest_size;
    fw_grid_error while_large; /* zero until there is one */
} fw_grid_watch;

/* Where a zone stands: with the film and its statistics, all that the next steps depend on. */
typedef struct {
    double time, steps;
    double extremes[FW_EXTREMES]; /* they set the next step */
    double first_step;            /* the measure of a collapse */
    double sampled_time;          /* the sum of the statistics' weights */
    double owed_weight;           /* of the present state, for the step that led to it */
    double widest_range;          /* of h, after any step so far */
    double calm_since; /* when the flow rate was last thrown off balance; -infinity if never */
    double thickest_ever;
    double shifted; /* the cells by which the film on drifting cells has been moved back */
    fw_grid_watch watch;
} fw_clock;

static inline double fw_range_of_h(const fw_clock *clock) {
    return clock->extremes[FW_THICKEST] + clock->extremes[FW_MINUS_THINNEST];
}

#endif
