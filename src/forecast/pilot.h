/* Up to two seconds of the case itself, on one core of this machine. Not collective. */
#ifndef FW_FORECAST_PILOT_H
#define FW_FORECAST_PILOT_H

#include "forecast/forecast.h"

typedef struct {
    double cell_rate; /* as fw_machine has it */
    double steps;     /* to expect in the whole run */
} fw_pilot;

fw_status fw_run_pilot(const fw_case *setup, const fw_forecast *forecast, fw_pilot *pilot,
                       fw_error *error);

#endif
