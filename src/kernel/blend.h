/* How much of its low-order flux each scheme uses. */
#ifndef FW_KERNEL_BLEND_H
#define FW_KERNEL_BLEND_H

#include "maths/real.h"
#include "problem/scheme.h"

/* The high-order scheme's share of low-order flux is min(1, (s/threshold)^4) with
 * s = |h- - 2 h + h+| / (4 h). Resolved waves see almost none, a jump all of it. */
typedef struct {
    double threshold;
    double damping; /* of the high-order flux, as a share of a fully upwind one's */
} fw_blend;

/* `gentle` where surface tension keeps the film smooth on the scale of the cells. */
FW_INLINE fw_blend fw_blend_for(bool gentle) {
    return gentle ? (fw_blend){0.2, 0.25} : (fw_blend){0.05, 1};
}

/* The high-order share, times `root` to the fourth; `neighbours` is h- + h+. */
FW_INLINE fw_real fw_smoothness(fw_real neighbours, fw_real inverse_h, fw_blend blend,
                                double root) {
    const double factor = root / (4 * blend.threshold);
    const fw_real ratio = fw_fma(factor * neighbours, inverse_h, fw_all(-2 * factor)),
                  square = ratio * ratio;
    return fw_max(fw_fnma(square, square, fw_all(root * root * root * root)), fw_all(0));
}

/* The blended scheme's share of Lax-Wendroff flux, in [0, 1], from the differences of h across the
 * face and across its neighbours. With r = upwind / here it is written in the two differences,
 * which saves a division and the case of a flat film. */
FW_INLINE fw_real fw_limit(fw_limiter limiter, fw_real before, fw_real here, fw_real after,
                           fw_real drift) {
    const fw_real upwind =
        fw_choose(drift > 0, before, fw_choose(drift < 0, after, 0.5 * (before + after)));
    const fw_real a = fw_abs(upwind), b = fw_abs(here);
    fw_real share;
    switch (limiter) {
    case FW_VAN_ALBADA_1:
        share = a * (a + b) / (a * a + b * b);
        break;
    case FW_VAN_ALBADA_2:
        share = 2 * a * b / (a * a + b * b);
        break;
    case FW_VAN_LEER:
        share = 2 * a / (a + b);
        break;
    case FW_KOREN:
        share = fw_min(2 * a, (1.0 / 3) * (b + 2 * a)) / b;
        break;
    case FW_HCUS:
        share = 3 * a / (a + 2 * b);
        break;
    case FW_HQUICK:
        share = 4 * a / (a + 3 * b);
        break;
    default:
        share = a / b;
    }
    return fw_choose(upwind * here > 0, fw_min(share, fw_all(1)), fw_all(0));
}

#endif
