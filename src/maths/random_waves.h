/* Evenly spaced samples of waves that have no one period. */
#ifndef FW_MATHS_RANDOM_WAVES_H
#define FW_MATHS_RANDOM_WAVES_H

#include <stdbool.h>

#include "base/error.h"

/* Whether the strongest line of a spectrum stands far above its neighbours, as no line of noise
 * does. */
bool fw_has_sharp_line(const double *amplitudes, int lines);

/* Welch's average over `segments` that overlap by half. `amplitudes` gets fw_segment_length / 2 + 1
 * rms values. */
int fw_segment_length(int count, int segments);

typedef struct {
    double value, error; /* the standard one */
} fw_estimate;

/* `peak` is in cycles per sample: the mean of the lines, weighted by the square of their power. */
fw_status fw_average_spectrum(const double *samples, int count, int segments, double *amplitudes,
                              fw_estimate *peak, fw_error *error);

/* A crest rises half a standard deviation above the mean, after the samples have been below it. */
typedef struct {
    double count;
    double gaps, sum, squares; /* between one and the next, in samples */
    double highest, lowest;    /* the sums of the extremes within those gaps */
} fw_crests;

/* Adds to what was found in other samples. With `sign` -1, troughs. */
void fw_add_crests(fw_crests *found, const double *samples, int count, double sign);

/* The same, for samples that are part of a series with this mean and standard deviation. */
void fw_add_crests_about(fw_crests *found, const double *samples, int count, double sign,
                         double mean, double deviation);
fw_estimate fw_mean_gap(const fw_crests *found);

/* Crests or troughs, whichever stand out more: 1 for a step or a pulse. */
int fw_count_waves(const double *samples, int count);

#endif
