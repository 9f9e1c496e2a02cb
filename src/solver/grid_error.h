/* How far the grid has put the size of a film's waves off, judged from the film itself. The rule is
 * fitted to runs on finer grids: see docs/numerics.md. */
#ifndef FW_SOLVER_GRID_ERROR_H
#define FW_SOLVER_GRID_ERROR_H

#include "solver/solver.h"

/* As shares of the waves' size; NaN where there is nothing to judge. */
typedef struct {
    double along_x, along_z;
} fw_grid_error;

/* A run warns above this. */
#define FW_NOTABLE_ERROR 0.03

static inline bool fw_is_notable(fw_grid_error error) {
    return error.along_x > FW_NOTABLE_ERROR || error.along_z > FW_NOTABLE_ERROR;
}

/* What the looks at a film have shown so far.  */
typedef struct {
    double time, steps; /* of the last look */
    double looked_for;  /* the time since the first */
    double damped;      /* the sum over that time of the scheme's damping */
    double largest_size;
    fw_grid_error last, while_large;
    bool has_faded; /* the waves are now far smaller than they were */
} fw_grid_watch;

static inline fw_grid_watch fw_grid_watch_from(const fw_clock *clock) {
    return (fw_grid_watch){clock->time, clock->steps, .last = {NAN, NAN}};
}

/* Both are collective. The first looks only now and then, so it may be called after every step. */
void fw_watch_grid(fw_grid_watch *watch, const fw_solver *solver);
fw_grid_error fw_judge_grid(fw_grid_watch *watch, const fw_solver *solver);

#endif
