/* The flux of the high-order scheme through the face between cells 0 and 1:
 *
 *     high = [ 37 (F0 + F1) - 8 (F-1 + F2) + (F-2 + F3)
 *              - a (10 (U1 - U0) - 5 (U2 - U-1) + (U3 - U-2)) ] / 60
 *     low  = [ F0 + F1 - a (U1 - U0) ] / 2
 *     flux = low + smoothness (high - low)
 *
 * with the larger wave speed a and the lesser smoothness of the two cells. */
#ifndef FW_KERNEL_SIMD_FACE_H
#define FW_KERNEL_SIMD_FACE_H

#include "model/blend.h"

/* Cells -2 to 3. */
typedef struct {
    fw_real at[6];
} stencil;

typedef struct {
    fw_real h, qx, qz;
} fluxes;

/* Cells hold their smoothness over 30, the weight of F-2 + F3 in twice the flux. This is the most
 * that a sponge allows. */
FW_INLINE fw_real most_smooth(fw_real sponge) {
    return fw_add_times(-1.0 / 30, sponge, fw_all(1.0 / 30));
}

FW_INLINE fw_real cell_smooth(fw_real before, fw_real inverse_h, fw_real after, fw_real most) {
    const double fourth_root_of_a_30th = 0.42728700639623407;
    return fw_min(fw_smoothness(before, inverse_h, after, fourth_root_of_a_30th), most);
}

/* What the three equations share. */
typedef struct {
    fw_real speed, smooth;
    fw_real of_sum, of_jump; /* the weights of F0 + F1 and U1 - U0 */
} face;

FW_INLINE face face_between(fw_real speed_0, fw_real speed_1, fw_real smooth_0, fw_real smooth_1) {
    const fw_real speed = fw_max(speed_0, speed_1), smooth = fw_min(smooth_0, smooth_1);
    return (face){speed, smooth, fw_add_times(7, smooth, fw_all(1)),
                  speed * fw_add_times(20, smooth, fw_all(-1))};
}

/* Twice the flux. */
FW_INLINE fw_real face_flux_2(face at, stencil f, stencil u) {
    const fw_real outer_sums = fw_add_times(-8, f.at[1] + f.at[4], f.at[0] + f.at[5]);
    const fw_real outer_jumps = fw_add_times(5, u.at[4] - u.at[1], u.at[0] - u.at[5]);
    const fw_real inner = fw_fma(at.of_jump, u.at[3] - u.at[2], at.of_sum * (f.at[2] + f.at[3]));
    return fw_fma(at.smooth, fw_fma(at.speed, outer_jumps, outer_sums), inner);
}

#endif
