#include "maths/line_fit.h"

#include <math.h>

double fw_share_of_axis(const double *x, int count, int k) {
    const int before = k - (k > 0), after = k + (k + 1 < count);
    return count > 1 ? fabs(x[after] - x[before]) / (after - before) : 1;
}

static fw_line fit(const double *x, const double *y, int count) {
    double total = 0, mean_x = 0, mean_y = 0, xx = 0, xy = 0, yy = 0;
    for (int k = 0; k < count; k++) {
        const double weight = fw_share_of_axis(x, count, k), dx = x[k] - mean_x, dy = y[k] - mean_y;
        total += weight;
        mean_x += weight / total * dx;
        mean_y += weight / total * dy;
        xx += weight * dx * (x[k] - mean_x);
        xy += weight * dx * (y[k] - mean_y);
        yy += weight * dy * (y[k] - mean_y);
    }
    return (fw_line){.slope = xy / xx,
                     .intercept = mean_y - xy / xx * mean_x,
                     .r_squared = yy > 0 ? xy * xy / (xx * yy) : 1};
}

/* Neighbouring residuals are seldom independent, so the error comes from how the slopes of a few
 * stretches scatter. That is right for a random walk, and cautious for anything less persistent. */
fw_line fw_fit_line(const double *x, const double *y, int count) {
    enum { MOST_STRETCHES = 8 };
    const double allowance = 1.3; /* for so few stretches, and for least squares on a random walk */
    fw_line line = fit(x, y, count);
    const int stretches = count - 1 < MOST_STRETCHES ? count - 1 : MOST_STRETCHES;
    double squares = 0;
    for (int n = 0; n < stretches; n++) {
        const int first = (int)((double)n * (count - 1) / stretches),
                  last = (int)((n + 1.0) * (count - 1) / stretches);
        squares += pow(fit(x + first, y + first, last - first + 1).slope - line.slope, 2);
    }
    line.slope_error =
        stretches > 1 ? allowance * sqrt(squares / (stretches * (stretches - 1))) : NAN;
    for (int k = 0; k < count; k++)
        line.worst_residual =
            fmax(line.worst_residual, fabs(y[k] - line.intercept - line.slope * x[k]));
    return line;
}
