/* A dry run: what a case will take, found on one process without writing anything. */
#ifndef FW_FORECAST_FORECAST_H
#define FW_FORECAST_FORECAST_H

#include "advice/advice.h"
#include "strip/zones.h"

typedef struct {
    double first_step, steps; /* steps: if the step stays as it starts */
    /* From a pilot run. Without one, the steps are those above and the rate is NaN. */
    double expected_steps;
    double cell_rate; /* as fw_machine has it */
} fw_zone_forecast;

typedef struct {
    fw_layout layout;
    fw_zones zones; /* they point into the case */
    fw_zone_forecast of[FW_ZONES];
    int main_zone; /* whose steps a user counts */
    double cell_steps;
    double memory_per_rank, result_bytes, checkpoint_bytes;
    const char *simd, *schedule;
} fw_forecast;

typedef struct {
    int ranks;
    bool with_pilot;
    fw_adviser adviser; /* hears what only the film can tell */
} fw_forecast_options;

/* Evaluates the film at t = 0, on a coarser grid if the case's is large, so it finds the bad input
 * that a run would. Not collective. */
fw_status fw_forecast_case(const fw_case *setup, fw_forecast_options options, fw_forecast *forecast,
                           fw_error *error);

#endif
