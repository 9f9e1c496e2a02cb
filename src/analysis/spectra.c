/* Spectra at stations, from the probes or else from the records, and the speed of the waves. */
#include <complex.h>
#include <math.h>
#include <stdlib.h>

#include "analysis/analysis.h"
#include "maths/signal.h"

enum { FEWEST_SAMPLES = 16, RECORD_STATIONS = 5 };

/* Evenly spaced samples, from when the waves have arrived if that leaves enough. None if they are
 * too few, or too far apart for the waves. */
static fw_span usable(const fw_study *study, const fw_analysis *analysis, const double *times,
                      int count) {
    if (count < FEWEST_SAMPLES)
        return (fw_span){0};
    const double interval = times[count - 2] - times[count - 3],
                 period = fmax(0, analysis->forcing_period);
    const int end =
        fabs(times[count - 1] - times[count - 2] - interval) < 1e-4 * interval ? count : count - 1;
    const double fewest = fmax(FEWEST_SAMPLES, 2 * period / interval),
                 enough = fmax(fewest, period > 0 ? 3 * period / interval : 0.5 * count),
                 settled = fw_arrival_time(study) + period;
    int first = end - 1;
    while (first > 0 && fabs(times[first] - times[first - 1] - interval) < 1e-4 * interval &&
           (times[first - 1] >= settled || end - first < enough ||
            times[end - 1] < settled + 2 * period))
        first--;
    return end - first >= fewest && interval < analysis->longest_interval
               ? (fw_span){first, end - first}
               : (fw_span){0};
}

/* Whether a harmonic that the samples cannot follow folds onto this one, and matters beside it. */
static bool is_overlaid(const fw_analysis *analysis, int n, double share, int count,
                        double interval) {
    const double fundamental = analysis->dominant_frequency * interval;
    for (int m = (int)(0.5 / fundamental) + 1;; m++) {
        const double line = (m - 0.5) * analysis->dominant_frequency / analysis->share_spacing;
        if (!(line < analysis->shares) ||
            analysis->faster_share[(int)line] < fmax(0.05 * share, 1e-3))
            return false;
        if (fabs(fabs(remainder(m * fundamental, 1)) - n * fundamental) < 1.5 / count)
            return true;
    }
}

/* Whether the wave is as large in the first half of the samples as in the second. */
static bool is_steady(const double *series, int count, double cycles) {
    const double early = fw_amplitude_at(series, count / 2, cycles),
                 late = fw_amplitude_at(series + count / 2, count / 2, cycles);
    return fabs(late - early) <= (cycles * count < 4 ? 0.5 : 0.1) * fmax(early, late);
}

static void take_harmonics(fw_analysis *analysis, const double *samples, int count,
                           double interval) {
    const double cycles = analysis->dominant_frequency * interval;
    bool unsteady = false, overlaid = false;
    for (int k = 0; k < analysis->station_count; k++) {
        const double *series = samples + (ptrdiff_t)k * count,
                     first = fw_amplitude_at(series, count, cycles);
        const bool steady = isnan(cycles) || is_steady(series, count, cycles);
        for (int n = 1; n <= FW_HARMONICS; n++) {
            const double amplitude =
                steady && n * cycles < 0.45 ? fw_amplitude_at(series, count, n * cycles) : NAN;
            const bool hidden =
                !isnan(amplitude) && is_overlaid(analysis, n, amplitude / first, count, interval);
            analysis->stations[k].harmonics[n - 1] = hidden ? NAN : amplitude;
            overlaid |= hidden;
        }
        unsteady |= !steady;
    }
    if (unsteady)
        fw_note(analysis, "no harmonics where the waves change in size over the samples; if they "
                          "are still arriving, raise time.end");
    if (overlaid)
        fw_note(analysis, "no amplitude for the harmonics that higher ones alias onto; lower "
                          "output.every or output.probe_every");
}

/* `samples` holds one series after another. */
static fw_status take_spectra(fw_analysis *analysis, const double *samples, int count,
                              double interval, fw_error *error) {
    double strongest = 0;
    analysis->lines = count / 2 + 1;
    analysis->line_spacing = 1 / (count * interval);
    FW_TRY(FW_NEW(analysis->spectra, (size_t)analysis->station_count * (size_t)analysis->lines,
                  error));
    for (int k = 0; k < analysis->station_count; k++) {
        const double *series = samples + (ptrdiff_t)k * count;
        double cycles;
        FW_TRY(
            fw_spectrum(series, count, analysis->spectra + (ptrdiff_t)k * analysis->lines, error));
        FW_TRY(fw_strongest(series, count, &cycles, error));
        analysis->stations[k].frequency = cycles / interval;
        const double amplitude = fw_amplitude_at(series, count, cycles);
        analysis->dominant_frequency =
            amplitude > strongest ? cycles / interval : analysis->dominant_frequency;
        strongest = fmax(strongest, amplitude);
    }
    take_harmonics(analysis, samples, count, interval);
    return FW_OK;
}

typedef struct {
    double *time, *x, *z, *h, *samples, *row, *mean;
    double complex *wave;
} buffers;

