/* The shortest waves that a problem is expected to have, for judging samples of its film. */
#ifndef FW_RESOLUTION_SHORTEST_WAVES_H
#define FW_RESOLUTION_SHORTEST_WAVES_H

#include "problem/problem.h"

/* Each is infinite if nothing is expected. */
typedef struct {
    double along_x, along_z, period;
} fw_shortest_waves;

/* Those that the forcing makes, and those that grow by themselves. */
fw_status fw_expect_waves(const fw_problem *problem, fw_shortest_waves *shortest, fw_error *error);

#endif
