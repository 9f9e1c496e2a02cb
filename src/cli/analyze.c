#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "advice/jet_advice.h"
#include "analysis/analysis.h"
#include "analysis/probe_table.h"
#include "analysis/wiping.h"
#include "cli/command.h"

/* A few hundred points are enough for JSON; --output has them all. */
static json_t *thinned(const double *values, int count) {
    json_t *list = values ? json_array() : json_null();
    for (int i = 0; values && i < count; i += count / 256 + 1)
        json_array_append_new(list, json_number(values[i]));
    return list;
}

static fw_word frequency_of(const fw_message_units *units, double value, int digits) {
    const fw_message_unit *unit = &units->of[FW_FREQUENCY];
    return figure(value * (*unit->name ? unit->per_value : 1), digits);
}

static void print_gauge(const invocation *call, const fw_message_units *units, const fw_gauge *at,
                        bool random) {
    const fw_message_unit *thickness = &units->of[FW_THICKNESS];
    say(call, "%14s %14s %14s ", fw_say(units, FW_LENGTH, at->x).chars,
        fw_say(units, FW_LENGTH, at->z).chars,
        isnan(at->frequency.value) ? "-" : fw_say(units, FW_FREQUENCY, at->frequency.value).chars);
    if (random)
        say(call, " %9s %12s %9s", frequency_of(units, at->frequency.error, 2).chars,
            frequency_of(units, at->crest_rate.value, 3).chars,
            frequency_of(units, at->crest_rate.error, 2).chars);
    for (int n = 0; n < FW_HARMONICS && !random; n++)
        say(call, " %9s",
            figure(at->harmonics[n] * (*thickness->name ? thickness->per_value : 1), 3).chars);
    say(call, "\n");
}

static void report_gauges(const invocation *call, const fw_message_units *units,
                          const fw_analysis *found) {
    const char *unit = units->of[FW_THICKNESS].name;
    json_t *stations = json_array();
    bool random = false;
    json_object_set_new(call->report, "stations", stations);
    for (int k = 0; k < found->gauge_count; k++)
        random |= !isnan(found->gauges[k].crest_rate.value);
    if (random)
        say(call, "\n%14s %14s %14s  %9s %12s %9s\n", "x", "z", "frequency", "+-", "crest rate",
            "+-");
    else if (found->gauge_count > 0)
        say(call, "\n%14s %14s %14s   amplitudes of the first %d harmonics%s%s\n", "x", "z",
            "frequency", FW_HARMONICS, *unit ? ", in " : "", unit);
    for (const fw_gauge *at = found->gauges; at < found->gauges + found->gauge_count; at++) {
        json_array_append_new(
            stations,
            json_pack("{sosososososososososo}", "crest_height", json_number(at->crest_height),
                      "trough_height", json_number(at->trough_height), "speed",
                      json_number(at->speed), "x", json_number(at->x), "z", json_number(at->z),
                      "frequency", json_number(at->frequency.value), "frequency_error",
                      json_number(at->frequency.error), "crest_rate",
                      json_number(at->crest_rate.value), "crest_rate_error",
                      json_number(at->crest_rate.error), "harmonics",
                      json_numbers(at->harmonics, FW_HARMONICS)));
        print_gauge(call, units, at, random);
    }
}

/* People are spared the empty columns. */
static void print_track(const invocation *call, const fw_message_units *units,
                        const fw_analysis *found) {
    bool shown[FW_TRACK_COLUMNS] = {false};
    for (int n = 0; n < FW_TRACK_COLUMNS; n++)
        for (int k = 0; k < found->tracked; k++)
            shown[n] |= !isnan(fw_track_value(&found->track[k], n));
    say(call, "\n");
    for (int n = 0; n < FW_TRACK_COLUMNS; n++)
        if (shown[n])
            say(call, "%12s ", fw_track_columns[n].name);
    for (int k = 0; k < found->tracked; k++) {
        say(call, "\n");
        for (int n = 0; n < FW_TRACK_COLUMNS; n++) {
            const double value = fw_track_value(&found->track[k], n);
            if (shown[n])
                say(call, "%12s ",
                    isnan(value) ? "-" : fw_say(units, fw_track_columns[n].quantity, value).chars);
        }
    }
    say(call, "\n");
}

