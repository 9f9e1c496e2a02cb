#include "maths/periodic_interpolation.h"

#include <math.h>

static double edge_spacing(const fw_ring *ring) {
    return fmax(ring->at[1] - ring->at[0], ring->at[ring->count - 1] - ring->at[ring->count - 2]);
}

/* From the last point to the next period's first. */
static double seam_of(const fw_ring *ring) {
    return ring->at[0] + ring->period - ring->at[ring->count - 1];
}

bool fw_ring_is_closed(const fw_ring *ring) {
    return ring->period > 0 && ring->count > 1 && seam_of(ring) < 2.5 * edge_spacing(ring);
}

static void add_tap(fw_ring_taps *taps, int index, double weight) {
    taps->index[taps->count] = index;
    taps->weight[taps->count++] = weight;
}

static void add_plain(fw_ring_taps *taps, const fw_ring *ring, double position) {
    const fw_taps plain = fw_taps_at(ring->at, ring->count, position);
    for (int k = 0; k < plain.count; k++)
        add_tap(taps, plain.first + k, plain.weight[k]);
}

/* `distinct` points repeat for ever. Returns the weighted number of periods that the taps lie on.
 */
static double add_repeating(fw_ring_taps *taps, const fw_ring *ring, int distinct,
                            double position) {
    const double turns = floor((position - ring->at[0]) / ring->period),
                 within = position - turns * ring->period;
    const int before = within >= ring->at[distinct - 1]
                           ? distinct - 1
                           : fw_interval_of(ring->at, distinct, within);
    double nodes[4], laps[4], rise = turns;
    for (int k = 0; k < 4; k++) {
        laps[k] = floor((double)(before - 1 + k) / distinct);
        nodes[k] = ring->at[fw_wrap(before - 1 + k, distinct)] + laps[k] * ring->period;
    }
    const fw_taps local = fw_taps_at(nodes, 4, within);
    for (int k = 0; k < local.count; k++) {
        add_tap(taps, fw_wrap(before - 1 + local.first + k, distinct), local.weight[k]);
        rise += local.weight[k] * laps[local.first + k];
    }
    return rise;
}

fw_ring_taps fw_ring_taps_at(const fw_ring *ring, double position) {
    fw_ring_taps taps = {0};
    const int last = ring->count - 1;
    const double rounding = last > 0 ? 0.01 * edge_spacing(ring) : 0;
    if (fw_ring_is_closed(ring) && seam_of(ring) > -rounding) {
        const bool both_ends = seam_of(ring) < rounding;
        if (!both_ends || ring->sloping) {
            const double rise = add_repeating(&taps, ring, ring->count - both_ends, position);
            if (both_ends && rise != 0) {
                add_tap(&taps, last, rise);
                add_tap(&taps, 0, -rise);
            }
            return taps;
        }
    }
    if (ring->period > 0 && (position < ring->at[0] || position > ring->at[last]))
        position -=
            ring->period * round((position - (ring->at[0] + ring->at[last]) / 2) / ring->period);
    add_plain(&taps, ring, position);
    return taps;
}
