/* The flux of the high-order scheme through the face between cells 0 and 1:
 *
 *     high = [ 37 (F0 + F1) - 8 (F-1 + F2) + (F-2 + F3)
 *              - a (10 (U1 - U0) - 5 (U2 - U-1) + (U3 - U-2)) ] / 60
 *     low  = [ F0 + F1 - a (U1 - U0) ] / 2
 *     flux = high + roughness (low - high)
 *
 * with a and the roughness the larger of the two cells'. */
#ifndef FW_KERNEL_SIMD_FACE_H
#define FW_KERNEL_SIMD_FACE_H

#include "model/real.h"

/* Cells -2 to 3. */
typedef struct {
    fw_real at[6];
} stencil;

typedef struct {
    fw_real h, qx, qz;
} fluxes;

/* The blend, multiplied out once for all three equations. */
typedef struct {
    fw_real half_speed, smooth, smooth_speed;
} face;

FW_INLINE face face_between(fw_real speed_0, fw_real speed_1, fw_real rough_0, fw_real rough_1) {
    const fw_real speed = fw_max(speed_0, speed_1),
                  smooth = (1 - fw_max(rough_0, rough_1)) * (1.0 / 60);
    return (face){0.5 * speed, smooth, smooth * speed};
}

FW_INLINE fw_real face_flux(face at, stencil f, stencil u) {
    const fw_real central = (0.5 + 7 * at.smooth) * (f.at[2] + f.at[3]) +
                            at.smooth * fw_exact_fma(-8, f.at[1] + f.at[4], f.at[0] + f.at[5]);
    const fw_real upwind = (at.half_speed - 20 * at.smooth_speed) * (u.at[3] - u.at[2]) +
                           at.smooth_speed * ((u.at[5] - u.at[0]) - 5 * (u.at[4] - u.at[1]));
    return central - upwind;
}

#endif
