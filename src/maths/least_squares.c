#include "maths/least_squares.h"

#include <math.h>

#include "maths/linear_algebra.h"

typedef struct {
    double matrix[FW_MOST_UNKNOWNS][FW_MOST_UNKNOWNS], gradient[FW_MOST_UNKNOWNS];
} normal_equations;

static normal_equations sum_rows(const fw_residuals *r) {
    normal_equations sums = {0};
    for (int row = 0; row < r->rows; row++) {
        double all = r->residual[row];
        for (int m = 0; m < r->unknowns; m++)
            all += r->slope[m][row];
        for (int m = 0; m < r->unknowns && !isnan(all); m++) {
            sums.gradient[m] += r->slope[m][row] * r->residual[row];
            for (int n = 0; n < r->unknowns; n++)
                sums.matrix[m][n] += r->slope[m][row] * r->slope[n][row];
        }
    }
    return sums;
}

static void solve(const normal_equations *sums, int size, double diagonal, double *values) {
    enum { REACH = FW_MOST_UNKNOWNS - 1 };
    double band[FW_MOST_UNKNOWNS * (3 * REACH + 1)] = {0};
    int pivots[FW_MOST_UNKNOWNS];
    for (int m = 0; m < size; m++)
        for (int n = 0; n < size; n++)
            band[fw_band_entry(REACH, m, n)] = sums->matrix[m][n] + (m == n) * diagonal;
    if (!fw_solve_banded(size, REACH, band, pivots, values))
        for (int m = 0; m < size; m++)
            values[m] = NAN;
}

fw_least_squares fw_least_squares_step(const fw_residuals *r, const double *at, double pull) {
    const normal_equations sums = sum_rows(r);
    fw_least_squares found = {0};
    for (int m = 0; m < r->unknowns; m++) {
        found.step[m] = -sums.gradient[m] - pull * at[m];
        found.covariance[m][m] = 1;
        solve(&sums, r->unknowns, 1e-12 * r->rows, found.covariance[m]);
    }
    solve(&sums, r->unknowns, pull, found.step);
    return found;
}
