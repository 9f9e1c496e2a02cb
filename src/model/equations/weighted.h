/* The weighted-residual model: the momentum equation weighted with the parabolic profile, to second
 * order in its simplified form. With r = qx - alpha h, s = qz, gas shear (a, b), D = d/dt + alpha
 * d/dx and P = p + zeta h - S (h_xx + h_zz):
 *
 *     D h + r_x + s_z = 0
 *     delta (D r + I) = 5/6 [ h (1 - P_x) + 3/2 a - 3 r/h^2 ] + eta V
 *
 *     I = (9 r^2/(7h))_x + (9 r s/(7h))_z - r (r_x + s_z)/(7h) + the gas's part
 *
 * For s, swap x with z, r with s and a with b, and drop gravity's 1. Below, m = r/h and n = s/h. */
#ifndef FW_MODEL_EQUATIONS_WEIGHTED_H
#define FW_MODEL_EQUATIONS_WEIGHTED_H

#include "model/model.h"

FW_INLINE fw_real weighted_carrying_speed(fw_profile u) {
    return u.along_x ? fw_axpy(9.0 / 7, u.mean, u.wall) : (9.0 / 7) * u.mean;
}

/* wall^2 h + 2 wall r + 9 r^2/(7h) */
FW_INLINE fw_real weighted_flux_along(fw_profile u) {
    return u.along_x ? fw_fma(weighted_carrying_speed(u), u.rate, u.wall * u.flow)
                     : weighted_carrying_speed(u) * u.rate;
}

/* alpha s + 9 r s/(7h) */
FW_INLINE fw_real weighted_flux_across(fw_profile u, fw_profile w) {
    return weighted_carrying_speed(u) * w.rate;
}

/* The characteristic speeds are wall + 17/14 m + 19/672 d +- sqrt(37/196 (m + 0.3001 d)^2 + 0.01207
 * d^2), with d = a h. Bounding the root by a sum saves a square root per cell. */
FW_INLINE fw_real weighted_wave_speed(fw_profile u) {
    const double spread = 0.43448304; /* sqrt(37)/14 */
    if (!u.sheared)
        return u.along_x
                   ? fw_axpy(spread, fw_abs(u.mean), fw_abs(fw_axpy(17.0 / 14, u.mean, u.wall)))
                   : (17.0 / 14 + spread) * fw_abs(u.mean);
    const fw_real d = u.shear * u.h,
                  drift = fw_axpy(17.0 / 14, u.mean, fw_axpy(19.0 / 672, d, u.wall));
    return fw_axpy(spread, fw_abs(fw_axpy(0.3001, d, u.mean)),
                   fw_axpy(0.10989, fw_abs(d), fw_abs(drift)));
}

/* V = 9/2 r_xx - 6 m h_xx + h_x (4 m h_x - 9/2 r_x)/h
 *   + r_zz + 7/2 s_xz - 23/16 m h_zz - 73/16 n h_xz
 *   + [ h_x (13/4 n h_z - 13/16 s_z) + h_z (3/4 m h_z - r_z - 43/16 s_x) ]/h */
FW_INLINE fw_real weighted_viscous(fw_axis_state u, fw_axis_state w, bool spanwise) {
    const fw_real m = u.at.mean, n = w.at.mean, h_x = u.h.along, h_z = u.h.across;
    fw_real linear = 4.5 * u.rate.along_along, by_m = -6 * u.h.along_along,
            by_h_x = fw_fma(4 * m, h_x, -4.5 * u.rate.along);
    if (!spanwise)
        return fw_fma(h_x * by_h_x, u.at.inverse_h, fw_fma(m, by_m, linear));
    linear = fw_axpy(3.5, w.rate.mixed, fw_axpy(4.5, u.rate.along_along, u.rate.across_across));
    linear = fw_fma(n, (-73.0 / 16) * u.h.mixed, linear);
    by_m = fw_axpy(-23.0 / 16, u.h.across_across, by_m);
    by_h_x = fw_axpy(13.0 / 4, n * h_z, fw_axpy(-13.0 / 16, w.rate.along, by_h_x));
    const fw_real by_h_z =
        fw_axpy(0.75, m * h_z, fw_axpy(-43.0 / 16, w.rate.across, -u.rate.across));
    return fw_fma(fw_fma(h_x, by_h_x, h_z * by_h_z), u.at.inverse_h, fw_fma(m, by_m, linear));
}

