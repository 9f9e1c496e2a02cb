#include "maths/signal.h"

#include <complex.h>
#include <fftw3.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

#include "maths/search.h"

double fw_window_weight(int k, int count) {
    return (1 - cos(2 * M_PI * (k + 0.5) / count)) / count;
}

double fw_window_mean(const double *samples, int count) {
    double mean = samples[0];
    for (int k = 0; k < count; k++)
        mean += fw_window_weight(k, count) * (samples[k] - samples[0]);
    return mean;
}

static void taper(const double *samples, int count, double *tapered) {
    const double mean = fw_window_mean(samples, count);
    for (int k = 0; k < count; k++)
        tapered[k] = 2 * fw_window_weight(k, count) * (samples[k] - mean);
}

double fw_amplitude_at(const double *samples, int count, double cycles) {
    const double mean = fw_window_mean(samples, count);
    double complex sum = 0;
    for (int k = 0; k < count; k++)
        sum += fw_window_weight(k, count) * (samples[k] - mean) * cexp(2 * M_PI * I * cycles * k);
    return 2 * cabs(sum);
}

/* Tapered, it sets amplitudes; else it adds powers. */
static fw_status transform(const double *samples, int count, bool tapered, double *out,
                           fw_error *error) {
    double *values = fftw_alloc_real(2 * ((size_t)count / 2 + 1));
    fftw_complex *modes = (fftw_complex *)values;
    fftw_plan plan = values ? fftw_plan_dft_r2c_1d(count, values, modes, FFTW_ESTIMATE) : NULL;
    if (!plan) {
        fftw_free(values);
        return FW_NO_MEMORY(error);
    }
    for (int k = 0; k < count; k++)
        values[k] = samples[k];
    if (tapered)
        taper(samples, count, values);
    fftw_execute(plan);
    for (int k = 0; k <= count / 2; k++)
        out[k] = tapered ? cabs(modes[k])
                         : out[k] + (k == 0 || 2 * k == count ? 1 : 2) *
                                        creal(modes[k] * conj(modes[k]));
    fftw_destroy_plan(plan);
    fftw_free(values);
    return FW_OK;
}

fw_status fw_spectrum(const double *samples, int count, double *amplitudes, fw_error *error) {
    return transform(samples, count, true, amplitudes, error);
}

fw_status fw_add_mode_power(const double *samples, int count, double *power, fw_error *error) {
    return transform(samples, count, false, power, error);
}

typedef struct {
    const double *samples;
    int count;
    double nudge; /* it shrinks with the bracket */
} peak_search;

static bool spectrum_rises(double cycles, void *context) {
    peak_search *s = context;
    s->nudge /= 2;
    return fw_amplitude_at(s->samples, s->count, cycles - s->nudge) <
           fw_amplitude_at(s->samples, s->count, cycles + s->nudge);
}

fw_status fw_slowest(const double *samples, int count, double share, double *cycles,
                     fw_error *error) {
    double *amplitudes = NULL;
    FW_TRY(FW_NEW(amplitudes, count / 2 + 1, error));
    const fw_status status = fw_spectrum(samples, count, amplitudes, error);
    int peak = 0;
    for (int k = 1; k <= count / 2; k++)
        peak = amplitudes[k] > amplitudes[peak] ? k : peak;
    const double highest = amplitudes[peak];
    for (int k = peak - 2; k >= 1; k--)
        if (amplitudes[k] >= share * highest && amplitudes[k] > amplitudes[k + 1] &&
            amplitudes[k] > amplitudes[k - 1])
            peak = k;
    const bool found = peak >= 2 && amplitudes[peak] > 1e-12 * fabs(samples[0]);
    free(amplitudes);
    fw_bracket around = {(peak - 1.0) / count, fmin((peak + 1.0) / count, 0.5)};
    peak_search search = {samples, count, (around.fails - around.holds) / 50};
    around = fw_bisect(spectrum_rises, &search, around, found ? 20 : 0, 0);
    const double middle = (around.holds + around.fails) / 2;
    *cycles = found && middle * count > 1.9 ? middle : NAN;
    return status;
}

fw_status fw_strongest(const double *samples, int count, double *cycles, fw_error *error) {
    return fw_slowest(samples, count, 1, cycles, error);
}
