/* The flux of the high-order scheme through the face between cells 0 and 1:
 *
 *     high = [ 37 (F0 + F1) - 8 (F-1 + F2) + (F-2 + F3)
 *              - d a (10 (U1 - U0) - 5 (U2 - U-1) + (U3 - U-2)) ] / 60
 *     low  = [ F0 + F1 - a (U1 - U0) ] / 2
 *     flux = low + smoothness (high - low)
 *
 * with the larger wave speed a and the lesser smoothness of the two cells, and the damping d of
 * blend.h. */
#ifndef FW_KERNEL_SIMD_FACE_H
#define FW_KERNEL_SIMD_FACE_H

#include "kernel/blend.h"
#include "kernel/simd/stencil.h"

/* A face's flux is worked out times FLUX_DIVISOR, and cells hold their smoothness over
 * SMOOTH_DIVISOR: together they are the 60 above. */
enum { FLUX_DIVISOR = 2, SMOOTH_DIVISOR = 30 };

#define SMOOTH_ROOT 0.42728700639623407 /* SMOOTH_DIVISOR^(-1/4) */

/* `neighbours` is the sum of their h. */
FW_INLINE fw_real cell_smooth(fw_real neighbours, fw_real inverse_h, bool gentle) {
    return fw_smoothness(neighbours, inverse_h, fw_blend_for(gentle), SMOOTH_ROOT);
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
FW_INLINE pair_factors of_damped(bool gentle) {
    return (pair_factors){fw_all(10 - 30 / fw_blend_for(gentle).damping), fw_all(5)};
}

/* The terms in F. */
FW_INLINE fw_real carried(face at, pair_factors of, stencil f) {
    const fw_real outer = fw_fma(of.middle, f.before[0] + f.after[1], f.before[1] + f.after[2]),
                  sum = f.here + f.after[0];
    return fw_in_register(fw_fma(at.smooth, fw_fma(of.inner, sum, outer), sum));
}

/* The terms in U, over a. */
FW_INLINE fw_real damped(face at, pair_factors of, stencil u, bool gentle) {
    const fw_real outer = fw_fma(of.middle, u.after[1] - u.before[0], u.before[1] - u.after[2]),
                  drop = u.here - u.after[0];
    return fw_in_register(
        fw_fma(fw_blend_for(gentle).damping * at.smooth, fw_fma(of.inner, drop, outer), drop));
}

FW_INLINE fw_real scaled_face_flux(face at, fw_real carried, fw_real damped) {
    return fw_in_register(fw_fma(at.speed, damped, carried));
}

#endif
