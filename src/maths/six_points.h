/* The polynomial through six evenly spaced values. */
#ifndef FW_MATHS_SIX_POINTS_H
#define FW_MATHS_SIX_POINTS_H

#include <math.h>

enum { FW_TAPS = 6, FW_TAPS_BEFORE = 2 };

typedef struct {
    int first;
    double weight[FW_TAPS];
} fw_six_taps;

/* For the place `index` among values of which the taps may start at `least` to `most`. Within a
 * rounding of a whole index, they give exactly the value there. */
static inline fw_six_taps fw_six_taps_at(double index, int least, int most) {
    static const double divisors[FW_TAPS] = {-120, 24, -12, 12, -24, 120};
    const double nearest = rint(index);
    index = fabs(index - nearest) < 1e-8 ? nearest : index;
    const int wanted = (int)floor(index) - FW_TAPS_BEFORE;
    fw_six_taps taps = {wanted < least ? least : wanted > most ? most : wanted};
    const double s = index - taps.first;
    double before = 1, after = 1;
    for (int k = 0; k < FW_TAPS; before *= s - k++)
        taps.weight[k] = before;
    for (int k = FW_TAPS - 1; k >= 0; after *= s - k--)
        taps.weight[k] = taps.weight[k] * after / divisors[k];
    return taps;
}

/* `values` starts at the first tap. It is summed about a middle one, so that a flat film stays
 * flat to the last bit. */
static inline double fw_tapped(const fw_six_taps *taps, const double *values) {
    const double middle = values[FW_TAPS_BEFORE];
    double sum = 0;
    for (int k = 0; k < FW_TAPS; k++)
        sum += taps->weight[k] * (values[k] - middle);
    return middle + sum;
}

/* Beside a jump the polynomial undershoots, but a thickness must stay above 0. */
static inline double fw_tapped_thickness(const fw_six_taps *taps, const double *values) {
    const double h = fw_tapped(taps, values), *around = values + FW_TAPS_BEFORE;
    if (h >= around[0] / 2)
        return h;
    double least = values[0];
    for (int k = 1; k < FW_TAPS; k++)
        least = fmin(least, values[k]);
    return fmax(h, least / 2);
}

#endif
