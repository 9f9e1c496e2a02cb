/* Running statistics of h, to which the stages add samples. */
#ifndef FW_KERNEL_STATISTICS_H
#define FW_KERNEL_STATISTICS_H

#include "kernel/patch.h"

/* FW_SQUARES is the time integral of the squared deviation. */
enum { FW_LOWEST, FW_HIGHEST, FW_MEAN, FW_SQUARES, FW_STATISTICS };

/* Moving four planes to the cache and back costs more than updating them, so samples wait to be
 * added in batches. The bits are those of adding them one by one. */
enum { FW_BATCH = 3, FW_STATISTICS_PLANES = FW_STATISTICS + FW_BATCH - 1 };

typedef struct {
    double weight; /* the time that a sample stands for */
    double share;  /* weight over the sum of all weights so far */
} fw_sample;

typedef struct {
    fw_fields planes; /* the statistics, then h of each sample that waits */
    fw_sample samples[FW_BATCH];
    int count; /* during a stage that samples, with its own */
} fw_statistics;

/* Samples of a film that moves on by one cell from each to the next, within one step. For each of
 * FW_LOWEST, FW_HIGHEST and FW_MEAN it has a row from before the step, and the row's change. */
enum { FW_MOST_PASSING = 32 };
typedef struct {
    const double *before[FW_SQUARES], *change[FW_SQUARES];
    fw_sample samples[FW_MOST_PASSING];
    double share_of_step[FW_MOST_PASSING];
    int count;
} fw_passing;

/* Where the newest sample waits, in a batch that is not full. */
static inline int fw_waiting_plane(const fw_statistics *statistics) {
    return FW_STATISTICS + statistics->count - 1;
}

#endif
