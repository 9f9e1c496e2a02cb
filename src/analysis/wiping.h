/* The knife model for a whole case: its coating, its profile, and the pressure for a wanted
 * coating. */
#ifndef FW_ANALYSIS_WIPING_H
#define FW_ANALYSIS_WIPING_H

#include "model/knife.h"

/* What the case's nozzle pressure must be multiplied by to leave this coating. Peaks that the case
 * overrides stay as they are. */
fw_status fw_pressure_factor_for(const fw_case *setup, const fw_jet_state *jet, double coating,
                                 const fw_spoken_unit *unit, double *factor, fw_error *error);
fw_jet_state fw_jet_times(const fw_case *setup, fw_jet_state jet, double factor);

fw_status fw_write_knife_profile(const fw_case *setup, const fw_jet_state *jet, const char *path,
                                 fw_error *error);

#endif
