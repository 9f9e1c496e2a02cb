#include "maths/interpolation.h"

#include <math.h>

#include "maths/integers.h"

int fw_interval_of(const double *at, int count, double position) {
    int low = 0, high = count - 1;
    while (high - low > 1) {
        const int middle = low + (high - low) / 2;
        if (at[middle] <= position)
            low = middle;
        else
            high = middle;
    }
    return low;
}

double fw_axis_start(const double *at, int count) {
    return count > 1 ? at[0] - (at[1] - at[0]) / 2 : -INFINITY;
}

double fw_axis_end(const double *at, int count) {
    return count > 1 ? at[count - 1] + (at[count - 1] - at[count - 2]) / 2 : INFINITY;
}

/* A cubic through points of very unequal spacing swings wildly; a line does not. */
static bool evenly_spaced(const double *at, int count) {
    double least = INFINITY, most = 0;
    for (int k = 1; k < count; k++) {
        least = fmin(least, at[k] - at[k - 1]);
        most = fmax(most, at[k] - at[k - 1]);
    }
    return most <= 4 * least;
}

fw_taps fw_taps_at(const double *at, int count, double position) {
    if (position < fw_axis_start(at, count) - 1e-9 * fabs(at[count - 1]))
        position = at[0];
    if (position > fw_axis_end(at, count) + 1e-9 * fabs(at[count - 1]))
        position = at[count - 1];
    const int interval = fw_interval_of(at, count, position);
    fw_taps taps = {.count = count < 4 ? count : 4, .first = interval > 0 ? interval - 1 : 0};
    taps.first = taps.first + taps.count > count ? count - taps.count : taps.first;
    if (!evenly_spaced(at + taps.first, taps.count))
        taps = (fw_taps){.first = interval, .count = 2};
    const double *node = at + taps.first;
    for (int k = 0; k < taps.count; k++) {
        taps.weight[k] = 1;
        for (int other = 0; other < taps.count; other++)
            taps.weight[k] *= other == k ? 1 : (position - node[other]) / (node[k] - node[other]);
    }
    return taps;
}

double fw_taps_apply(const fw_taps *taps, const double *values, ptrdiff_t stride, bool positive) {
    double sum = 0, least = INFINITY;
    for (int k = 0; k < taps->count; k++) {
        sum += taps->weight[k] * values[k * stride];
        least = fmin(least, values[k * stride]);
    }
    return positive ? fw_kept_positive(sum, least) : sum;
}

fw_slope_taps fw_slope_taps_at(const double *at, int count, int k) {
    fw_slope_taps taps = {.count = fw_lesser(count, FW_SLOPE_TAPS)};
    taps.first = fw_greater(0, fw_lesser(k - taps.count / 2, count - taps.count));
    for (int m = taps.first; m < taps.first + taps.count; m++) {
        if (m == k)
            continue;
        double weight = 1 / (at[m] - at[k]);
        for (int n = taps.first; n < taps.first + taps.count; n++)
            weight *= n == m || n == k ? 1 : (at[k] - at[n]) / (at[m] - at[n]);
        taps.weight[m - taps.first] = weight;
        taps.weight[k - taps.first] -= weight;
    }
    return taps;
}