static void report_track(const invocation *call, const fw_study *study, const fw_analysis *found) {
    const fw_scales *si = &study->scales;
    json_t *track = json_array();
    json_object_set_new(call->report, "track", track);
    for (const fw_spot *spot = found->track; spot < found->track + found->tracked; spot++) {
        json_t *entry = json_object();
        json_array_append_new(track, entry);
        for (int n = 0; n < FW_TRACK_COLUMNS; n++) {
            const fw_track_column *column = &fw_track_columns[n];
            const double value = fw_track_value(spot, n);
            char name[32];
            json_object_set_new(entry, column->name, json_number(value));
            snprintf(name, sizeof name, "%s_si", column->name);
            if (si->known)
                json_object_set_new(entry, name,
                                    json_number(value * fw_scale_of(si, column->quantity)));
        }
    }
    if (found->tracked > 0)
        print_track(call, &study->message_units, found);
}

/* Scripts get every figure. People are spared an empty one, unless this kind of film could have it.
 */
static invocation sparing(const invocation *call, bool expected, double value) {
    invocation told = *call;
    told.json |= !expected && isnan(value); /* which prints nothing but the final report */
    return told;
}

static void report_figure(const invocation *call, bool expected, const char *name, double value,
                          double scale, const char *unit) {
    const invocation told = sparing(call, expected, value);
    report_scaled(&told, name, value, scale, unit);
}

static void report_pure(const invocation *call, bool expected, const char *name, double value,
                        const char *remark) {
    const invocation told = sparing(call, expected, value);
    report_number(&told, name, value, remark);
}

static void report_coating(const invocation *call, const fw_scales *si, const fw_analysis *found) {
    report_scaled(call, "coating_mean", found->coating_mean, si->h, "m");
    report_number(call, "coating_weight", fw_coat_weight(si, found->coating_mean), "g/m2");
    report_scaled(call, "coating_deviation", found->coating_deviation, si->h, "m");
    report_scaled(call, "coating_least", found->coating_least, si->h, "m");
    report_scaled(call, "coating_most", found->coating_most, si->h, "m");
    report_scaled(call, "ripple_amplitude", found->ripple_amplitude, si->h, "m");
    report_figure(call, fw_has_waves(found), "ripple_wavelength", found->ripple_wavelength, si->x,
                  "m");
}

static void report_waves(const invocation *call, const fw_study *study, const fw_analysis *found) {
    const fw_scales *si = &study->scales;
    const bool waves = fw_has_waves(found) && isnan(study->jet),
               regular = waves && found->kind == FW_FILM_WAVES;
    report_figure(call, waves, "decay_rate", found->decay_rate, 1 / si->x, "1/m");
    report_figure(call, false, "decay_rate_error", found->decay_rate_error, 1 / si->x, "1/m");
    report_figure(call, false, "numerical_decay_rate", found->numerical_decay_rate, 1 / si->x,
                  "1/m");
    report_pure(call, waves, "fit_quality", found->fit_quality, "R^2");
    report_figure(call, regular, "linear_decay_rate", found->linear_decay_rate, 1 / si->x, "1/m");
    report_figure(call, waves, "amplitude", found->amplitude, si->h, "m");
    report_figure(call, waves, "dominant_frequency", found->dominant_frequency, 1 / si->t, "Hz");
    report_figure(call, false, "dominant_frequency_error", found->dominant_frequency_error,
                  1 / si->t, "Hz");
    report_figure(call, waves, "phase_speed", found->phase_speed, si->u, "m/s");
    report_figure(call, regular, "wavelength", found->wavelength, si->x, "m");
    report_figure(call, false, "crest_rate", found->crest_rate.value, 1 / si->t, "Hz");
    report_figure(call, false, "crest_rate_error", found->crest_rate.error, 1 / si->t, "Hz");
    report_figure(call, false, "crest_height", found->crest_height, si->h, "m");
    report_figure(call, false, "trough_height", found->trough_height, si->h, "m");
    report_figure(call, false, "probe_speed", found->probe_speed, si->u, "m/s");
    report_figure(call, false, "crest_spacing", found->crest_spacing.value, si->x, "m");
    report_figure(call, false, "crest_spacing_error", found->crest_spacing.error, si->x, "m");
    report_pure(call, false, "spectrum_error", found->spectrum_error,
                "of each averaged amplitude, as a share");
    report_figure(call, false, "spot_speed", found->spot_speed, si->u, "m/s");
    if (!study->is_3d)
        return;
    const int far = fw_far_column(study);
    report_pure(call, waves, "spanwise_spread", found->spanwise_spread,
                study->is_cut_x ? "width at the window's end over that at its start"
                                : "width at 90 % of the length over that at 30 %");
    if (found->three_dimensionality && study->window.count > 0)
        report_pure(call, waves, "three_dimensionality", found->three_dimensionality[far],
                    "at the window's far end: 0 for straight crests, 1 for rivulets");
    report_figure(call, false, "streak_peak", found->peak ? found->peak[far] : NAN, si->h, "m");
    report_figure(call, false, "streak_width",
                  found->peak && found->width ? found->width[far] : NAN, si->x, "m");
    report_pure(call, waves, "spread_angle", found->spread_angle, "degrees");
    report_pure(call, false, "spread_angle_error", found->spread_angle_error, "degrees");
    report_figure(call, regular, "spanwise_wavenumber", found->spanwise_wavenumber, 1 / si->x,
                  "1/m");
}

