/* What sets the next step, gathered from a row while a sweep has it in cache. */
#ifndef FW_KERNEL_SIMD_EXTREMES_H
#define FW_KERNEL_SIMD_EXTREMES_H

#include "kernel/simd/rows.h"

typedef struct {
    fw_real speed_x, speed_z, thickest, thinnest;
    fw_real poison; /* stays 0 until it meets an infinity or a NaN */
} extremes;

FW_INLINE extremes no_extremes(void) {
    return (extremes){fw_all(0), fw_all(0), fw_all(0), fw_all(INFINITY), fw_all(0)};
}

FW_INLINE void raise_extremes(extremes *peaks, cell here, active_terms terms) {
    const fw_real speed_x = MODEL(wave_speed)(here.u),
                  speed_z = terms.spanwise ? MODEL(wave_speed)(here.w) : fw_all(0);
    peaks->speed_x = fw_max(peaks->speed_x, speed_x);
    peaks->speed_z = fw_max(peaks->speed_z, speed_z);
    peaks->thickest = fw_max(peaks->thickest, here.u.h);
    peaks->thinnest = fw_min(peaks->thinnest, here.u.h);
    peaks->poison = fw_add_times(0, speed_x + speed_z, peaks->poison);
}

/* The first `count` lanes of `raised`, and the others of `peaks`. */
FW_INLINE extremes raised_in(int count, extremes raised, extremes peaks) {
    const fw_mask inside = fw_lane_numbers() < (double)count;
    return (extremes){fw_choose(inside, raised.speed_x, peaks.speed_x),
                      fw_choose(inside, raised.speed_z, peaks.speed_z),
                      fw_choose(inside, raised.thickest, peaks.thickest),
                      fw_choose(inside, raised.thinnest, peaks.thinnest),
                      fw_choose(inside, raised.poison, peaks.poison)};
}

FW_INLINE void measure_row(const fw_sweep *sweep, int j, tile t, active_terms terms,
                           extremes *found) {
    const double *h = tile_row(sweep->to, FW_H, j, t), *qx = tile_row(sweep->to, FW_QX, j, t);
    const double *qz = terms.spanwise ? tile_row(sweep->to, FW_QZ, j, t) : NULL;
    const gas_row gas = gas_in_row(sweep, j, t, terms);
    const double alpha = sweep->setup->film.alpha;
    extremes peaks = *found, before = peaks;
    for (int i = 0; i < t.width; i += FW_LANES) {
        before = peaks;
        raise_extremes(&peaks,
                       cell_of(fw_load(h + i), fw_load(qx + i), load_if(terms.spanwise, qz, i),
                               alpha, gas, i, terms),
                       terms);
    }
    *found = t.width % FW_LANES ? raised_in(t.width % FW_LANES, peaks, before) : peaks;
}

FW_INLINE double largest_lane(fw_real values, double floor) {
    double lanes[FW_LANES];
    fw_store(lanes, values);
    for (int k = 0; k < FW_LANES; k++)
        floor = lanes[k] > floor ? lanes[k] : floor;
    return floor;
}

FW_INLINE void report_extremes(const extremes *peaks, double *to) {
    to[FW_SPEED_X] = largest_lane(peaks->speed_x, to[FW_SPEED_X]);
    to[FW_SPEED_Z] = largest_lane(peaks->speed_z, to[FW_SPEED_Z]);
    to[FW_THICKEST] = largest_lane(peaks->thickest, to[FW_THICKEST]);
    to[FW_MINUS_THINNEST] = largest_lane(-peaks->thinnest, to[FW_MINUS_THINNEST]);
    to[FW_NOT_FINITE] =
        largest_lane(fw_choose(peaks->poison == 0, fw_all(0), fw_all(1)), to[FW_NOT_FINITE]);
}

#endif
