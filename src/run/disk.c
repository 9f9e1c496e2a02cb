#include "run/disk.h"

#include <math.h>

#include "io/case/output_times.h"
#include "io/result/checkpoint.h"
#include "setup/load.h"

static int statistics_planes(const fw_case *setup) {
    return isnan(setup->output.statistics_from) ? 0 : FW_STATISTICS;
}

double fw_result_bytes(const fw_case *setup) {
    const fw_selection cells = setup->output.cells;
    const double plane = fw_selected_count(cells) * fw_value_bytes(setup), header = 12288;
    double record = 24;
    for (int field = 0; field < FW_RECORD_FIELDS; field++)
        record += fw_records_hold(setup, field) * plane;
    return header + 8.0 * ((1 + fw_is_graded(&setup->grid)) * cells.x.count + cells.z.count) +
           plane * statistics_planes(setup) + fw_probe_bytes(setup) + fw_station_bytes(setup) +
           record * (double)fw_record_count(setup);
}

double fw_checkpoint_bytes(const fw_case *setup) {
    const fw_problem problem = fw_case_problem(setup);
    const fw_zones zones = fw_zones_of(&problem);
    double cells = 0;
    for (int k = 0; k < FW_ZONES; k++)
        cells += zones.has[k] ? fw_cell_count(&zones.of[k].grid) : 0;
    return 12288 +
           8 * cells * ((fw_is_3d(&setup->grid) ? FW_FIELDS : FW_QZ) + statistics_planes(setup)) +
           fw_probe_bytes(setup);
}

fw_status fw_check_disk(const fw_case *setup, fw_error *error) {
    fw_path checkpoint;
    FW_TRY(fw_checkpoint_path(setup, &checkpoint, error));
    /* A new checkpoint stands beside the previous one for a moment. */
    const bool checkpoints = isfinite(setup->checkpoint.every) || isfinite(setup->time.wall_limit);
    const double needed =
        fw_result_bytes(setup) + (checkpoints ? 2 * fw_checkpoint_bytes(setup) : 0);
    const double room = fw_free_space(setup->output.file) +
                        fmax(0, (double)fw_file_size(setup->output.file)) +
                        fmax(0, (double)fw_file_size(checkpoint.chars));
    if (needed <= room)
        return FW_OK;
    return FW_FAIL(error, FW_IO_FAILURE,
                   "%s: result and checkpoints need %s, but the disk has space for %s; free some, "
                   "raise output.every, set output.precision = single, or keep fewer cells with "
                   "output.window_x or output.stride_x",
                   setup->output.file, fw_readable_bytes(needed).chars,
                   fw_readable_bytes(room).chars);
}
