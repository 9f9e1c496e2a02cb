/* Interpolation along an axis that may be periodic. */
#ifndef FW_MATHS_PERIODIC_INTERPOLATION_H
#define FW_MATHS_PERIODIC_INTERPOLATION_H

#include "maths/interpolation.h"

typedef struct {
    const double *at;
    int count;
    double period; /* 0 if the axis has ends */
    bool sloping; /* values may differ by a constant from one period to the next, as a pressure's */
} fw_ring;

/* Points, in any order, and their weights. */
typedef struct {
    int count;
    int index[6];
    double weight[6];
} fw_ring_taps;

/* Whether its points go all the way round, with no gap wider than their own spacing suggests. */
bool fw_ring_is_closed(const fw_ring *ring);

fw_ring_taps fw_ring_taps_at(const fw_ring *ring, double position);

/* The index of the cell that stands at `index` on a periodic axis. */
static inline int fw_wrap(int index, int cells) {
    return (index % cells + cells) % cells;
}

#endif
