/* What the parts of `wipe` share. */
#ifndef FW_CLI_WIPE_H
#define FW_CLI_WIPE_H

#include "analysis/wiping.h"
#include "campaign/calibration.h"
#include "cli/command.h"

static inline fw_purpose wiping_purpose(const invocation *call) {
    return option_text(call, "coating") ? FW_FOR_PRESSURE : FW_FOR_KNIFE;
}

/* wipe.c: one operating point, as the options ask. */
fw_status wipe_point(const invocation *call, const fw_case *setup, fw_adviser adviser,
                     fw_wiping *found, fw_error *error);

/* wipe_table.c: those of --table or a [sweep]. */
fw_status wipe_table(const invocation *call, const fw_settings *settings, fw_error *error);

/* wipe_fit.c: does what --fit asks, and changes the points' `settings` to match. */
fw_status fit_table(const invocation *call, const fw_operating_points *points,
                    fw_settings *settings, fw_calibration *fit, fw_error *error);
void report_fit(const invocation *call, const fw_calibration *fit);

/* wipe_across.c */
fw_status wipe_across(const invocation *call, const fw_case *setup, fw_error *error);

#endif
