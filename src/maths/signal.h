/* Spectra of evenly spaced samples. */
#ifndef FW_MATHS_SIGNAL_H
#define FW_MATHS_SIGNAL_H

#include "base/error.h"

/* The Hann window, which every spectrum here uses. */
double fw_window_weight(int k, int count);
double fw_window_mean(const double *samples, int count);

/* The amplitude of the sinusoid with so many cycles per sample. */
double fw_amplitude_at(const double *samples, int count, double cycles);

/* The amplitudes at k / count cycles per sample, for k from 0 to count / 2. */
fw_status fw_spectrum(const double *samples, int count, double *amplitudes, fw_error *error);

/* The cycles per sample of the strongest sinusoid, found between the spectrum's lines. NaN if the
 * samples are flat or hold under two of its periods. */
fw_status fw_strongest(const double *samples, int count, double *cycles, fw_error *error);

/* Likewise, of the slowest that has `share` of the strongest's amplitude. */
fw_status fw_slowest(const double *samples, int count, double share, double *cycles,
                     fw_error *error);

/* The power in each Fourier mode of a periodic row, k from 0 to count / 2, added to `power`. */
fw_status fw_add_mode_power(const double *samples, int count, double *power, fw_error *error);

#endif
