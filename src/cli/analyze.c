#include <math.h>
#include <stdlib.h>

#include "advice/jet_advice.h"
#include "analysis/analysis.h"
#include "analysis/probe_table.h"
#include "analysis/wiping.h"
#include "cli/command.h"
#include "io/result/dataset.h"

/* A few hundred points are enough for JSON; --output has them all. */
static json_t *thinned(const double *values, int count) {
    json_t *list = values ? json_array() : json_null();
    for (int i = 0; values && i < count; i += count / 256 + 1)
        json_array_append_new(list, json_number(values[i]));
    return list;
}

static void report_stations(const invocation *call, const fw_message_units *units,
                            const fw_analysis *found) {
    const fw_message_unit *thickness = &units->of[FW_THICKNESS];
    json_t *stations = json_array();
    json_object_set_new(call->report, "stations", stations);
    if (found->station_count > 0)
        say(call, "\n%14s %14s %14s   amplitudes of the first %d harmonics%s%s\n", "x", "z",
            "frequency", FW_HARMONICS, *thickness->name ? ", in " : "", thickness->name);
    for (int k = 0; k < found->station_count; k++) {
        const fw_station *at = &found->stations[k];
        json_array_append_new(stations,
                              json_pack("{sosososo}", "x", json_number(at->x), "z",
                                        json_number(at->z), "frequency", json_number(at->frequency),
                                        "harmonics", json_numbers(at->harmonics, FW_HARMONICS)));
        say(call, "%14s %14s %14s ", fw_say(units, FW_LENGTH, at->x).chars,
            fw_say(units, FW_LENGTH, at->z).chars,
            isnan(at->frequency) ? "-" : fw_say(units, FW_FREQUENCY, at->frequency).chars);
        for (int n = 0; n < FW_HARMONICS; n++)
            say(call, " %9s",
                figure(at->harmonics[n] * (*thickness->name ? thickness->per_value : 1), 3).chars);
        say(call, "\n");
    }
}

static void report_coating(const invocation *call, const fw_scales *si, const fw_analysis *found) {
    report_scaled(call, "coating_mean", found->coating_mean, si->h, "m");
    report_number(call, "coating_weight", fw_coat_weight(si, found->coating_mean), "g/m2");
    report_scaled(call, "coating_deviation", found->coating_deviation, si->h, "m");
    report_scaled(call, "coating_least", found->coating_least, si->h, "m");
    report_scaled(call, "coating_most", found->coating_most, si->h, "m");
    report_scaled(call, "ripple_amplitude", found->ripple_amplitude, si->h, "m");
    report_scaled(call, "ripple_wavelength", found->ripple_wavelength, si->x, "m");
}

static void report_analysis(const invocation *call, const fw_study *study,
                            const fw_analysis *found) {
    const fw_scales *si = &study->scales;
    report_scaled(call, "time", study->time[study->records - 1], si->t, "s");
    report_scaled(call, "decay_rate", found->decay_rate, 1 / si->x, "1/m");
    report_number(call, "fit_quality", found->fit_quality, "R^2");
    report_scaled(call, "linear_decay_rate", found->linear_decay_rate, 1 / si->x, "1/m");
    report_scaled(call, "amplitude", found->amplitude, si->h, "m");
    report_scaled(call, "dominant_frequency", found->dominant_frequency, 1 / si->t, "Hz");
    report_scaled(call, "phase_speed", found->phase_speed, si->u, "m/s");
    report_scaled(call, "wavelength", found->wavelength, si->x, "m");
    if (study->nz > 1) {
        report_number(call, "spanwise_spread", found->spanwise_spread,
                      "width at 90 % of the length over that at 30 %");
        if (found->three_dimensionality && study->window.count > 0)
            report_number(
                call, "three_dimensionality",
                found->three_dimensionality[study->window.first +
                                            (study->direction > 0) * (study->window.count - 1)],
                "at 90 % of the length: 0 for straight crests, 1 for rivulets");
        report_number(call, "spread_angle", found->spread_angle, "degrees");
        report_scaled(call, "spanwise_wavenumber", found->spanwise_wavenumber, 1 / si->x, "1/m");
    }
    if (!isnan(study->jet))
        report_coating(call, si, found);
    fw_wiping knife;
    fw_error no_knife;
    if (study->setup && study->setup->jet.present &&
        fw_wipe(study->setup, (fw_wiping_task){false, NAN}, &knife, &no_knife) == FW_OK)
        fw_advise_on_coating(adviser_of(call), study->setup, found->coating_mean, knife.coating);
    json_object_set_new(call->report, "along_x",
                        json_pack("{sososososo}", "three_dimensionality",
                                  thinned(found->three_dimensionality, study->nx), "x",
                                  thinned(study->x, study->nx), "h_min",
                                  thinned(found->lowest, study->nx), "h_max",
                                  thinned(found->highest, study->nx), "spanwise_width",
                                  thinned(found->width, study->nx)));
    report_stations(call, &study->message_units, found);
    json_object_set_new(call->report, "notes", json_array());
    for (int k = 0; k < found->note_count; k++) {
        json_array_append_new(json_object_get(call->report, "notes"), json_text(found->notes[k]));
        if (!call->quiet)
            fprintf(stderr, "filmwave: note: %s\n", found->notes[k]);
    }
}

