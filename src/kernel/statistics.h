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

/* Where the newest sample waits, in a batch that is not full. */
static inline int fw_waiting_plane(const fw_statistics *statistics) {
    return FW_STATISTICS + statistics->count - 1;
}

#endif
