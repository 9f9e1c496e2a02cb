/* The spectrum of a sheet of samples, by time and then by row. */
#ifndef FW_MATHS_SHEET_SPECTRUM_H
#define FW_MATHS_SHEET_SPECTRUM_H

#include <stdbool.h>

#include "base/error.h"

/* Tapers the samples in time, and across the rows unless they are periodic. `power` gets the
 * variance in each wave exp(2 pi i (k n / count + m j / rows)), for k from 0 to count / 2, and
 * within that m from 0 to rows - 1. It may be `samples` itself. */
fw_status fw_sheet_spectrum(const double *samples, int count, int rows, bool periodic,
                            double *power, fw_error *error);

#endif
