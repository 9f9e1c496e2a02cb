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
    fw_real rate;  /* flow rate relative to the wall, r = q - wall h */
    fw_real mean;  /* mean velocity relative to the wall, r / h */
    fw_real shear; /* gas shear */
    bool moving, sheared;
} fw_profile;

FW_INLINE fw_profile fw_profile_x(fw_real h, fw_real qx, double alpha, fw_real shear,
                                  bool sheared) {
    const fw_real inverse_h = 1 / h, rate = qx - alpha * h;
    return (fw_profile){h, inverse_h, fw_all(alpha), rate, rate * inverse_h, shear, true, sheared};
}

FW_INLINE fw_profile fw_profile_z(fw_real h, fw_real qz, fw_real shear, bool sheared) {
    const fw_real inverse_h = 1 / h;
    return (fw_profile){h, inverse_h, fw_all(0), qz, qz * inverse_h, shear, false, sheared};
}

/* Fxx or Fzz, the integral of the velocity squared across the film:
 * wall^2 h + 2 wall r + 6 r^2/(5h) + t h r/20 + t^2 h^3/120. */
FW_INLINE fw_real fw_flux_along(fw_profile u) {
    fw_real flux = 1.2 * u.mean * u.rate;
    if (u.moving)
        flux += u.wall * (u.wall * u.h + (u.rate + u.rate));
    if (u.sheared) {
        const fw_real drag = u.shear * u.h;
        flux += drag * ((1.0 / 20) * u.rate + (1.0 / 120) * drag * u.h);
    }
    return flux;
}

/* Fxz, the integral of u w: alpha qz + 6 r qz/(5h) + h (tx qz + tz r)/40 + tx tz h^3/120. */
FW_INLINE fw_real fw_flux_across(fw_profile u, fw_profile w) {
    fw_real flux = (u.wall + 1.2 * u.mean) * w.rate;
    if (u.sheared) {
        const fw_real drag = u.shear * u.h;
        flux += (1.0 / 40) * drag * w.rate +
                w.shear * u.h * ((1.0 / 40) * u.rate + (1.0 / 120) * drag * u.h);
    }
    return flux;
}

/* The mean of the two characteristic speeds: its sign says which side is upwind. */
FW_INLINE fw_real fw_drift(fw_profile u) {
    fw_real drift = 1.2 * u.mean;
    if (u.moving)
        drift += u.wall;
    return u.sheared ? drift + (1.0 / 40) * (u.shear * u.h) : drift;
}

/* The characteristic speeds are drift +- sqrt(384 m^2 + 176 m d + 41 d^2)/40, with m the mean
 * velocity and d = t h. This is the larger magnitude without shear; with shear it completes the
 * square and bounds the root by a sum, which saves a square root per cell. */
FW_INLINE fw_real fw_wave_speed(fw_profile u) {
    const double spread = 0.4898979485566357; /* sqrt(384)/40 */
    if (!u.sheared)
        return u.moving ? fw_abs(fw_drift(u)) + spread * fw_abs(u.mean)
                        : (1.2 + spread) * fw_abs(u.mean);
    const fw_real drag = u.shear * u.h;
    return fw_abs(fw_drift(u)) + spread * fw_abs(u.mean + (11.0 / 48) * drag) +
           0.11411 * fw_abs(drag);
}

FW_INLINE fw_real fw_wall_shear(fw_profile u) {
    const fw_real viscous = 3 * u.mean * u.inverse_h;
    return u.sheared ? viscous - 0.5 * u.shear : viscous;
}

/* Gas shear less wall shear: what the two faces of the film add to its momentum. */
FW_INLINE fw_real fw_net_shear(fw_profile u) {
    return u.sheared ? u.shear - fw_wall_shear(u) : -fw_wall_shear(u);
}

FW_INLINE fw_real fw_surface_velocity(fw_profile u) {
    return u.wall + 1.5 * u.mean + 0.25 * u.shear * u.h;
}

/* The flow rate of a flat film without gas. */
FW_INLINE double fw_flat_rate(double h, double alpha) {
    return h * h * h / 3 + alpha * h;
}

#endif
