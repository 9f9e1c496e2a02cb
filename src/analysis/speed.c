/* The speed of the waves: from the records' phases, or else from the last record alone. */
#include <complex.h>
#include <math.h>
#include <stdlib.h>

#include "analysis/analysis.h"
#include "maths/signal.h"

typedef struct {
    double *row, *mean;
    double complex *wave;
} buffers;

/* The strongest frequency's part of h is A(x) exp(-i omega t); the phase of A turns at the rate k.
 */
static fw_status speed_from_records(const fw_study *study, fw_analysis *analysis, fw_span span,
                                    buffers *b, fw_error *error) {
    const double omega = 2 * M_PI * analysis->strongest_line;
    const fw_span window = study->window;
    double complex leak = 0;
    FW_TRY(FW_NEW(b->row, study->nx, error));
    FW_TRY(FW_NEW(b->mean, study->nx, error));
    FW_TRY(FW_NEW(b->wave, study->nx, error));
    for (int n = 0; n < span.count; n++) {
        const double weight = fw_window_weight(n, span.count);
        const double complex phasor = weight * cexp(I * omega * study->time[span.first + n]);
        FW_TRY(
            fw_study_row(study, FW_OF_H, span.first + n, analysis->liveliest_row, b->row, error));
        leak += phasor;
        for (int i = window.first; i < window.first + window.count; i++) {
            b->mean[i] += weight * b->row[i];
            b->wave[i] += phasor * b->row[i];
        }
    }
    for (int i = window.first; i < window.first + window.count; i++)
        b->wave[i] -= leak * b->mean[i];
    /* Where waves run both ways, the phase turns unevenly. */
    double weights = 0, turns = 0, squares = 0;
    for (int i = window.first + 1; i < window.first + window.count; i++) {
        const double complex turn = b->wave[i] * conj(b->wave[i - 1]);
        const double dx = study->x[i] - study->x[i - 1], k = carg(turn) / dx,
                     weight = cabs(turn) * dx;
        weights += weight;
        turns += weight * k;
        squares += weight * k * k;
    }
    if (turns * turns > 0.9 * weights * squares)
        analysis->phase_speed = omega * weights / turns;
    return FW_OK;
}

/* A train that has the inlet's frequency moves by a wavelength in each of its periods. */
static double speed_from_snapshot(const fw_study *study, const fw_analysis *analysis) {
    if (!isnan(analysis->forcing_period) && isnan(analysis->decay_rate) &&
        isnan(analysis->dominant_frequency))
        return NAN; /* nothing shows that the train has settled */
    const double forced = study->direction * analysis->forcing_frequency * analysis->wavelength;
    const bool confirmed =
        fabs(forced / analysis->snapshot_speed - 1) < 0.05 ||
        (isnan(analysis->snapshot_speed) &&
         fabs(analysis->dominant_frequency / analysis->forcing_frequency - 1) < 0.01);
    if (confirmed && study->has_inlet)
        return forced;
    return isnan(study->jet) ? analysis->snapshot_speed : NAN;
}

static void note_what_is_missing(const fw_study *study, fw_analysis *analysis) {
    if (!isfinite(analysis->phase_speed))
        fw_note(analysis, "no phase speed: it needs settled waves that travel one way; lower "
                          "output.every to a quarter of their period");
    if (isnan(analysis->wavelength) && analysis->kind == FW_FILM_WAVES)
        fw_note(
            analysis,
            "no wavelength: it needs two waves within the window; raise time.end or grid.length_x");
    else if (isnan(analysis->wavelength) && isnan(analysis->crest_spacing.value) &&
             study->has_inlet)
        fw_note(analysis, "no crest spacing: it needs six crests within the window; raise time.end "
                          "or grid.length_x");
}

fw_status fw_analyze_speed(const fw_study *study, fw_analysis *analysis, fw_error *error) {
    const fw_span records = fw_study_has(study, FW_OF_H)
                                ? fw_usable_samples(study, analysis, study->time, study->records)
                                : (fw_span){0};
    if (analysis->kind == FW_FILM_STEADY)
        return FW_OK;
    if (records.count > 0 &&
        analysis->strongest_line * (study->time[records.first + 1] - study->time[records.first]) <
            0.5) {
        buffers b = {0};
        const fw_status status = speed_from_records(study, analysis, records, &b, error);
        free(b.row);
        free(b.mean);
        free(b.wave);
        FW_TRY(status);
    }
    /* Until the waves fill the window, their front is what one record shows. */
    const bool settled =
        fw_study_end(study) >= analysis->arrival + fmax(0, analysis->forcing_period) ||
        !isnan(analysis->decay_rate);
    if (!settled && study->has_inlet)
        analysis->wavelength = NAN;
    if (isnan(analysis->phase_speed) && settled && fw_study_end(study) > 0)
        analysis->phase_speed = speed_from_snapshot(study, analysis);
    const bool is_hidden = !fw_study_has(study, FW_OF_H) && fw_reader_has(&study->file, "h");
    if (fw_has_waves(analysis) && isnan(study->jet) && !is_hidden)
        note_what_is_missing(study, analysis);
    return FW_OK;
}