static fw_status from_probes(const fw_study *study, fw_analysis *analysis, buffers *b,
                             fw_error *error) {
    size_t times[2], xs[2], zs[2], shape[2];
    FW_TRY(fw_study_get_all(study, "probe_time", &b->time, times, error));
    FW_TRY(fw_study_get_all(study, "probe_x", &b->x, xs, error));
    FW_TRY(fw_study_get_all(study, "probe_z", &b->z, zs, error));
    FW_TRY(fw_study_get_all(study, "probe_h", &b->h, shape, error));
    if (shape[0] != times[0] || shape[1] != xs[0] || shape[1] != zs[0])
        return FW_REFUSE(error, "%s: probe_h is not on (probe_time, probe); restore the file",
                         study->file.path);
    int taken = 0;
    while ((size_t)taken < shape[0] && !isnan(b->h[(size_t)taken * shape[1]]))
        taken++;
    const fw_span span = usable(study, analysis, b->time, taken);
    if (span.count == 0)
        return FW_OK;
    FW_TRY(FW_NEW(analysis->stations, shape[1], error));
    FW_TRY(FW_NEW(b->samples, shape[1] * (size_t)span.count, error));
    analysis->station_count = (int)shape[1];
    for (size_t k = 0; k < shape[1]; k++) {
        analysis->stations[k] = (fw_station){.x = b->x[k], .z = b->z[k]};
        for (int n = 0; n < span.count; n++)
            b->samples[k * (size_t)span.count + (size_t)n] =
                b->h[(size_t)(span.first + n) * shape[1] + k];
    }
    return take_spectra(analysis, b->samples, span.count,
                        b->time[span.first + 1] - b->time[span.first], error);
}

static fw_status from_records(const fw_study *study, fw_analysis *analysis, fw_span span,
                              buffers *b, fw_error *error) {
    int columns[RECORD_STATIONS];
    FW_TRY(FW_NEW(analysis->stations, RECORD_STATIONS, error));
    FW_TRY(FW_NEW(b->samples, (size_t)RECORD_STATIONS * (size_t)span.count, error));
    analysis->station_count = RECORD_STATIONS;
    for (int k = 0; k < RECORD_STATIONS; k++) {
        columns[k] = study->clear_x.first +
                     (int)(study->clear_x.count *
                           (0.5 + study->direction * ((k + 0.5) / RECORD_STATIONS - 0.5)));
        analysis->stations[k] =
            (fw_station){.x = study->x[columns[k]], .z = study->z[analysis->liveliest_row]};
    }
    for (int n = 0; n < span.count; n++) {
        FW_TRY(
            fw_study_row(study, FW_OF_H, span.first + n, analysis->liveliest_row, b->row, error));
        for (int k = 0; k < RECORD_STATIONS; k++)
            b->samples[(ptrdiff_t)k * span.count + n] = b->row[columns[k]];
    }
    return take_spectra(analysis, b->samples, span.count,
                        study->time[span.first + 1] - study->time[span.first], error);
}

/* The dominant frequency's part of h is A(x) exp(-i omega t); the phase of A turns at the rate k.
 */
static fw_status speed_from_records(const fw_study *study, fw_analysis *analysis, fw_span span,
                                    buffers *b, fw_error *error) {
    const double omega = 2 * M_PI * analysis->dominant_frequency;
    const fw_span window = study->window;
    double complex leak = 0;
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
    if (analysis->records_alias)
        fw_note(analysis,
                "the records alias the waves, so no figure comes from their order in time; lower "
                "output.every to %s",
                fw_study_say_time(study, analysis->longest_interval / 4).chars);
    if (!analysis->stations)
        fw_note(analysis,
                "no spectra or dominant frequency: they need %d even samples, over two periods and "
                "more than two per period; set output.probes, or lower output.every or "
                "output.probe_every",
                FEWEST_SAMPLES);
    else if (isnan(analysis->dominant_frequency))
        fw_note(analysis,
                "no dominant frequency: the samples hold no two periods of a wave; raise time.end");
    if (!isfinite(analysis->phase_speed))
        fw_note(analysis, "no phase speed: it needs settled waves that travel one way; lower "
                          "output.every to a quarter of their period");
    if (isnan(analysis->wavelength) && isnan(study->jet))
        fw_note(
            analysis,
            "no wavelength: it needs two waves within the window; raise time.end or grid.length_x");
}

static fw_status analyze_with(const fw_study *study, fw_analysis *analysis, buffers *b,
                              fw_error *error) {
    const bool has_h = fw_study_has(study, FW_OF_H);
    const fw_span records =
        has_h ? usable(study, analysis, study->time, study->records) : (fw_span){0};
    analysis->records_alias =
        study->records > 2 && study->time[study->records - 2] - study->time[study->records - 3] >=
                                  analysis->longest_interval;
    FW_TRY(FW_NEW(b->row, study->nx, error));
    if (fw_reader_has(&study->file, "probe_h"))
        FW_TRY(from_probes(study, analysis, b, error));
    if (!analysis->stations && records.count > 0)
        FW_TRY(from_records(study, analysis, records, b, error));
    if (records.count > 0 && analysis->dominant_frequency *
                                     (study->time[records.first + 1] - study->time[records.first]) <
                                 0.5)
        FW_TRY(speed_from_records(study, analysis, records, b, error));
    /* Until the waves fill the window, their front is what one record shows. */
    const bool settled =
        fw_study_end(study) >= fw_arrival_time(study) + fmax(0, analysis->forcing_period);
    if (!settled && study->has_inlet && isnan(analysis->decay_rate))
        analysis->wavelength = NAN;
    if (isnan(analysis->phase_speed) && (settled || !isnan(analysis->decay_rate)) &&
        fw_study_end(study) > 0)
        analysis->phase_speed = speed_from_snapshot(study, analysis);
    note_what_is_missing(study, analysis);
    return FW_OK;
}

fw_status fw_analyze_spectra(const fw_study *study, fw_analysis *analysis, fw_error *error) {
    buffers b = {0};
    const fw_status status = analyze_with(study, analysis, &b, error);
    void *all[] = {b.time, b.x, b.z, b.h, b.samples, b.row, b.mean, b.wave};
    for (int k = 0; k < FW_COUNT(all); k++)
        free(all[k]);
    return status;
}
