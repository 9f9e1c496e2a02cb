/* An analysis in full, as `plot` reads it. */
#include <stdlib.h>

#include "analysis/analysis.h"
#include "io/result/dataset.h"

static void add_track(fw_dataset *set, const fw_analysis *found,
                      double columns[][FW_MOST_TRACKED]) {
    for (int n = 0; n < FW_TRACK_COLUMNS; n++)
        for (int k = 0; k < found->tracked; k++)
            columns[n][k] = fw_track_value(&found->track[k], n);
    const int time = fw_dataset_axis(set, "track_time", "time", columns[0], (size_t)found->tracked);
    for (int n = 1; n < FW_TRACK_COLUMNS; n++)
        fw_dataset_array(set, fw_track_columns[n].stored_as, fw_track_columns[n].meaning,
                         columns[n], 1, &time);
}

fw_status fw_write_analysis(const char *path, const fw_study *study, const fw_analysis *found,
                            fw_error *error) {
    fw_dataset set = {.content = "analysis"};
    double *frequencies = NULL, track[FW_TRACK_COLUMNS][FW_MOST_TRACKED];
    FW_TRY(FW_NEW(frequencies, found->lines + found->station_count, error));
    fw_dataset_describe_result(&set, &study->file);
    fw_dataset_number(&set, "decay_rate", found->decay_rate);
    fw_dataset_number(&set, "decay_intercept", found->decay_intercept);
    fw_dataset_number(&set, "spectrum_error", found->spectrum_error);
    fw_dataset_number(&set, "spread_angle", found->spread_angle);
    fw_dataset_number(&set, "longest_interval", found->longest_interval);
    fw_dataset_number(&set, "window_first", study->window.first);
    fw_dataset_number(&set, "window_count", study->window.count);
    const int x = fw_dataset_axis(&set, "x", "position along gravity", study->x, (size_t)study->nx);
    if (found->lowest)
        fw_dataset_array(&set, "h_min", "minimum of h over time and z", found->lowest, 1, &x);
    if (found->highest)
        fw_dataset_array(&set, "h_max", "maximum of h over time and z", found->highest, 1, &x);
    if (found->rms)
        fw_dataset_array(&set, "h_rms", "rms of h about its mean in time, over z", found->rms, 1,
                         &x);
    if (found->peak)
        fw_dataset_array(&set, "peak", "largest departure of h from the flat film", found->peak, 1,
                         &x);
    if (found->width)
        fw_dataset_array(&set, "spanwise_width", "spanwise standard deviation of the disturbance",
                         found->width, 1, &x);
    if (found->three_dimensionality)
        fw_dataset_array(&set, "three_dimensionality",
                         "rms slope across the strip over the whole rms slope",
                         found->three_dimensionality, 1, &x);
    if (found->tracked > 0)
        add_track(&set, found, track);
    if (found->spectra) {
        double *places = frequencies + found->lines;
        for (int k = 0; k < found->lines; k++)
            frequencies[k] = k * found->line_spacing;
        for (int k = 0; k < found->station_count; k++)
            places[k] = found->stations[k].x;
        const int station = fw_dataset_axis(&set, "station", "x of a station", places,
                                            (size_t)found->station_count);
        const int frequency =
            fw_dataset_axis(&set, "frequency", "frequency", frequencies, (size_t)found->lines);
        fw_dataset_array(&set, "spectrum", "amplitude of h", found->spectra, 2,
                         (int[]){station, frequency});
    }
    const fw_status status = fw_dataset_write(&set, path, error);
    free(frequencies);
    return status;
}
