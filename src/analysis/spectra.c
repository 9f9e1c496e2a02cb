/* Spectra at points, from the probes, or else the stations, or else the records. */
#include <math.h>
#include <stdlib.h>

#include "analysis/analysis.h"
#include "maths/signal.h"

enum { FEWEST_SAMPLES = 16, FEWEST_SEGMENTS = 5, RECORD_GAUGES = 5 };

fw_span fw_usable_samples(const fw_study *study, const fw_analysis *analysis, const double *times,
                          int count) {
    if (count < FEWEST_SAMPLES)
        return (fw_span){0};
    const double interval = times[count - 2] - times[count - 3],
                 period = fmax(0, analysis->forcing_period);
    const int end =
        fabs(times[count - 1] - times[count - 2] - interval) < 1e-4 * interval ? count : count - 1;
    const double fewest = fmax(FEWEST_SAMPLES, 2 * period / interval),
                 enough = fmax(fewest, period > 0 ? 3 * period / interval : 0.5 * count),
                 settled = analysis->arrival + period;
    /* A gas sends a front down from the inlet, whose wake outlasts the waves' arrival. */
    const double from = study->has_inlet && isnan(study->jet) && fw_is_under_gas(study)
                            ? fmax(settled, study->statistics_from)
                            : settled;
    int first = end - 1;
    while (
        first > 0 && fabs(times[first] - times[first - 1] - interval) < 1e-4 * interval &&
        (times[first - 1] >= from || end - first < enough || times[end - 1] < settled + 2 * period))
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
    for (int k = 0; k < analysis->gauge_count; k++) {
        const double *series = samples + (ptrdiff_t)k * count,
                     first = fw_amplitude_at(series, count, cycles);
        const bool random = !isnan(analysis->gauges[k].crest_rate.value) || isnan(cycles),
                   steady = !random && is_steady(series, count, cycles);
        for (int n = 1; n <= FW_HARMONICS; n++) {
            const double amplitude =
                steady && n * cycles < 0.45 ? fw_amplitude_at(series, count, n * cycles) : NAN;
            const bool hidden =
                !isnan(amplitude) && is_overlaid(analysis, n, amplitude / first, count, interval);
            analysis->gauges[k].harmonics[n - 1] = hidden ? NAN : amplitude;
            overlaid |= hidden;
        }
        unsteady |= !steady && !random;
    }
    if (unsteady)
        fw_note(analysis, "no harmonics where the waves change in size over the samples; if they "
                          "are still arriving, raise time.end");
    if (overlaid)
        fw_note(analysis, "no amplitude for the harmonics that higher ones alias onto; lower "
                          "output.every or output.probe_every");
}

/* Series of equal length, one after another. */
typedef struct {
    const double *samples;
    int count;
    double interval;
} series_set;

static const double *series_of(series_set set, int gauge) {
    return set.samples + (ptrdiff_t)gauge * set.count;
}

/* The strongest line of each. Sets *any_random, and leaves a gauge's frequency NaN, where that is
 * only the luckiest line of noise. */
static fw_status take_lines(fw_analysis *analysis, series_set set, bool *any_random,
                            fw_error *error) {
    enum { LINES_TO_TELL = 8 }; /* below it, a wave's harmonics crowd as noise does */
    double strongest = 0, strongest_of_all = 0;
    for (int k = 0; k < analysis->gauge_count; k++) {
        fw_gauge *gauge = &analysis->gauges[k];
        const double *series = series_of(set, k);
        double cycles, *spectrum = analysis->spectra + (ptrdiff_t)k * analysis->lines;
        gauge->frequency = gauge->crest_rate = (fw_estimate){NAN, NAN};
        FW_TRY(fw_spectrum(series, set.count, spectrum, error));
        FW_TRY(fw_strongest(series, set.count, &cycles, error));
        if (isnan(cycles) || fw_count_waves(series, set.count) < fw_fewest_waves(analysis))
            continue;
        const double amplitude = fw_amplitude_at(series, set.count, cycles);
        analysis->strongest_line =
            amplitude > strongest_of_all ? cycles / set.interval : analysis->strongest_line;
        strongest_of_all = fmax(strongest_of_all, amplitude);
        const bool noisy = analysis->kind == FW_FILM_NOISY;
        if ((noisy && isnan(analysis->forcing_period)) ||
            ((noisy || cycles * set.count >= LINES_TO_TELL) &&
             !fw_has_sharp_line(spectrum, analysis->lines))) {
            fw_crests crests = {0};
            fw_add_crests(&crests, series, set.count, 1);
            const fw_estimate gap = fw_mean_gap(&crests);
            const double rate = 1 / (gap.value * set.interval);
            gauge->crest_rate =
                (fw_estimate){crests.gaps > 1 ? rate : NAN, rate * gap.error / gap.value};
            *any_random = true;
            continue;
        }

        gauge->frequency.value = cycles / set.interval;
        analysis->dominant_frequency =
            amplitude > strongest ? gauge->frequency.value : analysis->dominant_frequency;
        strongest = fmax(strongest, amplitude);
    }
    return FW_OK;
}

