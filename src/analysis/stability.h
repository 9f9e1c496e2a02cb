/* Linear stability as curves and maps in a NetCDF file. */
#ifndef FW_ANALYSIS_STABILITY_H
#define FW_ANALYSIS_STABILITY_H

#include "io/case/case.h"
#include "stability/theory.h"

typedef struct {
    const fw_theory *theory;
    double k_most;     /* of the curves, and of the map of oblique waves */
    double delta_most; /* of the (k, delta) map */
} fw_stability_range;

fw_status fw_write_stability(const fw_case *setup, fw_stability_range range, const char *path,
                             fw_error *error);

#endif