static fw_status write_analysis(const char *path, const fw_study *study, const fw_analysis *found,
                                fw_error *error) {
    fw_dataset set = {.content = "analysis"};
    double *frequencies = NULL;
    FW_TRY(FW_NEW(frequencies, found->lines + found->station_count, error));
    fw_dataset_describe_result(&set, &study->file);
    fw_dataset_number(&set, "decay_rate", found->decay_rate);
    fw_dataset_number(&set, "decay_intercept", found->decay_intercept);
    fw_dataset_number(&set, "spread_angle", found->spread_angle);
    fw_dataset_number(&set, "longest_interval", found->longest_interval);
    fw_dataset_number(&set, "window_first", study->window.first);
    fw_dataset_number(&set, "window_count", study->window.count);
    const int x = fw_dataset_axis(&set, "x", "position along gravity", study->x, (size_t)study->nx);
    if (found->lowest)
        fw_dataset_array(&set, "h_min", "minimum of h over time and z", found->lowest, 1, &x);
    if (found->highest)
        fw_dataset_array(&set, "h_max", "maximum of h over time and z", found->highest, 1, &x);
    if (found->width)
        fw_dataset_array(&set, "spanwise_width", "spanwise standard deviation of the disturbance",
                         found->width, 1, &x);
    if (found->three_dimensionality)
        fw_dataset_array(&set, "three_dimensionality",
                         "rms slope across the strip over the whole rms slope",
                         found->three_dimensionality, 1, &x);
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

static fw_status analyze_study(const invocation *call, const fw_study *study, fw_error *error) {
    fw_analysis found;
    if (!option_text(call, "no-verify"))
        FW_TRY(fw_reader_verify(MPI_COMM_SELF, &study->file, 0, study->records - 1, error));
    if (option_text(call, "probes"))
        FW_TRY(fw_write_probe_table(study, option_text(call, "probes"), error));
    fw_status status = fw_analyze(study, &found, error);
    if (status == FW_OK && option_text(call, "output"))
        status = write_analysis(option_text(call, "output"), study, &found, error);
    if (status == FW_OK)
        report_analysis(call, study, &found);
    fw_analysis_free(&found);
    return status;
}

static fw_status analyze(const invocation *call, fw_error *error) {
    return with_study(call, analyze_study, error);
}

const command analyze_command = {
    .name = "analyze",
    .operands = "RESULT.nc",
    .purpose = "envelopes, decay, spectra, wave speed, spanwise spread and coating",
    .least_files = 1,
    .most_files = 1,
    .runs = ON_FIRST_RANK,
    .options = {{"output", "F.nc", "write the envelopes, widths and spectra in full"},
                {"probes", "F.csv", "write the probes' series: time, then a column for each"},
                {"no-verify", NULL,
                 "skip the records' checksums, which takes a read of the whole file"}},
    .act = analyze,
};