/* Each segment holds eight waves or so. */
static int segments_for(const fw_analysis *analysis, series_set set) {
    double waves = INFINITY;
    for (int k = 0; k < analysis->gauge_count; k++)
        waves = fmin(waves, analysis->gauges[k].crest_rate.value * set.interval * set.count);
    return isinf(waves) ? 0 : (int)fmin(waves / 4 - 1, 63);
}

static fw_status average_spectra(const fw_study *study, fw_analysis *analysis, series_set set,
                                 fw_error *error) {
    const int segments = segments_for(analysis, set),
              length = fw_segment_length(set.count, segments);
    const bool has_line = !isnan(analysis->dominant_frequency);
    double strongest = 0, furthest = -INFINITY;
    if (segments < FEWEST_SEGMENTS)
        return FW_OK;
    analysis->lines = length / 2 + 1;
    analysis->line_spacing = 1 / (length * set.interval);
    analysis->spectrum_error = 0.5 / sqrt(segments);
    for (int k = 0; k < analysis->gauge_count; k++) {
        fw_gauge *gauge = &analysis->gauges[k];
        double *spectrum = analysis->spectra + (ptrdiff_t)k * analysis->lines, power = 0;
        fw_estimate peak;
        FW_TRY(fw_average_spectrum(series_of(set, k), set.count, segments, spectrum, &peak, error));
        if (isnan(gauge->crest_rate.value))
            continue;
        if (study->direction * gauge->x > furthest) {
            furthest = study->direction * gauge->x;
            analysis->crest_rate = gauge->crest_rate;
        }
        if (peak.error < 0.2 * peak.value)
            gauge->frequency = (fw_estimate){peak.value / set.interval, peak.error / set.interval};
        for (int line = 1; line < analysis->lines; line++)
            power += spectrum[line] * spectrum[line];
        if (power > strongest && !has_line) {
            strongest = power;
            analysis->dominant_frequency = gauge->frequency.value;
            analysis->dominant_frequency_error = gauge->frequency.error;
        }
    }
    return FW_OK;
}

static fw_status take_spectra(const fw_study *study, fw_analysis *analysis, double *samples,
                              int count, double interval, fw_error *error) {
    const series_set set = {samples, count, interval};
    bool any_random = false;
    analysis->lines = count / 2 + 1;
    analysis->line_spacing = 1 / (count * interval);
    FW_TRY(
        FW_NEW(analysis->spectra, (size_t)analysis->gauge_count * (size_t)analysis->lines, error));
    FW_TRY(take_lines(analysis, set, &any_random, error));
    take_harmonics(analysis, samples, count, interval);
    FW_TRY(any_random ? average_spectra(study, analysis, set, error) : FW_OK);
    return fw_measure_passage(study, analysis, (fw_series){samples, count, interval}, error);
}

typedef struct {
    double *time, *x, *z, *h, *samples, *row;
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
    const fw_span span = fw_usable_samples(study, analysis, b->time, taken);
    if (span.count == 0)
        return FW_OK;
    FW_TRY(FW_NEW(analysis->gauges, shape[1], error));
    FW_TRY(FW_NEW(b->samples, shape[1] * (size_t)span.count, error));
    analysis->gauge_count = (int)shape[1];
    for (size_t k = 0; k < shape[1]; k++) {
        analysis->gauges[k] = (fw_gauge){.x = b->x[k], .z = b->z[k]};
        for (int n = 0; n < span.count; n++)
            b->samples[k * (size_t)span.count + (size_t)n] =
                b->h[(size_t)(span.first + n) * shape[1] + k];
    }
    return take_spectra(study, analysis, b->samples, span.count,
                        b->time[span.first + 1] - b->time[span.first], error);
}

