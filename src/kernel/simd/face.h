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

#include "kernel/blend.h"
#include "kernel/simd/stencil.h"

/* A face's flux is worked out times FLUX_DIVISOR, and cells hold their smoothness over
 * SMOOTH_DIVISOR: together they are the 60 above. */
enum { FLUX_DIVISOR = 2, SMOOTH_DIVISOR = 30 };

#define SMOOTH_ROOT 0.42728700639623407 /* SMOOTH_DIVISOR^(-1/4) */

/* `around` is the sum of the neighbours' h. */
FW_INLINE fw_real cell_smooth(fw_real around, fw_real inverse_h) {
    return fw_smoothness(around, inverse_h, SMOOTH_ROOT);
}

/* The most that a sponge allows; where it is 0, that is no limit. */
FW_INLINE fw_real most_smooth(fw_real sponge) {
    const double flat = SMOOTH_ROOT * SMOOTH_ROOT * SMOOTH_ROOT * SMOOTH_ROOT;
    return fw_axpy(-flat, sponge, fw_all(flat));
}

/* What the three equations share. */
typedef struct {
    fw_real speed, smooth;
} face;

FW_INLINE face face_between(fw_real speed_0, fw_real speed_1, fw_real smooth_0, fw_real smooth_1) {
    return (face){fw_max(speed_0, speed_1), fw_min(smooth_0, smooth_1)};
}

/* What multiplies the inner pair of cells and the middle one in 60 (high - low). */
typedef struct {
    fw_real inner, middle;
} pair_factors;

FW_INLINE pair_factors of_carried(void) {
    return (pair_factors){fw_all(37 - 30), fw_all(-8)};
}
FW_INLINE pair_factors of_damped(void) {
    return (pair_factors){fw_all(10 - 30), fw_all(5)};
}

/* The terms in F. */
FW_INLINE fw_real carried(face at, pair_factors of, stencil f) {
    const fw_real outer = fw_fma(of.middle, f.at[1] + f.at[4], f.at[0] + f.at[5]),
                  sum = f.at[2] + f.at[3];
    return fw_in_register(fw_fma(at.smooth, fw_fma(of.inner, sum, outer), sum));
}

/* The terms in U, over a. */
FW_INLINE fw_real damped(face at, pair_factors of, stencil u) {
    const fw_real outer = fw_fma(of.middle, u.at[4] - u.at[1], u.at[0] - u.at[5]),
                  drop = u.at[2] - u.at[3];
    return fw_in_register(fw_fma(at.smooth, fw_fma(of.inner, drop, outer), drop));
}

FW_INLINE fw_real scaled_face_flux(face at, fw_real carried, fw_real damped) {
    return fw_in_register(fw_fma(at.speed, damped, carried));
}

#endif
