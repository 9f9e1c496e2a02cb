/* By how much one series of samples lags behind another. */
#ifndef FW_MATHS_DELAY_H
#define FW_MATHS_DELAY_H

#include "base/error.h"

/* The lag, in samples, at which the two correlate best, from half to three times the `expected`
 * one. It is NaN unless that is a sample or more, and their correlation there is 0.6 or more.
 * Regular waves match at every period, and then it is NaN too unless only one of those lies within
 * a quarter of the expected. */
fw_status fw_find_delay(const double *first, const double *second, int count, double expected,
                        double *delay, fw_error *error);

#endif
