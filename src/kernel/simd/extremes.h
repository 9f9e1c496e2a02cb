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
    const double *per_dx, *waves, *viscous;
    double alpha, per_dz, friction; /* the last is its rate times h^2 */
    fw_step_weights weights;
    double
        may_slow; /* friction that is so many times the other damping is left out; NaN if never */
} rate_row;

typedef struct {
    fw_real advection, waves, viscous;
} term_rates;

FW_INLINE fw_real weighed(fw_rate_weights by, term_rates of) {
    return fw_axpy(by.advection, of.advection,
                   fw_axpy(by.waves, of.waves, by.viscous * of.viscous));
}

/* The speed of a flat film's waves against the wall, dQ/dh, over the cell size. */
FW_INLINE fw_real kinematic_rate(cell here, rate_row row, ptrdiff_t i, active_terms terms) {
    const fw_real h = here.u.h, gravity = 1 - load_if(terms.gas, row.gas.gradient_x, i),
                  along = fw_abs(fw_fma(gravity, h, here.u.shear)) * fw_load(row.per_dx + i);
    if (!terms.spanwise || !terms.gas)
        return h * along;
    return h * fw_axpy(row.per_dz,
                       fw_abs(fw_fnma(fw_load(row.gas.gradient_z + i), h, here.w.shear)), along);
}

/* Where friction outweighs all other damping, stiff_friction.h slows it and viscosity with it, and
 * kinematic waves take their place. That only lowers a rate, so most cells need not ask. */
FW_INLINE void raise_extremes(extremes *peaks, rate_row row, ptrdiff_t i, active_terms terms) {
    const fw_real h = fw_load_once(row.h + i);
    const cell here = cell_of(h, 1 / h, fw_load(row.qx + i), load_if(terms.spanwise, row.qz, i),
                              row.alpha, row.gas, i, terms);
    const fw_real along = MODEL(wave_speed)(here.u) * fw_load(row.per_dx + i),
                  friction = row.friction * here.u.inverse_h * here.u.inverse_h;
    const term_rates of = {
        terms.spanwise ? fw_axpy(row.per_dz, MODEL(wave_speed)(here.w), along) : along,
        fw_rough_sqrt(fw_abs(h)) * fw_load(row.waves + i), fw_load(row.viscous + i)};
    const fw_real unslowed =
        fw_axpy(row.weights.friction, friction,
                fw_max(weighed(row.weights.oscillating, of), weighed(row.weights.damped, of)));
    peaks->thickest = fw_max(peaks->thickest, h);
    peaks->thinnest = fw_min(peaks->thinnest, h);
    if (__builtin_expect(fw_all_within(unslowed, peaks->rate), true))
        return;
    const fw_real slowed = (1 / FW_STABLE_REACH) *
                           fw_axpy(FW_SLOWED_KINEMATIC, kinematic_rate(here, row, i, terms),
                                   fw_axpy(FW_SLOWED_ADVECTION, of.advection, of.waves)),
                  rate = fw_choose(friction > row.may_slow * fw_axpy(2, of.advection, of.viscous),
                                   fw_min(slowed, unslowed), unslowed);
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
    const rate_row row = {
        .h = tile_row(stage->to, FW_H, j, t),
        .qx = tile_row(stage->to, FW_QX, j, t),
        .qz = terms.spanwise ? tile_row(stage->to, FW_QZ, j, t) : NULL,
        .gas = gas_in_row(stage, j, t, terms),
        .per_dx = column_row(stage, FW_PER_SIZE, t),
        .waves = column_row(stage, FW_WAVE_RATE, t),
        .viscous = column_row(stage, FW_VISCOUS_RATE, t),
        .alpha = stage->problem->film.alpha,
        .per_dz = stage->columns->per_dz,
        .friction = fw_friction(&stage->problem->film),
        .weights = stage->columns->weights,
        .may_slow = stage->problem->scheme.name == FW_HIGH_ORDER ? FW_SLOWED_BEYOND : NAN};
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
