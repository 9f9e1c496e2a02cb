/* Where a gas file is smooth enough for cells that take long steps past it. Not collective. */
#ifndef FW_STRIP_SMOOTH_GAS_H
#define FW_STRIP_SMOOTH_GAS_H

#include "problem/problem.h"

/* What is left for a far zone: its highest x, and its longest step. A user's own may go as far as
 * the limits, past which the film would be wrong. */
typedef struct {
    double start, step;
    double start_limit, step_limit;
    const char *obstacle; /* NULL unless nothing is */
} fw_far_room;

/* How fast long waves run against the wall, over its speed. Short ones are up to twice as fast. */
static inline double fw_slip(double h, double shear) {
    return h * (h + shear);
}

/* Beyond this thickness, or its slip, they would get back to the near zone. */
#define FW_THICKEST_ON_STRIP 0.6

static inline bool fw_runs_back(double h, double shear) {
    return fw_slip(h, shear) > fw_slip(FW_THICKEST_ON_STRIP, 0);
}

/* Takes from the room what the file's gas needs, for far cells of dx. */
fw_status fw_leave_room_for_file(const fw_problem *problem, double dx, fw_far_room *room,
                                 fw_error *error);

#endif
