#include "analysis/analysis.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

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
    else if (study->setup && fw_has_gas(study->setup))
        fw_note(analysis, "no linear decay rate: the theory is for a film without gas");
    else
        analysis->linear_decay_rate = fw_spatial_decay(
            &study->film, study->frequency,
            isnan(analysis->spanwise_wavenumber) ? 0 : analysis->spanwise_wavenumber);
}

fw_status fw_analyze(const fw_study *study, fw_analysis *analysis, fw_error *error) {
    *analysis = (fw_analysis){.forcing_period = NAN,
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
    FW_TRY(fw_analyze_snapshot(study, analysis, error));
    FW_TRY(fw_analyze_kind(study, analysis, error));
    fw_analyze_drift(study, analysis);
    FW_TRY(fw_analyze_envelope(study, analysis, error));
    FW_TRY(fw_analyze_span(study, analysis, error));
    FW_TRY(fw_analyze_crests(study, analysis, error));
    FW_TRY(fw_analyze_spectra(study, analysis, error));
    FW_TRY(fw_analyze_speed(study, analysis, error));
    FW_TRY(fw_analyze_coating(study, analysis, error));
    predict_decay(study, analysis);
    fw_find_numerical_decay(study, analysis);
    return FW_OK;
}

void fw_analysis_free(fw_analysis *analysis) {
    free(analysis->faster_share);
    free(analysis->lowest);
    free(analysis->highest);
    free(analysis->rms);
    free(analysis->peak);
    free(analysis->width);
    free(analysis->three_dimensionality);
    free(analysis->stations);
    free(analysis->spectra);
    *analysis = (fw_analysis){0};
}