static void report_analysis(const invocation *call, const fw_study *study,
                            const fw_analysis *found) {
    const fw_scales *si = &study->scales;
    report_scaled(call, "time", study->time[study->records - 1], si->t, "s");
    report_figure(call, false, "travelled",
                  fw_is_piece(study) ? -study->film.alpha * fw_study_end(study) : NAN, si->x, "m");
    report_text(call, "kind", fw_film_kind_names[found->kind]);
    report_waves(call, study, found);
    if (!isnan(study->jet))
        report_coating(call, si, found);
    fw_wiping knife;
    fw_error no_knife;
    if (study->setup && study->setup->jet.present && !fw_jet_uses(&study->setup->jet) &&
        fw_wipe(study->setup, (fw_wiping_task){false, NAN}, &knife, &no_knife) == FW_OK)
        fw_advise_on_coating(adviser_of(call), study->setup, found->coating_mean, knife.coating);
    json_object_set_new(call->report, "along_x",
                        json_pack("{sososososososo}", "h_rms", thinned(found->rms, study->nx),
                                  "peak", thinned(found->peak, study->nx), "three_dimensionality",
                                  thinned(found->three_dimensionality, study->nx), "x",
                                  thinned(study->x, study->nx), "h_min",
                                  thinned(found->lowest, study->nx), "h_max",
                                  thinned(found->highest, study->nx), "spanwise_width",
                                  thinned(found->width, study->nx)));
    report_gauges(call, &study->message_units, found);
    report_stations(call, study, &found->stations);
    report_track(call, study, found);
    json_object_set_new(call->report, "notes", json_array());
    for (int k = 0; k < found->note_count; k++) {
        json_array_append_new(json_object_get(call->report, "notes"), json_text(found->notes[k]));
        if (!call->quiet)
            fprintf(stderr, "filmwave: note: %s\n", found->notes[k]);
    }
}

static fw_status choose_band(const invocation *call, const fw_study *study, fw_band *band,
                             fw_error *error) {
    *band = study->setup ? fw_band_of(study->setup) : (fw_band){NAN, NAN};
    if (!option_text(call, "band"))
        return FW_OK;
    FW_TRY(option_band(call, "band", &study->scales, band, error));
    if (study->stations.stations == 0)
        return FW_REFUSE(error, "--band: %s has no stations; run it with output.stations",
                         study->file.path);
    return study->setup
               ? fw_error_locate(error, fw_check_band(study->setup, *band, error), "--band")
               : FW_OK;
}

static fw_status analyze_study(const invocation *call, const fw_study *study, fw_error *error) {
    fw_analysis found;
    fw_band band;
    FW_TRY(fw_team_agree(study->team, choose_band(call, study, &band, error), error));
    if (!option_text(call, "no-verify"))
        FW_TRY(fw_verify_result(study->team->comm, &study->file, study->records, error));
    if (option_text(call, "probes") && call->speaks)
        FW_TRY(fw_write_probe_table(study, option_text(call, "probes"), error));
    fw_status status = fw_analyze(study, band, &found, error);
    if (status == FW_OK && option_text(call, "output") && call->speaks)
        status = fw_write_analysis(option_text(call, "output"), study, &found, error);
    if (status == FW_OK && call->speaks)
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
    .purpose = "envelopes, decay, spectra, wave speed, spanwise spread, coating and waviness",
    .least_files = 1,
    .most_files = 1,
    .runs = READING_ON_ALL_RANKS,
    .options = {{"band", "A,B",
                 "the shortest and longest wavelength of waviness, in place of analysis.band"},
                {"output", "F.nc", "write the envelopes, widths and spectra in full"},
                {"probes", "F.csv", "write the probes' series: time, then a column for each"},
                {"no-verify", NULL,
                 "skip the records' checksums, which takes a read of the whole file"}},
    .act = analyze,
};
