/* A dry run: what a case will take, found on one process without writing anything. */
#ifndef FW_FORECAST_FORECAST_H
#define FW_FORECAST_FORECAST_H

#include "run/advice.h"

typedef struct {
    fw_layout layout;
    double first_step, steps; /* steps: if the step stays as it starts */
    double memory_per_rank, result_bytes, checkpoint_bytes;
    const char *simd;
} fw_forecast;

/* Evaluates the film at t = 0, on a coarser grid if the case's is large, so it finds the bad input
 * that a run would. Not collective. */
fw_status fw_forecast_case(const fw_case *setup, int ranks, fw_adviser adviser,
                           fw_forecast *forecast, fw_error *error);

/* The same domain in few enough cells for one rank. It borrows the grid's memory. */
fw_grid fw_surveyed_grid(fw_grid grid);

#endif
