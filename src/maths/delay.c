#include "maths/delay.h"

#include <complex.h>
#include <fftw3.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

#include "maths/crest.h"

/* Into the first half of `padded`, less their mean. `energy` gets the running sum of squares. */
static void centre(const double *samples, int count, double *padded, double *energy) {
    double mean = 0;
    for (int k = 0; k < count; k++)
        mean += (samples[k] - samples[0]) / count;
    for (int k = 0; k < count; k++) {
        padded[k] = samples[k] - samples[0] - mean;
        padded[count + k] = 0;
        energy[k + 1] = energy[k] + padded[k] * padded[k];
    }
}

/* Leaves in `a` the sums of a[k] b[k + lag], times their length. */
static fw_status correlate(double *a, double *b, int length, fw_error *error) {
    fftw_complex *of_a = (fftw_complex *)a, *of_b = (fftw_complex *)b;
    fftw_plan forward = fftw_plan_dft_r2c_1d(length, a, of_a, FFTW_ESTIMATE),
              backward = fftw_plan_dft_c2r_1d(length, of_a, a, FFTW_ESTIMATE);
    if (forward && backward) {
        fftw_execute(forward);
        fftw_execute_dft_r2c(forward, b, of_b);
        for (int k = 0; k <= length / 2; k++)
            of_a[k] = conj(of_a[k]) * of_b[k];
        fftw_execute(backward);
    }
    const fw_status status = forward && backward ? FW_OK : FW_NO_MEMORY(error);
    fftw_destroy_plan(forward);
    fftw_destroy_plan(backward);
    return status;
}

static bool is_peak(const double *at) {
    return at[0] > at[-1] && at[0] >= at[1];
}

/* That of a cosine through the three values. */
static double place_of_peak(const double *at) {
    const double turn = acos(fmax((at[1] + at[-1]) / (2 * at[0]), -1));
    return turn > 0 ? atan((at[1] - at[-1]) / (2 * at[0] * sin(turn))) / turn : 0;
}

static double best_lag(const double *match, int first, int end, double expected) {
    double best = 0, only = NAN, only_near = NAN;
    int rivals = 0, near_rivals = 0;
    for (int lag = first; lag < end; lag++)
        best = is_peak(match + lag) ? fmax(best, fw_crest_near(match + lag, 1)) : best;
    for (int lag = first; lag < end; lag++) {
        if (!is_peak(match + lag) || fw_crest_near(match + lag, 1) < 0.9 * best)
            continue;
        only = lag + place_of_peak(match + lag);
        const bool is_near = fabs(only / expected - 1) < 0.25;
        only_near = is_near ? only : only_near;
        near_rivals += is_near;
        rivals++;
    }
    return best < 0.6 ? NAN : rivals == 1 ? only : near_rivals == 1 ? only_near : NAN;
}

static fw_status find_with(const double *first, const double *second, int count, double expected,
                           double *padded[2], double *energy, double *delay, fw_error *error) {
    double *of_first = energy, *of_second = energy + count + 1, *match = padded[1] + 2;
    const int end = (int)fmin(3 * expected + 1, 0.75 * count);
    centre(first, count, padded[0], of_first);
    centre(second, count, padded[1], of_second);
    FW_TRY(correlate(padded[0], padded[1], 2 * count, error));
    for (int lag = -2; lag < end + 2; lag++) {
        const int late = lag > 0 ? lag : 0;
        match[lag] = padded[0][lag < 0 ? 2 * count + lag : lag] / (2 * count) /
                     sqrt(of_first[count - late] * (of_second[count] - of_second[late]));
    }
    *delay = best_lag(match, (int)(expected / 2), end, expected);
    return FW_OK;
}

fw_status fw_find_delay(const double *first, const double *second, int count, double expected,
                        double *delay, fw_error *error) {
    *delay = NAN;
    if (count < 16 || !(expected >= 1 && expected < 0.6 * count))
        return FW_OK;
    const size_t room = 2 * (size_t)count + 2;
    double *padded[] = {fftw_alloc_real(room), fftw_alloc_real(room)}, *energy = NULL;
    fw_status status = padded[0] && padded[1] ? FW_NEW(energy, room, error) : FW_NO_MEMORY(error);
    if (status == FW_OK)
        status = find_with(first, second, count, expected, padded, energy, delay, error);
    fftw_free(padded[0]);
    fftw_free(padded[1]);
    free(energy);
    return status;
}
