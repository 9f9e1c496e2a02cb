#include <math.h>
#include <stdlib.h>

#include "analysis/convergence.h"
#include "cli/progress.h"
#include "decomposition/collective.h"
#include "io/files/files.h"

static void report_convergence(const invocation *call, const fw_case *setup,
                               const fw_convergence *found, double tolerance) {
    json_t *levels = json_array();
    json_object_set_new(call->report, "levels", levels);
    say(call, "%18s %14s %14s %12s %16s\n", "cells", "max change", "rms change", "decay rate",
        "low-order share");
    for (const fw_level *level = found->levels; level < found->levels + found->count; level++) {
        json_array_append_new(levels, json_pack("{sisisosososo}", "cells_x", level->cells_x,
                                                "cells_z", level->cells_z, "max_change",
                                                json_number(level->max_change), "rms_change",
                                                json_number(level->rms_change), "decay_rate",
                                                json_number(level->decay_rate), "low_order_share",
                                                json_number(level->low_order_share)));
        say(call, "%10d x %-5d %14s %14s %12s %16.2g\n", level->cells_x, level->cells_z,
            figure(level->max_change, 3).chars, figure(level->rms_change, 3).chars,
            figure(level->decay_rate, 4).chars, level->low_order_share);
    }
    say(call, "\n");
    report_number(call, "order", found->order, NULL);
    report_scaled(call, "error_estimate", found->error_estimate, setup->scales.h, "m");
    report_scaled(call, "tolerance", tolerance, setup->scales.h, "m");
    report_scaled(call, "decay_rate_error_estimate", found->decay_error_estimate,
                  1 / setup->scales.x, "1/m");
    report_flag(call, "converged", found->converged);
    report_text(call, "verdict", found->verdict);
}

/* In the working directory, which all ranks see, unlike /tmp. */
static fw_status make_folder(const char *kept, char **folder, fw_error *error) {
    FW_TRY(fw_format(folder, error, "%s", kept ? kept : "converge-XXXXXX"));
    if (kept)
        return fw_make_folder(kept, error);
    return mkdtemp(*folder) ? FW_OK
                            : fw_system_failure(*folder, "make a folder for the runs", error);
}

static fw_status converge_case(const invocation *call, const fw_case *setup, fw_error *error) {
    const char *kept = option_text(call, "keep");
    int levels = 3;
    double tolerance = 0.01 * setup->film.h0;
    meter m = meter_start(call);
    m.time_unit = setup->message_units.of[FW_TIME];
    fw_run_options options;
    FW_TRY(option_count(call, "levels", 3, FW_MOST_LEVELS, &levels, error));
    FW_TRY(option_quantity(call, "tolerance", FW_THICKNESS, &setup->scales, &tolerance, error));
    FW_TRY(metered_options(&m, &options, error));
    options.warn = NULL; /* the verdict says it better */
    options.should_stop = NULL;
    char *folder = NULL;
    fw_convergence found;
    fw_status status = FW_ON_ROOT(call->comm, make_folder(kept, &folder, error), error);
    if (status == FW_OK)
        status = fw_share_string(call->comm, &folder, error);
    if (status == FW_OK)
        status = fw_converge(call->comm, setup, levels, tolerance, folder, &options, &found, error);
    meter_clear(&m);
    if (status == FW_OK && call->speaks)
        report_convergence(call, setup, &found, tolerance);
    if (folder && !kept && call->speaks)
        fw_convergence_tidy(folder);
    free(folder);
    return status;
}

static fw_status converge(const invocation *call, const fw_settings *settings, fw_error *error) {
    return with_case(call, settings, FW_FOR_RUN, converge_case, error);
}

const command converge_command = {
    .name = "converge",
    .operands = "[CASE] [section.key=value ...]",
    .purpose = "rerun on finer grids, and say whether the result is physics or grid",
    .most_files = 1,
    .takes_overrides = true,
    .runs = ON_ALL_RANKS,
    .options = {{"levels", "N", "how many grids, each with half the cell size; 3 if not given"},
                {"tolerance", "H",
                 "largest error in h that counts as converged; 1 % of h0 if not given"},
                {"keep", "FOLDER", "keep the levels' results there"}},
    .act_on = converge,
};
