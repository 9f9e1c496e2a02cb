/* Cubic interpolation on a rising axis with any spacing. */
#ifndef FW_MATHS_INTERPOLATION_H
#define FW_MATHS_INTERPOLATION_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    int first, count; /* up to four points */
    double weight[4];
} fw_taps;

/* The last k with at[k] <= position, kept between 0 and count - 2 (0 on an axis of one point). */
int fw_interval_of(const double *at, int count, double position);

/* An axis of cell centres reaches half a cell past its ends; beyond that, values are held. */
double fw_axis_start(const double *at, int count);
double fw_axis_end(const double *at, int count);

fw_taps fw_taps_at(const double *at, int count, double position);

/* For the slope at point k, of the polynomial through the points round it. */
enum { FW_SLOPE_TAPS = 7 };
typedef struct {
    int first, count;
    double weight[FW_SLOPE_TAPS];
} fw_slope_taps;

fw_slope_taps fw_slope_taps_at(const double *at, int count, int k);

/* For a thickness: the undershoot beside a jump is cut off at half the least of the taps' values.
 */
static inline double fw_kept_positive(double sum, double least) {
    return least > 0 && sum < least / 2 ? least / 2 : sum;
}

/* `values` is the first tap's. */
double fw_taps_apply(const fw_taps *taps, const double *values, ptrdiff_t stride, bool positive);

/* The value at (x[i], z[j]) goes to values[j * stride + i]. A z of NaN is the middle of the
 * source's own z. */
typedef struct {
    const double *x, *z;
    int columns, rows;
    double *values;
    ptrdiff_t stride;
} fw_targets;

#endif
