/* An analysis in full, as `plot` reads it. */
#include <stdlib.h>
#include <string.h>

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

/* The stations' figures, one after another, as a dataset wants them. */
typedef struct {
    double figures[FW_STATION_FIGURES][FW_MOST_STATIONS];
    double bins[FW_DISTRIBUTION_BINS];
    double thickness[FW_MOST_STATIONS][FW_DISTRIBUTION_BINS],
        density[FW_MOST_STATIONS][FW_DISTRIBUTION_BINS];
} station_arrays;

static void add_stations(fw_dataset *set, const fw_station_set *found, station_arrays *arrays) {
    const fw_station_spectra *spectra = &found->spectra;
    for (int k = 0; k < found->count; k++) {
        for (int n = 0; n < FW_STATION_FIGURES; n++)
            arrays->figures[n][k] = *fw_figure_at(&found->at[k], n);
        memcpy(arrays->thickness[k], found->at[k].thickness, sizeof *arrays->thickness);
        memcpy(arrays->density[k], found->at[k].density, sizeof *arrays->density);
    }
    for (int k = 0; k < FW_DISTRIBUTION_BINS; k++)
        arrays->bins[k] = k;
    const int station =
        fw_dataset_axis(set, fw_station_figures[0].name, fw_station_figures[0].meaning,
                        arrays->figures[0], (size_t)found->count);
    for (int n = 1; n < FW_STATION_FIGURES; n++)
        fw_dataset_array(set, fw_station_figures[n].name, fw_station_figures[n].meaning,
                         arrays->figures[n], 1, &station);
    const int bin =
        fw_dataset_axis(set, "bin", "number of a bin", arrays->bins, FW_DISTRIBUTION_BINS);
    fw_dataset_array(set, "bin_thickness", "thickness at the middle of a bin", *arrays->thickness,
                     2, (int[]){station, bin});
    fw_dataset_array(set, "bin_density", "probability density of the thickness", *arrays->density,
                     2, (int[]){station, bin});
    fw_dataset_number(set, "band_shortest", found->band.shortest);
    fw_dataset_number(set, "band_longest", found->band.longest);
    fw_dataset_number(set, "passing_speed", found->speed);
    if (!spectra->density)
        return;
    const int kx = fw_dataset_axis(set, "kx", "wavenumber along x", spectra->kx,
                                   (size_t)spectra->lines_x),
              kz = fw_dataset_axis(set, "kz", "wavenumber along z", spectra->kz,
                                   (size_t)spectra->lines_z);
    fw_dataset_array(set, "station_spectrum", "variance of h per unit of kx and kz",
                     spectra->density, 3, (int[]){station, kz, kx});
    fw_dataset_array(set, "station_spectrum_x", "variance of h per unit of kx", spectra->along_x, 2,
                     (int[]){station, kx});
}

static void add_gauges(fw_dataset *set, const fw_analysis *found, double *memory) {
    const ptrdiff_t count = found->gauge_count;
    double *frequencies = memory, *x = frequencies + found->lines, *crest = x + count,
           *trough = crest + count, *rate = trough + count, *speed = rate + count;
    for (int k = 0; k < found->lines; k++)
        frequencies[k] = k * found->line_spacing;
    for (int k = 0; k < count; k++) {
        const fw_gauge *at = &found->gauges[k];
        x[k] = at->x;
        crest[k] = at->crest_height;
        trough[k] = at->trough_height;
        rate[k] = isnan(at->crest_rate.value) ? at->frequency.value : at->crest_rate.value;
        speed[k] = at->speed;
    }
    const int gauge = fw_dataset_axis(set, "station", "x of a point", x, (size_t)count),
              frequency =
                  fw_dataset_axis(set, "frequency", "frequency", frequencies, (size_t)found->lines);
    fw_dataset_array(set, "spectrum", "amplitude of h", found->spectra, 2,
                     (int[]){gauge, frequency});
    fw_dataset_array(set, "crest_height", "mean thickness at the crests", crest, 1, &gauge);
    fw_dataset_array(set, "trough_height", "mean thickness in the troughs", trough, 1, &gauge);
    fw_dataset_array(set, "crest_rate", "crests per time", rate, 1, &gauge);
    fw_dataset_array(set, "speed", "speed of the waves from the point before", speed, 1, &gauge);
}

fw_status fw_write_analysis(const char *path, const fw_study *study, const fw_analysis *found,
                            fw_error *error) {
    fw_dataset set = {.content = "analysis"};
    station_arrays stations;
    double *of_gauges = NULL, track[FW_TRACK_COLUMNS][FW_MOST_TRACKED];
    FW_TRY(FW_NEW(of_gauges, found->lines + 5 * found->gauge_count, error));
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
    if (found->spectra)
        add_gauges(&set, found, of_gauges);
    if (found->stations.count > 0)
        add_stations(&set, &found->stations, &stations);
    const fw_status status = fw_dataset_write(&set, path, error);
    free(of_gauges);
    return status;
}
