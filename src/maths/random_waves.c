#include "maths/random_waves.h"

#include <math.h>
#include <stdlib.h>

#include "maths/crest.h"
#include "maths/signal.h"

bool fw_has_sharp_line(const double *amplitudes, int lines) {
    enum { OWN_LINES = 2 }; /* on each side, of the window */
    const double towering = 8;
    int peak = 1, neighbours = 0, near_peak = 0;
    for (int k = 2; k < lines; k++)
        peak = amplitudes[k] > amplitudes[peak] ? k : peak;
    const int reach = peak / 4 > 6 ? peak / 4 : 6;
    for (int k = peak > reach ? peak - reach : 1; k <= peak + reach && k < lines; k++) {
        neighbours += abs(k - peak) > OWN_LINES;
        near_peak += abs(k - peak) > OWN_LINES && towering * amplitudes[k] > amplitudes[peak];
    }
    return 4 * near_peak <= neighbours;
}

int fw_segment_length(int count, int segments) {
    return 2 * (count / (segments + 1));
}

/* Of the sum of all segments' powers, less those of one. */
static double peak_without(const double *sums, const double *left_out, int lines) {
    double weights = 0, moment = 0;
    for (int k = 1; k < lines; k++) {
        const double power = sums[k] - (left_out ? left_out[k] : 0);
        weights += power * power;
        moment += k * power * power;
    }
    return moment / weights;
}

/* The error is the jackknife's. */
static fw_status average(const double *samples, int length, int segments, double *powers,
                         double *sums, fw_estimate *peak, fw_error *error) {
    const ptrdiff_t lines = length / 2 + 1;
    double squares = 0;
    for (ptrdiff_t n = 0; n < segments; n++) {
        double *power = powers + n * lines;
        FW_TRY(fw_spectrum(samples + n * length / 2, length, power, error));
        for (int k = 0; k < lines; k++) {
            power[k] *= power[k];
            sums[k] = (n > 0 ? sums[k] : 0) + power[k];
        }
    }
    const double whole = peak_without(sums, NULL, (int)lines);
    for (ptrdiff_t n = 0; n < segments; n++)
        squares += pow(peak_without(sums, powers + n * lines, (int)lines) - whole, 2);
    *peak = (fw_estimate){whole / length, sqrt(squares) / length};
    for (int k = 0; k < lines; k++)
        sums[k] = sqrt(sums[k] / segments);
    return FW_OK;
}

fw_status fw_average_spectrum(const double *samples, int count, int segments, double *amplitudes,
                              fw_estimate *peak, fw_error *error) {
    const int length = fw_segment_length(count, segments);
    double *powers = NULL;
    FW_TRY(FW_NEW(powers, (size_t)segments * (size_t)(length / 2 + 1), error));
    const fw_status status = average(samples, length, segments, powers, amplitudes, peak, error);
    free(powers);
    return status;
}

static double central_moment(const double *samples, int count, double mean, int order) {
    double sum = 0;
    for (int k = 0; k < count; k++)
        sum += pow(samples[k] - mean, order);
    return sum / count;
}

/* The highest from sample `first` to `end`, also between them. */
static double extreme_within(const double *samples, int count, int first, int end, double sign) {
    int at = first;
    for (int k = first; k < end; k++)
        at = sign * samples[k] > sign * samples[at] ? k : at;
    return at >= 2 && at + 2 < count ? fw_crest_near(samples + at, sign) : samples[at];
}

void fw_add_crests(fw_crests *found, const double *samples, int count, double sign) {
    const double mean = central_moment(samples, count, 0, 1);
    fw_add_crests_about(found, samples, count, sign, mean,
                        sqrt(central_moment(samples, count, mean, 2)));
}

void fw_add_crests_about(fw_crests *found, const double *samples, int count, double sign,
                         double mean, double deviation) {
    const double high = deviation / 2;
    bool was_low = true;
    for (int k = 0, last = 0; k < count; k++) {
        const double height = sign * (samples[k] - mean);
        if (was_low && height > high) {
            found->count++;
            if (last > 0) {
                found->gaps++;
                found->sum += k - last;
                found->squares += pow(k - last, 2);
                found->highest += extreme_within(samples, count, last, k, 1);
                found->lowest += extreme_within(samples, count, last, k, -1);
            }
            last = k;
        }
        was_low = height < 0 || (was_low && !(height > high));
    }
}

fw_estimate fw_mean_gap(const fw_crests *found) {
    const double mean = found->sum / found->gaps;
    return (fw_estimate){
        mean, sqrt(fmax(0, found->squares / found->gaps - mean * mean) / (found->gaps - 1))};
}

int fw_count_waves(const double *samples, int count) {
    fw_crests found = {0};
    const double skew = central_moment(samples, count, central_moment(samples, count, 0, 1), 3);
    fw_add_crests(&found, samples, count, skew < 0 ? -1 : 1);
    return (int)found.count;
}
