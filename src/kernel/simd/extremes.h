/* What sets the next step, gathered from a row while a stage has it in cache. */
#ifndef FW_KERNEL_SIMD_EXTREMES_H
#define FW_KERNEL_SIMD_EXTREMES_H

#include "kernel/simd/rows.h"

typedef struct {
    fw_real rate, thickest, thinnest;
    fw_real poison; /* stays 0 until it meets an infinity or a NaN */
} extremes;

/* `rate` is the highest that is already known. */
FW_INLINE extremes extremes_from(double rate) {
    return (extremes){fw_all(rate), fw_all(0), fw_all(INFINITY), fw_all(0)};
}

typedef struct {
    const double *h, *qx, *qz;
    gas_row gas;
    const double *advection_x, *waves, *viscous;
    double alpha, advection_z;
    double friction;  /* what it asks of 1/dt, times h^2 */
    double may_limit; /* stiff_friction.h takes over above this many times the viscous rate */
} rate_row;

/* Adds the rates of the shortest waves and of advection. */
FW_INLINE fw_real with_waves(fw_real rate, cell here, rate_row row, ptrdiff_t i,
                             active_terms terms) {
    if (terms.spanwise)
        rate = fw_axpy(row.advection_z, MODEL(wave_speed)(here.w), rate);
    rate = fw_fma(MODEL(wave_speed)(here.u), fw_load(row.advection_x + i), rate);
    return fw_fma(fw_rough_sqrt(fw_abs(here.u.h)), fw_load(row.waves + i), rate);
}

/* 1/dt adds those rates, that of viscous diffusion and that of friction. Where friction is left to
 * stiff_friction.h, it takes a part of the step's room, and kinematic waves, which can be the
 * faster, must fit in the rest. That only lowers a rate, so most cells need not ask. */
FW_INLINE void raise_extremes(extremes *peaks, rate_row row, ptrdiff_t i, active_terms terms) {
    const fw_real h = fw_load_once(row.h + i);
    const cell here = cell_of(h, 1 / h, fw_load(row.qx + i), load_if(terms.spanwise, row.qz, i),
                              row.alpha, row.gas, i, terms);
    const fw_real viscous = fw_load(row.viscous + i), friction_h = row.friction * here.u.inverse_h,
                  explicit = with_waves(fw_fma(friction_h, here.u.inverse_h, viscous), here, row, i,
                                        terms);
    peaks->thickest = fw_max(peaks->thickest, here.u.h);
    peaks->thinnest = fw_min(peaks->thinnest, here.u.h);
    if (__builtin_expect(fw_all_within(explicit, peaks->rate), true))
        return;
    const fw_real limited = 1 / fw_runge_kutta_limits.share_beside_friction *
                            with_waves(2 * fw_abs(here.u.mean) * fw_load(row.advection_x + i), here,
                                       row, i, terms),
                  rate = fw_choose(friction_h * here.u.inverse_h > row.may_limit * viscous,
                                   fw_min(limited, explicit), explicit);
    peaks->rate = fw_max(peaks->rate, rate);
    peaks->poison = fw_axpy(0, rate, peaks->poison);
}

/* The first `count` lanes of `raised`, and the others of `peaks`. */
FW_INLINE extremes raised_in(int count, extremes raised, extremes peaks) {
    const fw_mask inside = fw_lane_numbers() < (double)count;
    return (extremes){fw_choose(inside, raised.rate, peaks.rate),
                      fw_choose(inside, raised.thickest, peaks.thickest),
                      fw_choose(inside, raised.thinnest, peaks.thinnest),
                      fw_choose(inside, raised.poison, peaks.poison)};
}

FW_INLINE void measure_row(const fw_stage *stage, int j, tile t, active_terms terms,
                           extremes *found) {
    const rate_row row = {.h = tile_row(stage->to, FW_H, j, t),
                          .qx = tile_row(stage->to, FW_QX, j, t),
                          .qz = terms.spanwise ? tile_row(stage->to, FW_QZ, j, t) : NULL,
                          .gas = gas_in_row(stage, j, t, terms),
                          .advection_x = column_row(stage, FW_ADVECTION_RATE, t),
                          .waves = column_row(stage, FW_WAVE_RATE, t),
                          .viscous = column_row(stage, FW_VISCOUS_RATE, t),
                          .alpha = stage->problem->film.alpha,
                          .advection_z = stage->columns->advection_rate_z,
                          .friction = stage->columns->friction_rate,
                          .may_limit = stage->problem->scheme.name == FW_HIGH_ORDER ? 3 : NAN};
    const int left_over = t.width % FW_LANES, whole = t.width - left_over;
    extremes peaks = *found;
    FW_IN_PAIRS
    for (ptrdiff_t i = 0; i < whole; i += FW_LANES)
        raise_extremes(&peaks, row, i, terms);
    *found = peaks;
    if (left_over == 0)
        return;
    raise_extremes(&peaks, row, whole, terms);
    *found = raised_in(left_over, peaks, *found);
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
