/* Linear stability as curves and maps in a NetCDF file. */
#ifndef FW_ANALYSIS_STABILITY_H
#define FW_ANALYSIS_STABILITY_H

#include "model/case_data.h"

/* Dispersion curves and oblique waves up to wavenumber `k_most`, and the (k, delta) map up to
 * `delta_most`. */
fw_status fw_write_stability(const fw_case *setup, double k_most, double delta_most,
                             const char *path, fw_error *error);

#endif
