/* A latency and bandwidth model of one step, to predict what more ranks would bring:
 *
 *     T = work / cell_rate + exchanges (latency + bytes / bandwidth) + log2(ranks) latency
 *
 * On a patch that overlaps them, the work is a tenth more, an exchange counts only as far as it
 * outlasts the work on the interior, and the reduction as far as it outlasts a stage.
 *
 * In the strip's frame each zone has such steps, on its own layout. A round adds an exchange and
 * the agreements of its two transfers.
 *
 * `filmwave selftest` measures its three numbers; benchmarks/predict tries it on delayed runs. */
#ifndef FW_FORECAST_SCALING_MODEL_H
#define FW_FORECAST_SCALING_MODEL_H

#include "forecast/forecast.h"

typedef struct {
    double
        cell_rate;  /* cell-steps per second of one core; NaN for those of the forecast's pilots */
    double latency; /* seconds per message */
    double bandwidth; /* bytes per second per rank */
} fw_machine;

/* Of the whole run. */
double fw_predicted_seconds(const fw_forecast *forecast, fw_layout layout, fw_machine machine);

/* Against one rank. */
double fw_predicted_efficiency(const fw_forecast *forecast, fw_layout layout, fw_machine machine);

/* The largest power of two of ranks whose efficiency is at least FW_PAYING_EFFICIENCY. */
#define FW_PAYING_EFFICIENCY 0.7
int fw_ranks_that_pay(const fw_grid *grid, const fw_forecast *forecast, fw_machine machine);

#endif
