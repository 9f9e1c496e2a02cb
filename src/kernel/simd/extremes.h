/* What sets the next step, gathered from a row while a sweep has it in cache. */
#ifndef FW_KERNEL_SIMD_EXTREMES_H
#define FW_KERNEL_SIMD_EXTREMES_H

#include "kernel/simd/rows.h"

typedef struct {
    fw_real rate, thickest, thinnest;
    fw_real poison; /* stays 0 until it meets an infinity or a NaN */
} extremes;

FW_INLINE extremes no_extremes(void) {
    return (extremes){fw_all(0), fw_all(0), fw_all(INFINITY), fw_all(0)};
}

typedef struct {
    const double *per_dx, *waves, *viscous;
    double per_dz;
    double friction;  /* half its rate, times h^2 */
    double may_limit; /* stiff_friction.h takes over above this many times the viscous rate */
} rate_row;

/* 1/dt adds the rates of advection, of the shortest waves, of viscous diffusion and of friction.
 * Where friction is left to stiff_friction.h, it takes a third of the step's room, and kinematic
 * waves, which can be the faster, must fit in the rest. */
FW_INLINE fw_real rate_of(cell here, rate_row row, int i, active_terms terms) {
    const fw_real per_dx = fw_load(row.per_dx + i), viscous = fw_load(row.viscous + i),
                  friction = row.friction * here.u.inverse_h * here.u.inverse_h;
    fw_real waves = fw_fma(MODEL(wave_speed)(here.u), per_dx,
                           fw_rough_sqrt(fw_abs(here.u.h)) * fw_load(row.waves + i));
    if (terms.spanwise)
        waves = fw_add_times(row.per_dz, MODEL(wave_speed)(here.w), waves);
    const fw_real explicit = waves + viscous + friction,
                  limited = 1.5 * fw_add_times(2, fw_abs(here.u.mean) * per_dx, waves);
    return fw_choose(friction > row.may_limit * viscous, fw_min(limited, explicit), explicit);
}

FW_INLINE void raise_extremes(extremes *peaks, fw_real h, fw_real rate) {
    peaks->rate = fw_max(peaks->rate, rate);
    peaks->thickest = fw_max(peaks->thickest, h);
    peaks->thinnest = fw_min(peaks->thinnest, h);
    peaks->poison = fw_add_times(0, rate, peaks->poison);
}

/* The first `count` lanes of `raised`, and the others of `peaks`. */
FW_INLINE extremes raised_in(int count, extremes raised, extremes peaks) {
    const fw_mask inside = fw_lane_numbers() < (double)count;
    return (extremes){fw_choose(inside, raised.rate, peaks.rate),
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
    const rate_row row = {column_row(sweep, FW_PER_SIZE, t),
                          column_row(sweep, FW_WAVE_RATE, t),
                          column_row(sweep, FW_VISCOUS_RATE, t),
                          sweep->columns->per_dz,
                          fw_friction(&sweep->setup->film) / 2,
                          sweep->setup->scheme.name == FW_HIGH_ORDER ? 3 : NAN};
    extremes peaks = *found, before = peaks;
    for (int i = 0; i < t.width; i += FW_LANES) {
        const cell here = cell_of(fw_load(h + i), fw_load(qx + i), load_if(terms.spanwise, qz, i),
                                  alpha, gas, i, terms);
        before = peaks;
        raise_extremes(&peaks, here.u.h, rate_of(here, row, i, terms));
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
    to[FW_RATE] = largest_lane(peaks->rate, to[FW_RATE]);
    to[FW_THICKEST] = largest_lane(peaks->thickest, to[FW_THICKEST]);
    to[FW_MINUS_THINNEST] = largest_lane(-peaks->thinnest, to[FW_MINUS_THINNEST]);
    to[FW_NOT_FINITE] =
        largest_lane(fw_choose(peaks->poison == 0, fw_all(0), fw_all(1)), to[FW_NOT_FINITE]);
}

#endif
