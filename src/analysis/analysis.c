#include "analysis/analysis.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "setup/aliasing.h"
#include "stability/dispersion.h"

void fw_note(fw_analysis *analysis, const char *format, ...) {
    if (analysis->note_count == FW_MOST_NOTES)
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(analysis->notes[analysis->note_count++], sizeof *analysis->notes, format, arguments);
    va_end(arguments);
}

static void predict_decay(const fw_study *study, fw_analysis *analysis) {
    if (!study->has_inlet || !(study->frequency > 0))
        return;
    if (analysis->absolutely_unstable)
        fw_note(analysis, "no linear decay rate: by its model the film is absolutely unstable");
    else if (study->is_3d && study->wraps_across && fw_reader_has(&study->file, "h") &&
             !(study->periodic_z && fw_study_has(study, FW_OF_H)))
        fw_note(analysis, "no linear decay rate: the records cannot show the waves' spanwise "
                          "wavenumber; keep the whole width, with a stride that divides its cells");
    else if (fw_is_under_gas(study))
        fw_note(analysis, "no linear decay rate: a gas may move the film away from h0; `filmwave "
                          "stability` gives the rate at h0");
    else
        analysis->linear_decay_rate = fw_spatial_decay(
            &study->film, study->frequency,
            isnan(analysis->spanwise_wavenumber) ? 0 : analysis->spanwise_wavenumber);
}

static void hide(fw_study *study, fw_studied first, fw_studied last) {
    for (fw_studied field = first; field <= last; field++)
        study->fields[field] = (fw_variable){0};
}

static void note_cut(const fw_study *study, fw_analysis *analysis, char axis, const double *at,
                     fw_span used) {
    fw_note(analysis,
            "the figures from records and statistics are for %c = %s to %s, as output.window_%c "
            "keeps no more",
            axis, fw_say_roughly(&study->message_units, FW_LENGTH, at[used.first]).chars,
            fw_say_roughly(&study->message_units, FW_LENGTH, at[used.first + used.count - 1]).chars,
            axis);
}

/* The study, less the fields that a window or a stride has made misleading. */
static fw_study trusted_part(const fw_study *study, fw_analysis *analysis) {
    const fw_aliasing found = study->setup ? fw_aliasing_of(study->setup) : (fw_aliasing){0};
    const bool thinned = study->is_cut_x || study->kept.x.stride > 1;
    fw_study part = *study;
    if ((thinned && study->window.count < 8) || study->clear_z.count == 0) {
        hide(&part, FW_OF_H, FW_OF_H_STD);
        fw_note(
            analysis,
            "no figures from records or statistics: they hold under eight cells clear of the "
            "sponges and above any jet; widen or move the output's window, or lower its stride");
        return part;
    }
    if (found.stride_x.aliases || found.stride_z.aliases) {
        /* The rows that are kept sample noise fairly, but may all lie in a regular wave's nodes. */
        const bool misses = found.stride_z.aliases && !analysis->inlet_is_noisy;
        hide(&part, FW_OF_H, misses ? FW_OF_H_STD : FW_OF_QZ);
        fw_note(analysis,
                "no figures from the records%s: output.stride_%c aliases the waves; lower it",
                misses ? " or statistics" : "", found.stride_z.aliases ? 'z' : 'x');
    }
    if (study->is_cut_x && study->window.count > 0)
        note_cut(study, analysis, 'x', study->x, study->window);
    if (study->is_cut_z)
        note_cut(study, analysis, 'z', study->z, study->clear_z);
    return part;
}

static fw_status analyze_film(const fw_study *study, fw_analysis *analysis, fw_error *error) {
    FW_TRY(fw_analyze_snapshot(study, analysis, error));
    FW_TRY(fw_analyze_kind(study, analysis, error));
    fw_analyze_drift(study, analysis);
    FW_TRY(fw_analyze_envelope(study, analysis, error));
    FW_TRY(fw_analyze_span(study, analysis, error));
    FW_TRY(fw_analyze_crests(study, analysis, error));
    FW_TRY(fw_open_stations(study, analysis, error));
    FW_TRY(fw_analyze_spectra(study, analysis, error));
    FW_TRY(fw_analyze_speed(study, analysis, error));
    FW_TRY(fw_analyze_coating(study, analysis, error));
    FW_TRY(fw_analyze_stations(study, analysis, error));
    predict_decay(study, analysis);
    fw_find_numerical_decay(study, analysis);
    return FW_OK;
}

fw_status fw_analyze(const fw_study *study, fw_band band, fw_analysis *analysis, fw_error *error) {
    *analysis = (fw_analysis){.stations = {.band = band, .speed = NAN},
                              .crest_height = NAN,
                              .trough_height = NAN,
                              .probe_speed = NAN,
                              .forcing_period = NAN,
                              .forcing_frequency = NAN,
                              .wavelength = NAN,
                              .snapshot_speed = NAN,
                              .wave_period = NAN,
                              .longest_interval = INFINITY,
                              .rough_speed = NAN,
                              .spot_speed = NAN,
                              .decay_rate = NAN,
                              .decay_rate_error = NAN,
                              .decay_intercept = NAN,
                              .fit_quality = NAN,
                              .linear_decay_rate = NAN,
                              .numerical_decay_rate = NAN,
                              .amplitude = NAN,
                              .spanwise_wavenumber = NAN,
                              .spanwise_spread = NAN,
                              .spread_angle = NAN,
                              .spread_angle_error = NAN,
                              .crest_spacing = {NAN, NAN},
                              .crest_rate = {NAN, NAN},
                              .spectrum_error = NAN,
                              .strongest_line = NAN,
                              .dominant_frequency_error = NAN,
                              .dominant_frequency = NAN,
                              .phase_speed = NAN,
                              .coating_mean = NAN,
                              .coating_deviation = NAN,
                              .coating_least = NAN,
                              .coating_most = NAN,
                              .ripple_amplitude = NAN,
                              .ripple_wavelength = NAN};
    FW_TRY(fw_analyze_forcing(study, analysis, error));
    const fw_study trusted = trusted_part(study, analysis);
    return analyze_film(&trusted, analysis, error);
}

void fw_analysis_free(fw_analysis *analysis) {
    free(analysis->faster_share);
    free(analysis->lowest);
    free(analysis->highest);
    free(analysis->rms);
    free(analysis->peak);
    free(analysis->width);
    free(analysis->three_dimensionality);
    free(analysis->gauges);
    free(analysis->spectra);
    fw_station_set_free(&analysis->stations);
    *analysis = (fw_analysis){0};
}
