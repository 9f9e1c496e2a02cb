/* The integral boundary layer model: the momentum equation averaged across the film.
 *
 *     h_t  + (qx)_x  + (qz)_z  = 0
 *     qx_t + (Fxx)_x + (Fxz)_z = [ h (1 - P_x) + 3/2 a - 3 r/h^2 ] / delta
 *
 * with P = p + zeta h - S (h_xx + h_zz). For qz, swap the axes and drop gravity's 1. */
#ifndef FW_MODEL_EQUATIONS_INTEGRAL_H
#define FW_MODEL_EQUATIONS_INTEGRAL_H

#include "model/model.h"

/* What the gas shear adds to the waves' speed: a h/40. */
FW_INLINE fw_real integral_drag(fw_profile u) {
    return u.shear * ((1.0 / 40) * u.h);
}

/* The mean of the two characteristic speeds, wall + 6 r/(5h) + a h/40. */
FW_INLINE fw_real integral_drift(fw_profile u) {
    if (!u.sheared)
        return u.along_x ? fw_axpy(1.2, u.mean, u.wall) : 1.2 * u.mean;
    return fw_axpy(1.2, u.mean, u.along_x ? u.wall + integral_drag(u) : integral_drag(u));
}

/* What Fxx and Fxz have in common: r + a h^2/3. */
FW_INLINE fw_real integral_dragged(fw_profile u) {
    return fw_fma(integral_drag(u), (40.0 / 3) * u.h, u.rate);
}

/* Fxx, the integral of u^2: wall^2 h + 2 wall r + 6 r^2/(5h) + a h r/20 + a^2 h^3/120. */
FW_INLINE fw_real integral_flux_along(fw_profile u) {
    const fw_real flux =
        u.along_x ? fw_fma(integral_drift(u), u.rate, u.wall * u.flow) : integral_drift(u) * u.rate;
    return u.sheared ? fw_fma(integral_drag(u), integral_dragged(u), flux) : flux;
}

/* Fxz, the integral of u w: alpha s + 6 r s/(5h) + h (a s + b r)/40 + a b h^3/120. */
FW_INLINE fw_real integral_flux_across(fw_profile u, fw_profile w) {
    const fw_real flux = integral_drift(u) * w.rate;
    return u.sheared ? fw_fma(integral_drag(w), integral_dragged(u), flux) : flux;
}

/* The characteristic speeds are drift +- sqrt(384 m^2 + 176 m d + 41 d^2)/40, with m = r/h and
 * d = a h. This is the larger magnitude without shear; with shear it completes the square and
 * bounds the root by a sum, which saves a square root per cell. */
FW_INLINE fw_real integral_wave_speed(fw_profile u) {
    const double spread = 0.4898979485566357; /* sqrt(384)/40 */
    if (!u.sheared)
        return u.along_x ? fw_axpy(spread, fw_abs(u.mean), fw_abs(integral_drift(u)))
                         : (1.2 + spread) * fw_abs(u.mean);
    return fw_axpy(spread, fw_abs(fw_axpy(40 * 11.0 / 48, integral_drag(u), u.mean)),
                   fw_axpy(40 * 0.11411, fw_abs(integral_drag(u)), fw_abs(integral_drift(u))));
}

FW_INLINE fw_real integral_gradient_force(fw_axis_state u, fw_axis_state w, fw_terms terms) {
    (void)w;
    return fw_hydrostatic_force(u, terms);
}

static const fw_model integral_model = {
    .force_share = 1,
    .inertia = {12.0 / 5, 6.0 / 5, 6.0 / 5, 6.0 / 5},
    .sheared = {1.0 / 20, 1.0 / 40, 1.0 / 20, 1.0 / 40, 1.0 / 40, 1.0 / 20, 1.0 / 60},
    .flux_along = integral_flux_along,
    .flux_across = integral_flux_across,
    .wave_speed = integral_wave_speed,
    .gradient_force = integral_gradient_force};

#endif
