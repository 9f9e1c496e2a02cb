#include "maths/sheet_spectrum.h"

#include <fftw3.h>

#include "maths/signal.h"

/* Returns the sum of the taper's squares. `tapered` has a padded line for each row. */
static double taper(const double *samples, int count, int rows, bool periodic, double *tapered) {
    const ptrdiff_t padded = 2 * (ptrdiff_t)(count / 2 + 1);
    double *in_time = tapered + (rows - 1) * padded, squares = 0;
    for (int n = 0; n < count; n++) /* the last row keeps the weights until its own turn */
        in_time[n] = fw_window_weight(n, count);
    for (ptrdiff_t j = 0; j < rows; j++) {
        const double across = periodic || rows < 4 ? 1 : fw_window_weight((int)j, rows);
        for (ptrdiff_t n = 0; n < count; n++) {
            const double weight = across * in_time[n];
            tapered[j * padded + n] = weight * samples[n * rows + j];
            squares += weight * weight;
        }
    }
    return squares;
}

fw_status fw_sheet_spectrum(const double *samples, int count, int rows, bool periodic,
                            double *power, fw_error *error) {
    const ptrdiff_t lines = count / 2 + 1;
    fftw_complex *modes = fftw_alloc_complex((size_t)lines * (size_t)rows);
    fftw_plan plan =
        modes ? fftw_plan_dft_r2c_2d(rows, count, (double *)modes, modes, FFTW_ESTIMATE) : NULL;
    if (!plan) {
        fftw_free(modes);
        return FW_NO_MEMORY(error);
    }
    const double scale =
        1 / (taper(samples, count, rows, periodic, (double *)modes) * count * rows);
    fftw_execute(plan);
    for (ptrdiff_t m = 0; m < rows; m++)
        for (ptrdiff_t k = 0; k < lines; k++) {
            const double *mode = modes[m * lines + k];
            power[k * rows + m] = (k == 0 || 2 * k == count ? 1 : 2) * scale *
                                  (mode[0] * mode[0] + mode[1] * mode[1]);
        }
    fftw_destroy_plan(plan);
    fftw_free(modes);
    return FW_OK;
}
