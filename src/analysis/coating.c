/* The coating that a wiping run sends out of the domain. Frozen on the strip it is -qx thick, and
 * in a steady state qx is the same at every x, so along x it varies only by its ripple. */
#include <math.h>
#include <stdlib.h>

#include "analysis/analysis.h"
#include "analysis/signal.h"

/* From the sponge at the outlet, three quarters of the way to the jet. */
static fw_span wiped_stretch(const fw_study *study, double jet) {
    fw_span stretch = {study->clear_x.first, 0};
    const double end = study->x[stretch.first] + 0.75 * (jet - study->x[stretch.first]);
    while (stretch.first + stretch.count < study->nx &&
           study->x[stretch.first + stretch.count] < end)
        stretch.count++;
    return stretch;
}

static double ripple_of(const double *row, int count, double mean) {
    double variance = 0;
    for (int i = 0; i < count; i++)
        variance += fw_window_weight(i, count) * (row[i] - mean) * (row[i] - mean);
    return sqrt(2 * variance);
}

static fw_status analyze_with(const fw_study *study, fw_analysis *analysis, fw_span stretch,
                              double *row, fw_error *error) {
    const fw_span rows = study->clear_z;
    double mean = 0, squares = 0, largest = -1;
    int rippliest = 0;
    for (int j = 0; j < rows.count; j++) {
        FW_TRY(fw_study_row(study, "qx", study->records - 1, rows.first + j, row, error));
        const double coating = -fw_window_mean(row + stretch.first, stretch.count),
                     ripple = ripple_of(row + stretch.first, stretch.count, -coating),
                     deviation = coating - mean;
        mean += deviation / (j + 1);
        squares += deviation * (coating - mean);
        analysis->coating_least = fmin(analysis->coating_least, coating);
        analysis->coating_most = fmax(analysis->coating_most, coating);
        rippliest = ripple > largest ? rows.first + j : rippliest;
        largest = fmax(largest, ripple);
    }
    analysis->coating_mean = mean;
    analysis->coating_deviation = sqrt(squares / rows.count);
    analysis->ripple_amplitude = largest;
    if (analysis->lowest && !isnan(analysis->lowest[0])) { /* the envelope at the outlet itself */
        FW_TRY(fw_study_row(study, "h_max", 0, rippliest, row, error));
        const double highest = row[stretch.first];
        FW_TRY(fw_study_row(study, "h_min", 0, rippliest, row, error));
        analysis->ripple_amplitude = (highest - row[stretch.first]) / 2;
    }
    double cycles;
    FW_TRY(fw_study_row(study, "qx", study->records - 1, rippliest, row, error));
    FW_TRY(fw_strongest(row + stretch.first, stretch.count, &cycles, error));
    if (largest > 1e-5 * mean)
        analysis->ripple_wavelength = (study->x[1] - study->x[0]) / cycles;
    if (largest > 1e-3 * mean && isnan(cycles))
        fw_note(analysis,
                "no ripple wavelength: under two waves lie above the jet; raise jet.position and "
                "grid.length_x, or time.end if the film is still settling");
    return FW_OK;
}

fw_status fw_analyze_coating(const fw_study *study, fw_analysis *analysis, fw_error *error) {
    const double jet = fw_reader_number(&study->file, "jet_position");
    if (isnan(jet) && (study->has_inlet || study->periodic_x || study->direction > 0))
        return FW_OK;
    /* A jet given as gas formulas or a file is taken to stand in the middle. */
    const double position = isnan(jet) ? study->length / 2 : jet;
    const fw_span stretch = wiped_stretch(study, position);
    if (!fw_reader_has(&study->file, "qx") || stretch.count < 8) {
        fw_note(
            analysis,
            "no coating: it needs qx in output.fields, and jet.position well clear of the outlet");
        return FW_OK;
    }
    if (study->time[study->records - 1] < position)
        fw_note(
            analysis,
            "the coating at the outlet is still the initial film; raise time.end to %.4g or more",
            2 * position);
    double *row = NULL;
    FW_TRY(FW_NEW(row, study->nx, error));
    const fw_status status = analyze_with(study, analysis, stretch, row, error);
    free(row);
    return status;
}
