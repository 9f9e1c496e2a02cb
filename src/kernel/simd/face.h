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

/* What the three equations share. */
typedef struct {
    fw_real speed, smooth;
} face;

FW_INLINE face face_between(fw_real speed_0, fw_real speed_1, fw_real rough_0, fw_real rough_1) {
    return (face){fw_max(speed_0, speed_1),
                  fw_add_times(-1.0 / 30, fw_max(rough_0, rough_1), fw_all(1.0 / 30))};
}

/* Twice the flux, as low + (1 - roughness) (high - low): the weights come in last, so the sums need
 * not wait for them. */
FW_INLINE fw_real face_flux_2(face at, stencil f, stencil u) {
    const fw_real sum = f.at[2] + f.at[3], jump = u.at[3] - u.at[2];
    const fw_real central =
        fw_add_times(7, sum, fw_add_times(-8, f.at[1] + f.at[4], f.at[0] + f.at[5]));
    const fw_real upwind =
        fw_add_times(20, jump, fw_add_times(5, u.at[4] - u.at[1], u.at[0] - u.at[5]));
    return fw_fma(at.smooth, fw_fma(at.speed, upwind, central), fw_fma(-at.speed, jump, sum));
}

#endif
