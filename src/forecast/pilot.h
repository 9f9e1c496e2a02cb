/* Up to two seconds of the case itself, on one core of this machine. Not collective. */
#ifndef FW_FORECAST_PILOT_H
#define FW_FORECAST_PILOT_H

#include "forecast/forecast.h"
#include "solver/solver.h"

/* Steps `solver`, which holds the case's initial film on its grid or a coarser one. Sets the
 * forecast's cell rate and expected steps. */
void fw_run_pilot(const fw_case *setup, fw_solver *solver, fw_forecast *forecast);

#endif
