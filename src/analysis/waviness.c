/* Wa and Wq: the mean size and the rms of each row's profile along the strip, within a band. */
#include "analysis/stations.h"
#include "maths/band_filter.h"

enum { SIZES, SQUARES, POINTS, SUMS };

static fw_status add_profiles(const void *context, const fw_tile *tile, double *sums,
                              fw_error *error) {
    const fw_band *in_samples = context;
    fw_band_filter filter;
    const fw_status status = fw_band_filter_open(&filter, tile->samples.count, in_samples->shortest,
                                                 in_samples->longest, error);
    for (int j = 0; j < tile->rows.count && status == FW_OK; j++) {
        for (ptrdiff_t n = 0; n < tile->samples.count; n++)
            filter.profile[n] = tile->h[n * tile->rows.count + j] - tile->h[j];
        fw_band_filter_apply(&filter);
        const double *wave = filter.filtered + (ptrdiff_t)FW_FILTER_POINTS * tile->own.first;
        for (int k = 0; k < FW_FILTER_POINTS * tile->own.count; k++) {
            sums[SIZES] += fabs(wave[k]);
            sums[SQUARES] += wave[k] * wave[k];
        }
        sums[POINTS] += FW_FILTER_POINTS * tile->own.count;
    }
    fw_band_filter_close(&filter);
    return status;
}

fw_status fw_find_waviness(const fw_study *study, fw_station_set *set, int station,
                           fw_error *error) {
    const double spacing = set->speed * set->interval;
    const fw_band in_samples = {set->band.shortest / spacing, set->band.longest / spacing};
    fw_station *at = &set->at[station];
    fw_tiling tiling = {study, station, at->samples, 1024, fw_band_margin(in_samples.longest)};
    if (at->samples.count < fmax(FW_WAVES_FOR_WAVINESS * in_samples.longest, 2 * tiling.margin + 1))
        return FW_OK;
    while (tiling.length < 8 * tiling.margin)
        tiling.length *= 2;
    double sums[SUMS];
    FW_TRY(fw_over_tiles(tiling, (fw_tile_task){SUMS, add_profiles, &in_samples, fw_fold_sum}, sums,
                         error));
    at->wa = sums[SIZES] / sums[POINTS];
    at->wq = sqrt(sums[SQUARES] / sums[POINTS]);
    return FW_OK;
}
