/* Up to two seconds of the case itself, on one core of this machine. Not collective. */
#ifndef FW_FORECAST_PILOT_H
#define FW_FORECAST_PILOT_H

#include "forecast/forecast.h"
#include "zone/zone.h"

/* Steps `zone`, which holds the problem's initial film on its grid or a coarser one. Sets the
 * forecast's cell rate and expected steps. */
void fw_run_pilot(const fw_case *setup, const fw_problem *problem, fw_zone *zone,
                  fw_zone_forecast *forecast);

#endif
