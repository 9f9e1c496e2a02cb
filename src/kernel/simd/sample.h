/* Statistics, gathered from a row while a stage has it in cache. */
#ifndef FW_KERNEL_SIMD_SAMPLE_H
#define FW_KERNEL_SIMD_SAMPLE_H

#include "kernel/simd/rows.h"

/* West's weighted update of mean and variance, which does not cancel on a nearly steady film. */
FW_INLINE void add_sample(fw_real sums[FW_STATISTICS], fw_sample sample, fw_real lowest,
                          fw_real highest, fw_real h) {
    const fw_real deviation = h - sums[FW_MEAN];
    sums[FW_LOWEST] = fw_min(sums[FW_LOWEST], lowest);
    sums[FW_HIGHEST] = fw_max(sums[FW_HIGHEST], highest);
    sums[FW_MEAN] = fw_axpy(sample.share, deviation, sums[FW_MEAN]);
    sums[FW_SQUARES] =
        fw_fma(sample.weight * (1 - sample.share) * deviation, deviation, sums[FW_SQUARES]);
}

/* Adds the first `count` samples, the last of which is `newest`. */
FW_INLINE void add_samples(const fw_statistics *statistics, int count, const double *newest, int j,
                           tile t) {
    const fw_statistics own = *statistics; /* which no store can change */
    const ptrdiff_t size = own.planes.size;
    double *row = tile_row(&own.planes, 0, j, t);
    for (int i = 0; i < t.width; i += FW_LANES) {
        fw_real sums[FW_STATISTICS];
        for (int k = 0; k < FW_STATISTICS; k++)
            sums[k] = fw_load(row + k * size + i);
        for (int n = 0; n < count; n++) {
            const fw_real h =
                fw_load((n < count - 1 ? row + (FW_STATISTICS + n) * size : newest) + i);
            add_sample(sums, own.samples[n], h, h, h);
        }
        for (int k = 0; k < FW_STATISTICS; k++)
            fw_store(row + k * size + i, sums[k]);
    }
}

FW_INLINE double *waiting_row(const fw_statistics *statistics, int j, tile t) {
    return tile_row(&statistics->planes, fw_waiting_plane(statistics), j, t);
}

FW_INLINE void sample_row(const fw_stage *stage, int j, tile t) {
    const double *h = tile_row(stage->base, FW_H, j, t);
    if (stage->statistics->count == FW_BATCH) {
        add_samples(stage->statistics, FW_BATCH, h, j, t);
        return;
    }
    double *waiting = waiting_row(stage->statistics, j, t);
    for (int i = 0; i < t.width; i += FW_LANES)
        fw_store(waiting + i, fw_load(h + i));
}

#endif
