/* Searches along one real variable. */
#ifndef FW_MATHS_SEARCH_H
#define FW_MATHS_SEARCH_H

#include <stdbool.h>

/* Two points, in either order, between which a condition stops holding. */
typedef struct {
    double holds, fails;
} fw_bracket;

/* Halves the bracket so many times, or until it is within `tolerance` times its failing end. */
fw_bracket fw_bisect(bool (*condition)(double x, void *context), void *context, fw_bracket bracket,
                     int halvings, double tolerance);

typedef double fw_objective(double x, const void *context);

/* These two are for a function with one extreme between `low` and `high`. Golden sections need
 * half as many of its values; their tolerance is relative, and that of thirds is absolute. */
double fw_maximise_by_golden_section(fw_objective *function, const void *context, double low,
                                     double high, double tolerance);
double fw_minimise_by_thirds(fw_objective *function, const void *context, double low, double high,
                             double tolerance);

#endif
