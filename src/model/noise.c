#include "model/noise.h"

#include <math.h>

#include "base/hash.h"

static fw_noise_window window_around(double position) {
    fw_noise_window window = {.first = (int64_t)floor(position) - FW_NOISE_TAPS / 2 + 1};
    double sine = sin(M_PI * (position - (double)window.first)), squares = 0;
    for (int k = 0; k < FW_NOISE_TAPS; k++, sine = -sine) {
        const double distance = position - (double)(window.first + k);
        const double taper = 1 - distance * distance * 4 / (FW_NOISE_TAPS * FW_NOISE_TAPS);
        const double sinc = fabs(distance) < 1e-6 ? 1 : sine / (M_PI * distance);
        window.weight[k] = sinc * taper * taper * taper;
        squares += window.weight[k] * window.weight[k];
    }
    const double norm = 1 / sqrt(squares);
    for (int k = 0; k < FW_NOISE_TAPS; k++)
        window.weight[k] *= norm;
    return window;
}

/* On a narrow periodic strip several taps fall on one lattice point: keep the variance at 1. */
static void fold(fw_noise_window *window, int64_t period) {
    for (int64_t k = FW_NOISE_TAPS - 1; k >= period; k--) {
        window->weight[k - period] += window->weight[k];
        window->weight[k] = 0;
    }
    double squares = 0;
    for (int k = 0; k < FW_NOISE_TAPS; k++)
        squares += window->weight[k] * window->weight[k];
    for (int k = 0; k < FW_NOISE_TAPS; k++)
        window->weight[k] /= sqrt(squares);
}

static double lattice_points(fw_noise_form form) {
    return fmin(ceil(2 * form.width / form.wavelength), 1e15);
}

int64_t fw_noise_period(fw_noise_form form) {
    return form.periodic ? (int64_t)lattice_points(form) : 0;
}

fw_noise_window fw_noise_along(fw_noise_form form, double x) {
    fw_noise_window window = window_around(lattice_points(form) * x / form.width);
    if (form.periodic)
        fold(&window, fw_noise_period(form));
    return window;
}

fw_noise fw_noise_at(fw_noise_form form, double z) {
    fw_noise noise = {.seed = fw_mix((uint64_t)form.seed + FW_GOLDEN), .across.weight = {1}};
    for (int k = 0; k < FW_NOISE_TAPS; k++)
        noise.time_of[k] = INT64_MIN;
    if (form.width > 0) {
        noise.across = fw_noise_along(form, z);
        noise.period = fw_noise_period(form);
    }
    return noise;
}

fw_noise_window fw_noise_moment(double highest_frequency, double t) {
    return window_around(2 * highest_frequency * t);
}

static int64_t wrapped(int64_t index, int64_t period) {
    return period ? (index % period + period) % period : index;
}

/* Uniform, so that the signal is bounded, with variance 1. */
static double lattice_value(const fw_noise *noise, int64_t across, int64_t time) {
    across = wrapped(across, noise->period);
    time = wrapped(time, noise->period_along);
    const uint64_t bits =
        fw_mix(fw_mix(noise->seed + (uint64_t)across * FW_GOLDEN) + (uint64_t)time * FW_GOLDEN);
    return sqrt(12) * ((double)(bits >> 11) * 0x1p-53 - 0.5);
}

double fw_noise_value(fw_noise *noise, const fw_noise_window *moment) {
    double sum = 0;
    for (int k = 0; k < FW_NOISE_TAPS; k++) {
        const int64_t time = moment->first + k;
        const uint64_t slot = (uint64_t)time % FW_NOISE_TAPS;
        if (noise->time_of[slot] != time) {
            noise->time_of[slot] = time;
            noise->value_at[slot] = 0;
            for (int m = 0; m < FW_NOISE_TAPS; m++)
                noise->value_at[slot] +=
                    noise->across.weight[m] * lattice_value(noise, noise->across.first + m, time);
        }
        sum += moment->weight[k] * noise->value_at[slot];
    }
    return sum;
}
