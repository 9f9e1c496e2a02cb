/* How the thickness at a station is distributed, and its crests. The moments are about each row's
 * own mean, so a steady streak is no wave. */
#include <stdlib.h>

#include "analysis/stations.h"
#include "maths/random_waves.h"

enum { TILE_LENGTH = 4096, FINE_BINS = 64 * FW_DISTRIBUTION_BINS };

/* The first pass gives these, and then the sum of h - h0 in each row. */
enum { HIGHEST, MINUS_LOWEST, ROW_SUMS };

static void fold_ranges(double *total, const double *part, size_t size) {
    fw_fold_largest(total, part, ROW_SUMS);
    fw_fold_sum(total + ROW_SUMS, part + ROW_SUMS, size - ROW_SUMS);
}

static fw_status add_ranges(const void *h0, const fw_tile *tile, double *part, fw_error *error) {
    (void)error;
    part[MINUS_LOWEST] = -INFINITY;
    for (ptrdiff_t n = tile->own.first; n < tile->own.first + tile->own.count; n++)
        for (int j = 0; j < tile->rows.count; j++) {
            const double h = tile->h[n * tile->rows.count + j];
            part[HIGHEST] = h > part[HIGHEST] ? h : part[HIGHEST];
            part[MINUS_LOWEST] = -h > part[MINUS_LOWEST] ? -h : part[MINUS_LOWEST];
            part[ROW_SUMS + tile->rows.first + j] += h - *(const double *)h0;
        }
    return FW_OK;
}

typedef struct {
    const double *row_means;
    double lowest, bin, rms;
} known;

typedef struct {
    double squares, cubes, fourths, counts[FINE_BINS];
} moments;

static fw_status add_moments(const void *context, const fw_tile *tile, double *part,
                             fw_error *error) {
    const known *so_far = context;
    moments *sums = (moments *)part;
    (void)error;
    for (ptrdiff_t n = tile->own.first; n < tile->own.first + tile->own.count; n++)
        for (int j = 0; j < tile->rows.count; j++) {
            const double h = tile->h[n * tile->rows.count + j],
                         d = h - so_far->row_means[tile->rows.first + j];
            const int bin = (int)((h - so_far->lowest) / so_far->bin);
            sums->squares += d * d;
            sums->cubes += d * d * d;
            sums->fourths += d * d * d * d;
            sums->counts[bin < 0 ? 0 : bin < FINE_BINS ? bin : FINE_BINS - 1]++;
        }
    return FW_OK;
}

static fw_status add_crests(const void *context, const fw_tile *tile, double *part,
                            fw_error *error) {
    const known *so_far = context;
    double *series = NULL;
    FW_TRY(FW_NEW(series, tile->own.count, error));
    for (int j = 0; j < tile->rows.count; j++) {
        for (ptrdiff_t n = 0; n < tile->own.count; n++)
            series[n] = tile->h[(tile->own.first + n) * tile->rows.count + j];
        fw_add_crests_about((fw_crests *)part, series, tile->own.count, 1,
                            so_far->row_means[tile->rows.first + j], so_far->rms);
    }
    free(series);
    return FW_OK;
}

static double quantile(const moments *sums, known scale, double below) {
    int bin = 0;
    while (bin + 1 < FINE_BINS && sums->counts[bin] < below)
        below -= sums->counts[bin++];
    return scale.lowest + scale.bin * (bin + below / sums->counts[bin]);
}

static void describe(fw_station *station, const moments *sums, known scale, double values) {
    const int merged = FINE_BINS / FW_DISTRIBUTION_BINS;
    station->rms = sqrt(sums->squares / values);
    station->p1 = quantile(sums, scale, 0.01 * values);
    station->median = quantile(sums, scale, 0.5 * values);
    station->p99 = quantile(sums, scale, 0.99 * values);
    if (fw_is_flat(station))
        return;
    station->skewness = sums->cubes / values / pow(station->rms, 3);
    station->kurtosis = sums->fourths / values / pow(station->rms, 4);
    for (int k = 0; k < FW_DISTRIBUTION_BINS; k++) {
        station->thickness[k] = scale.lowest + (k + 0.5) * merged * scale.bin;
        station->density[k] = 0;
        for (int fine = k * merged; fine < (k + 1) * merged; fine++)
            station->density[k] += sums->counts[fine] / (values * merged * scale.bin);
    }
}

static fw_status measure(const fw_study *study, fw_station_set *set, int which, double *ranges,
                         fw_error *error) {
    fw_station *station = &set->at[which];
    const int rows = study->clear_across.count, count = station->samples.count;
    const fw_tiling tiling = {study, which, station->samples, TILE_LENGTH};
    double *row_means = set->row_means + (ptrdiff_t)which * rows, excess = 0;
    FW_TRY(fw_over_tiles(
        tiling, (fw_tile_task){ROW_SUMS + (size_t)rows, add_ranges, &study->film.h0, fold_ranges},
        ranges, error));
    for (int j = 0; j < rows; j++) {
        row_means[j] = study->film.h0 + ranges[ROW_SUMS + j] / count;
        excess += ranges[ROW_SUMS + j] / count / rows;
    }
    station->mean = study->film.h0 + excess;
    known so_far = {row_means, -ranges[MINUS_LOWEST],
                    fmax(ranges[HIGHEST] + ranges[MINUS_LOWEST], 1e-100) / FINE_BINS};
    moments sums = {0};
    FW_TRY(fw_over_tiles(
        tiling, (fw_tile_task){sizeof sums / sizeof(double), add_moments, &so_far, fw_fold_sum},
        (double *)&sums, error));
    describe(station, &sums, so_far, (double)count * rows);
    if (fw_is_flat(station) || set->aliases)
        return FW_OK;
    fw_crests crests = {0};
    so_far.rms = station->rms;
    FW_TRY(fw_over_tiles(
        tiling, (fw_tile_task){sizeof crests / sizeof(double), add_crests, &so_far, fw_fold_sum},
        (double *)&crests, error));
    station->crest_height = crests.highest / crests.gaps;
    station->trough_height = crests.lowest / crests.gaps;
    station->crest_rate = crests.gaps / (crests.sum * set->interval);
    return FW_OK;
}

fw_status fw_find_distribution(const fw_study *study, fw_station_set *set, int station,
                               fw_error *error) {
    double *ranges = NULL;
    FW_TRY(FW_NEW(ranges, ROW_SUMS + study->clear_across.count, error));
    const fw_status status = measure(study, set, station, ranges, error);
    free(ranges);
    return status;
}
