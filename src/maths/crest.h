/* The height of a crest that lies between evenly spaced values. */
#ifndef FW_MATHS_CREST_H
#define FW_MATHS_CREST_H

#include <math.h>

/* From the five values around `at`: the top of the quartic through them, if that is smooth and lies
 * within three quarters of a step; else *at. With a `sign` of -1 it is the bottom of a trough. */
static inline double fw_crest_near(const double *at, double sign) {
    const double rise = (at[1] - at[-1]) / 2, bend = at[1] + at[-1] - 2 * at[0];
    if (!(fabs(rise) < -0.75 * sign * bend))
        return at[0];
    const double *higher = sign * rise > 0 ? at + 1 : at - 1;
    if ((higher[1] + higher[-1] - 2 * higher[0]) / bend < 0.15) /* the edge of a plateau */
        return at[0];
    const double third = (at[2] - at[-2]) / 2 - 2 * rise,
                 fourth = at[2] + at[-2] - 2 * at[0] - 4 * bend, slope = rise - third / 6,
                 curve = bend - fourth / 12, s = -rise / bend,
                 top = at[0] + s * (slope + s * (curve / 2 + s * (third / 6 + s * fourth / 24)));
    return sign * top > sign * at[0] ? top : at[0];
}

#endif
