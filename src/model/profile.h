/* The parabolic velocity profile along one axis, which all models share.
 *
 * `along_x` and `sheared` are constants wherever speed matters, so a run pays only for its terms.
 */
#ifndef FW_MODEL_PROFILE_H
#define FW_MODEL_PROFILE_H

#include "maths/real.h"

typedef struct {
    fw_real h, inverse_h;
    fw_real wall;  /* speed of the wall: alpha along x, 0 along z */
    fw_real flow;  /* flow rate q */
    fw_real rate;  /* flow rate relative to the wall, r = q - wall h */
    fw_real mean;  /* mean velocity relative to the wall, r / h */
    fw_real shear; /* gas shear */
    bool along_x, sheared;
} fw_profile;

/* These two are for a loop that has divided beforehand. */
FW_INLINE fw_profile fw_profile_x_with(fw_real h, fw_real inverse_h, fw_real qx, double alpha,
                                       fw_real shear, bool sheared) {
    const fw_real rate = fw_axpy(-alpha, h, qx);
    return (fw_profile){h,     inverse_h, fw_all(alpha), qx, rate, rate * inverse_h,
                        shear, true,      sheared};
}
FW_INLINE fw_profile fw_profile_z_with(fw_real h, fw_real inverse_h, fw_real qz, fw_real shear,
                                       bool sheared) {
    return (fw_profile){h, inverse_h, fw_all(0), qz, qz, qz * inverse_h, shear, false, sheared};
}

FW_INLINE fw_profile fw_profile_x(fw_real h, fw_real qx, double alpha, fw_real shear,
                                  bool sheared) {
    return fw_profile_x_with(h, 1 / h, qx, alpha, shear, sheared);
}
FW_INLINE fw_profile fw_profile_z(fw_real h, fw_real qz, fw_real shear, bool sheared) {
    return fw_profile_z_with(h, 1 / h, qz, shear, sheared);
}

FW_INLINE fw_real fw_wall_shear(fw_profile u) {
    const fw_real viscous = 3 * u.mean * u.inverse_h;
    return u.sheared ? viscous - 0.5 * u.shear : viscous;
}

/* Gravity, gas pressure and the shear on both faces: h (1 - p_x) + 3/2 a - 3 r/h^2 along x, and
 * without the 1 along z. It is 0 on a steady flat film. */
FW_INLINE fw_real fw_net_force(fw_profile u, fw_real pressure_gradient) {
    if (!u.sheared)
        return u.along_x ? fw_fma(-3 * u.inverse_h, u.mean, u.h) : -3 * u.inverse_h * u.mean;
    const fw_real driving = u.along_x ? fw_axpy(1.5, u.shear, fw_fnma(u.h, pressure_gradient, u.h))
                                      : fw_fnma(u.h, pressure_gradient, 1.5 * u.shear);
    return fw_fma(-3 * u.inverse_h, u.mean, driving);
}

/* Below the share s of the thickness, the flow rate past the wall is rate times the first of these,
 * plus shear h^2 times the second. */
typedef struct {
    double of_rate, of_shear;
} fw_depth_shares;

static inline fw_depth_shares fw_flow_below(double s) {
    return (fw_depth_shares){s * s * (3 - s) / 2, s * s * (s - 1) / 4};
}

/* Their slopes, which give the velocity times h. */
static inline fw_depth_shares fw_flow_at(double s) {
    return (fw_depth_shares){s * (6 - 3 * s) / 2, s * (3 * s - 2) / 4};
}

FW_INLINE fw_real fw_surface_velocity(fw_profile u) {
    return u.wall + 1.5 * u.mean + 0.25 * u.shear * u.h;
}

/* The flow rate of a flat film without gas. */
FW_INLINE double fw_flat_rate(double h, double alpha) {
    return h * h * h / 3 + alpha * h;
}

#endif
