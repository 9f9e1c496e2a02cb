/* Where a gas file is smooth enough for cells that take long steps past it. Not collective. */
#ifndef FW_STRIP_SMOOTH_GAS_H
#define FW_STRIP_SMOOTH_GAS_H

#include "problem/problem.h"

/* What is left for a far zone: its highest x, and its longest step. */
typedef struct {
    double start, step;
    const char *obstacle; /* NULL unless nothing is */
} fw_far_room;

/* Takes from the room what the file's gas needs, for far cells of dx. */
void fw_clear_sampled_gas(const fw_problem *problem, double dx, fw_far_room *room);

#endif
