/* What sets the next step, gathered from a row while a sweep has it in cache. */
#ifndef FW_KERNEL_SIMD_EXTREMES_H
#define FW_KERNEL_SIMD_EXTREMES_H

#include "kernel/simd/tile.h"

typedef struct {
    fw_real speed_x, speed_z, thickest, thinnest;
    fw_real poison; /* stays 0 until it meets an infinity or a NaN */
} extremes;

FW_INLINE extremes no_extremes(void) {
    return (extremes){fw_all(0), fw_all(0), fw_all(0), fw_all(INFINITY), fw_all(0)};
}

FW_INLINE void raise_extremes(extremes *peaks, cell here, fw_mask inside, bool partial,
                              terms with) {
    const fw_real zero = fw_all(0), h = here.u.h;
    const fw_real speed_x = fw_wave_speed(here.u),
                  speed_z = with.spanwise ? fw_wave_speed(here.w) : zero;
    const fw_real speeds = speed_x + speed_z;
    peaks->speed_x = fw_max(peaks->speed_x, partial ? fw_choose(inside, speed_x, zero) : speed_x);
    peaks->speed_z = fw_max(peaks->speed_z, partial ? fw_choose(inside, speed_z, zero) : speed_z);
    peaks->thickest = fw_max(peaks->thickest, partial ? fw_choose(inside, h, zero) : h);
    peaks->thinnest = fw_min(peaks->thinnest, partial ? fw_choose(inside, h, peaks->thinnest) : h);
    peaks->poison =
        fw_add_times(0, partial ? fw_choose(inside, speeds, zero) : speeds, peaks->poison);
}

FW_INLINE void measure_row(const fw_sweep *sweep, int j, tile t, terms with, extremes *found) {
    const double *h = tile_row(sweep->to, FW_H, j, t), *qx = tile_row(sweep->to, FW_QX, j, t);
    const double *qz = with.spanwise ? tile_row(sweep->to, FW_QZ, j, t) : NULL;
    const gas_row gas = gas_in_row(sweep, j, t, with);
    const double alpha = sweep->c->film.alpha;
    const int whole = t.width / FW_LANES * FW_LANES;
    const fw_mask inside = fw_lane_numbers() < (double)(t.width - whole);
    extremes peaks = *found;
    for (int i = 0; i < t.width; i += FW_LANES) {
        const cell here = cell_of(fw_load(h + i), fw_load(qx + i), load_if(with.spanwise, qz, i),
                                  alpha, gas, i, with);
        if (i < whole)
            raise_extremes(&peaks, here, inside, false, with);
        else
            raise_extremes(&peaks, here, inside, true, with);
    }
    *found = peaks;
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
