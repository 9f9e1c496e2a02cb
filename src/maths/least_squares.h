/* One step of Gauss and Newton towards the least sum of squares, in a few unknowns. */
#ifndef FW_MATHS_LEAST_SQUARES_H
#define FW_MATHS_LEAST_SQUARES_H

enum { FW_MOST_UNKNOWNS = 5 };

/* Rows with a NaN are left out. */
typedef struct {
    int rows, unknowns;
    double *residual, *slope[FW_MOST_UNKNOWNS];
} fw_residuals;

typedef struct {
    double step[FW_MOST_UNKNOWNS];
    double covariance[FW_MOST_UNKNOWNS][FW_MOST_UNKNOWNS]; /* for residuals of size 1 */
} fw_least_squares;

/* The sum also has `pull` times the square of each unknown, which is `at` now. */
fw_least_squares fw_least_squares_step(const fw_residuals *r, const double *at, double pull);

#endif
