/* The waves of a profile that lie within a band, by two Gaussian filters. One takes out the shorter
 * waves and one the longer, and each passes half of a wave at its cut-off. */
#ifndef FW_MATHS_BAND_FILTER_H
#define FW_MATHS_BAND_FILTER_H

#include "base/error.h"

/* The filtered profile has so many points for each sample, so that its mean size does not depend
 * on where the samples fall. */
enum { FW_FILTER_POINTS = 4 };

typedef struct {
    int count;
    double *profile;  /* `count` evenly spaced samples, for the caller to fill */
    double *filtered; /* FW_FILTER_POINTS times as many */
    double *gain;
    void *forward, *backward;
} fw_band_filter;

/* The wavelengths are in samples. Close it also after a failure. */
fw_status fw_band_filter_open(fw_band_filter *filter, int count, double shortest, double longest,
                              fw_error *error);
void fw_band_filter_close(fw_band_filter *filter);
void fw_band_filter_apply(const fw_band_filter *filter);

/* The samples at each end that the filter spoils: four standard deviations of its Gaussian. */
int fw_band_margin(double longest);

#endif