/* The gas's part of I:
 *     h^2 (D a)/48 + a h_x (19 a h^2/672 + 5 r/112) + h a_x (25 a h^2/1344 + 15 r/224) + 19 a h
 * r_x/336
 *   + a h_z (19 b h^2/672 + 5 s/112) + h a_z (12 b h^2/1344 + 5 s/112)
 *   + h b_z (13 a h^2/1344 + 5 r/224) + 4 a h s_z/336 + 5 b h r_z/112 */
FW_INLINE fw_real weighted_gas_inertia(fw_axis_state u, fw_axis_state w, bool spanwise) {
    const fw_real h = u.at.h, a = u.at.shear, b = w.at.shear, r = u.at.rate, s = w.at.rate,
                  ah2 = a * h * h, bh2 = b * h * h;
    fw_real by_a = u.h.along * fw_axpy(19.0 / 672, ah2, (5.0 / 112) * r),
            by_h = fw_fma(u.shear.along, fw_axpy(25.0 / 1344, ah2, (15.0 / 224) * r),
                          (1.0 / 48) * h * u.shear_with_wall),
            by_ah = (19.0 / 336) * u.rate.along;
    if (spanwise) {
        by_a = fw_fma(u.h.across, fw_axpy(19.0 / 672, bh2, (5.0 / 112) * s), by_a);
        by_h = fw_fma(u.shear.across, fw_axpy(12.0 / 1344, bh2, (5.0 / 112) * s), by_h);
        by_h = fw_fma(w.shear.along, fw_axpy(13.0 / 1344, ah2, (5.0 / 224) * r), by_h);
        by_h = fw_fma((5.0 / 112) * b, u.rate.across, by_h);
        by_ah = fw_axpy(4.0 / 336, w.rate.along, by_ah);
    }
    return fw_fma(a, by_a, h * fw_fma(a, by_ah, by_h));
}

/* The hydrostatic force, and 6/5 (eta V - delta (I less its fluxes)). */
FW_INLINE fw_real weighted_gradient_force(fw_axis_state u, fw_axis_state w, fw_terms terms) {
    const fw_real outflow = terms.spanwise ? u.rate.along + w.rate.along : u.rate.along;
    fw_real force = fw_fma(1.2 * terms.eta, weighted_viscous(u, w, terms.spanwise),
                           fw_hydrostatic_force(u, terms));
    force = fw_fma(u.at.mean, (1.2 * terms.delta / 7) * outflow, force);
    return u.at.sheared
               ? fw_axpy(-1.2 * terms.delta, weighted_gas_inertia(u, w, terms.spanwise), force)
               : force;
}

static const fw_model weighted_model = {
    .force_share = 5.0 / 6,
    .needs_gradients = true,
    .inertia = {17.0 / 7, 8.0 / 7, 9.0 / 7, 9.0 / 7},
    .sheared = {19.0 / 336, 4.0 / 336, 5.0 / 112, 19.0 / 672, 5.0 / 112, 15.0 / 224, 25.0 / 1344},
    .shear_lag = 1.0 / 48,
    .viscous = {9.0 / 2, 1, 7.0 / 2, -6, -23.0 / 16, -73.0 / 16},
    .flux_along = weighted_flux_along,
    .flux_across = weighted_flux_across,
    .wave_speed = weighted_wave_speed,
    .gradient_force = weighted_gradient_force};

#endif
