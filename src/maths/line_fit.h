/* A straight line through points along an axis, each weighted by the length that it stands for. */
#ifndef FW_MATHS_LINE_FIT_H
#define FW_MATHS_LINE_FIT_H

typedef struct {
    double slope, intercept;
    double r_squared; /* the share of the variance that the line explains */
    double worst_residual;
    double
        slope_error; /* a standard error that allows for residuals that wander; NaN for 2 points */
} fw_line;

fw_line fw_fit_line(const double *x, const double *y, int count);

/* The length that point k stands for. */
double fw_share_of_axis(const double *x, int count, int k);

#endif