static fw_status from_stations(const fw_study *study, fw_analysis *analysis, buffers *b,
                               fw_error *error) {
    const fw_station_set *set = &analysis->stations;
    const int row = study->clear_across.first + study->clear_across.count / 2;
    fw_span samples = fw_common_samples(set);
    if (samples.count < FEWEST_SAMPLES ||
        samples.count * set->interval < 2 * analysis->forcing_period)
        return FW_OK;
    FW_TRY(fw_read_middle_rows(study, &samples, &b->samples, error));
    FW_TRY(FW_NEW(analysis->gauges, set->count, error));
    analysis->gauge_count = set->count;
    for (int k = 0; k < set->count; k++)
        analysis->gauges[k] =
            (fw_gauge){.x = set->at[k].x, .z = (row + 0.5) * study->width / study->stations.rows};
    return take_spectra(study, analysis, b->samples, samples.count, set->interval, error);
}

static fw_status from_records(const fw_study *study, fw_analysis *analysis, fw_span span,
                              buffers *b, fw_error *error) {
    int columns[RECORD_GAUGES];
    FW_TRY(FW_NEW(analysis->gauges, RECORD_GAUGES, error));
    FW_TRY(FW_NEW(b->samples, (size_t)RECORD_GAUGES * (size_t)span.count, error));
    analysis->gauge_count = RECORD_GAUGES;
    for (int k = 0; k < RECORD_GAUGES; k++) {
        columns[k] = study->clear_x.first +
                     (int)(study->clear_x.count *
                           (0.5 + study->direction * ((k + 0.5) / RECORD_GAUGES - 0.5)));
        analysis->gauges[k] =
            (fw_gauge){.x = study->x[columns[k]], .z = study->z[analysis->liveliest_row]};
    }
    for (int n = 0; n < span.count; n++) {
        FW_TRY(
            fw_study_row(study, FW_OF_H, span.first + n, analysis->liveliest_row, b->row, error));
        for (int k = 0; k < RECORD_GAUGES; k++)
            b->samples[(ptrdiff_t)k * span.count + n] = b->row[columns[k]];
    }
    return take_spectra(study, analysis, b->samples, span.count,
                        study->time[span.first + 1] - study->time[span.first], error);
}

static void note_what_is_missing(const fw_study *study, fw_analysis *analysis) {
    const bool records_alias =
        study->records > 2 && study->time[study->records - 2] - study->time[study->records - 3] >=
                                  analysis->longest_interval;
    if (records_alias && analysis->stations.count == 0)
        fw_note(analysis,
                "the records alias the waves, so no figure comes from their order in time; lower "
                "output.every to %s",
                fw_study_say_time(study, analysis->longest_interval / 4).chars);
    if (!analysis->gauges && isnan(study->jet))
        fw_note(analysis,
                "no spectra or dominant frequency: they need %d even samples, over two periods and "
                "more than two per period; set output.probes, or lower output.every or "
                "output.probe_every",
                FEWEST_SAMPLES);
    else if (analysis->gauges && isnan(analysis->dominant_frequency))
        fw_note(analysis, "no dominant frequency: the samples hold %s; raise time.end",
                analysis->kind == FW_FILM_NOISY ? "too few waves to average the noise"
                                                : "no two periods of a wave");
}

static fw_status analyze_with(const fw_study *study, fw_analysis *analysis, buffers *b,
                              fw_error *error) {
    const fw_span records = fw_study_has(study, FW_OF_H)
                                ? fw_usable_samples(study, analysis, study->time, study->records)
                                : (fw_span){0};
    if (analysis->kind == FW_FILM_STEADY)
        return FW_OK;
    FW_TRY(FW_NEW(b->row, study->nx, error));
    if (fw_reader_has(&study->file, "probe_h"))
        FW_TRY(from_probes(study, analysis, b, error));
    FW_TRY(analysis->gauges ? FW_OK : from_stations(study, analysis, b, error));
    if (!analysis->gauges && records.count > 0)
        FW_TRY(from_records(study, analysis, records, b, error));
    if (fw_has_waves(analysis))
        note_what_is_missing(study, analysis);
    return FW_OK;
}

fw_status fw_analyze_spectra(const fw_study *study, fw_analysis *analysis, fw_error *error) {
    buffers b = {0};
    const fw_status status = analyze_with(study, analysis, &b, error);
    void *all[] = {b.time, b.x, b.z, b.h, b.samples, b.row};
    for (int k = 0; k < FW_COUNT(all); k++)
        free(all[k]);
    return status;
}
