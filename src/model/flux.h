/* The integral boundary layer model at one point, shared by every scheme:
 *
 *     h_t  + (qx)_x  + (qz)_z  = 0
 *     qx_t + (Fxx)_x + (Fxz)_z = [ h (1 - p_x + S (h_xxx + h_xzz)) + tx - wall shear x ] / delta
 *     qz_t + (Fxz)_x + (Fzz)_z = [ h (  - p_z + S (h_zzz + h_xxz)) + tz - wall shear z ] / delta
 *
 * `sheared` is a constant wherever speed matters, so that a run without gas pays for none. */
#ifndef FW_MODEL_FLUX_H
#define FW_MODEL_FLUX_H

#include "model/real.h"

/* The parabolic velocity profile along one axis, seen from the wall. */
typedef struct {
    fw_real h, inverse_h;
    fw_real wall;  /* speed of the wall: alpha along x, 0 along z */
    fw_real flow;  /* flow rate q */
    fw_real rate;  /* flow rate relative to the wall, r = q - wall h */
    fw_real mean;  /* mean velocity relative to the wall, r / h */
    fw_real shear; /* gas shear */
    bool moving, sheared;
} fw_profile;

FW_INLINE fw_profile fw_profile_x(fw_real h, fw_real qx, double alpha, fw_real shear,
                                  bool sheared) {
    const fw_real inverse_h = 1 / h, rate = fw_add_times(-alpha, h, qx);
    return (fw_profile){h,     inverse_h, fw_all(alpha), qx, rate, rate * inverse_h,
                        shear, true,      sheared};
}

FW_INLINE fw_profile fw_profile_z(fw_real h, fw_real qz, fw_real shear, bool sheared) {
    const fw_real inverse_h = 1 / h;
    return (fw_profile){h, inverse_h, fw_all(0), qz, qz, qz * inverse_h, shear, false, sheared};
}

/* What the gas shear adds to the waves' speed: t h/40. */
FW_INLINE fw_real fw_drag(fw_profile u) {
    return u.shear * ((1.0 / 40) * u.h);
}

/* The mean of the two characteristic speeds, wall + 6 r/(5h) + t h/40. Its sign says which side is
 * upwind. */
FW_INLINE fw_real fw_drift(fw_profile u) {
    if (!u.sheared)
        return u.moving ? fw_add_times(1.2, u.mean, u.wall) : 1.2 * u.mean;
    return fw_add_times(1.2, u.mean, u.moving ? u.wall + fw_drag(u) : fw_drag(u));
}

/* What Fxx and Fxz have in common: r + t h^2/3. */
FW_INLINE fw_real fw_dragged(fw_profile u) {
    return fw_fma(fw_drag(u), (40.0 / 3) * u.h, u.rate);
}

/* Fxx or Fzz, the integral of the velocity squared across the film:
 * wall^2 h + 2 wall r + 6 r^2/(5h) + t h r/20 + t^2 h^3/120. */
FW_INLINE fw_real fw_flux_along(fw_profile u) {
    const fw_real flux =
        u.moving ? fw_fma(fw_drift(u), u.rate, u.wall * u.flow) : fw_drift(u) * u.rate;
    return u.sheared ? fw_fma(fw_drag(u), fw_dragged(u), flux) : flux;
}

/* Fxz, the integral of u w: alpha qz + 6 r qz/(5h) + h (tx qz + tz r)/40 + tx tz h^3/120. */
FW_INLINE fw_real fw_flux_across(fw_profile u, fw_profile w) {
    const fw_real flux = fw_drift(u) * w.rate;
    return u.sheared ? fw_fma(fw_drag(w), fw_dragged(u), flux) : flux;
}

/* The characteristic speeds are drift +- sqrt(384 m^2 + 176 m d + 41 d^2)/40, with m the mean
 * velocity and d = t h. This is the larger magnitude without shear; with shear it completes the
 * square and bounds the root by a sum, which saves a square root per cell. */
FW_INLINE fw_real fw_wave_speed(fw_profile u) {
    const double spread = 0.4898979485566357; /* sqrt(384)/40 */
    if (!u.sheared)
        return u.moving ? fw_add_times(spread, fw_abs(u.mean), fw_abs(fw_drift(u)))
                        : (1.2 + spread) * fw_abs(u.mean);
    return fw_add_times(spread, fw_abs(fw_add_times(40 * 11.0 / 48, fw_drag(u), u.mean)),
                        fw_add_times(40 * 0.11411, fw_abs(fw_drag(u)), fw_abs(fw_drift(u))));
}

FW_INLINE fw_real fw_wall_shear(fw_profile u) {
    const fw_real viscous = 3 * u.mean * u.inverse_h;
    return u.sheared ? viscous - 0.5 * u.shear : viscous;
}

/* Gravity, gas and wall shear: the source of qx without surface tension, times delta. */
FW_INLINE fw_real fw_source_x(fw_profile u, fw_real pressure_gradient) {
    const fw_real driven =
        u.sheared ? fw_add_times(1.5, u.shear, fw_less_times(u.h, pressure_gradient, u.h)) : u.h;
    return fw_fma(-3 * u.inverse_h, u.mean, driven);
}

FW_INLINE fw_real fw_source_z(fw_profile w, fw_real pressure_gradient) {
    if (!w.sheared)
        return -3 * w.inverse_h * w.mean;
    return fw_fma(-3 * w.inverse_h, w.mean, fw_less_times(w.h, pressure_gradient, 1.5 * w.shear));
}

FW_INLINE fw_real fw_surface_velocity(fw_profile u) {
    return u.wall + 1.5 * u.mean + 0.25 * u.shear * u.h;
}

/* The flow rate of a flat film without gas. */
FW_INLINE double fw_flat_rate(double h, double alpha) {
    return h * h * h / 3 + alpha * h;
}

#endif
