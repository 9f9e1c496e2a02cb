#include "maths/band_filter.h"

#include <fftw3.h>
#include <math.h>
#include <stdlib.h>

static double low_pass(double cut_off, double cycles) {
    return exp2(-pow(cut_off * cycles, 2));
}

int fw_band_margin(double longest) {
    return (int)fmin(ceil(0.75 * longest), 1e8);
}

static int lines_of(int count) {
    return count / 2 + 1;
}

fw_status fw_band_filter_open(fw_band_filter *filter, int count, double shortest, double longest,
                              fw_error *error) {
    const int points = FW_FILTER_POINTS * count;
    *filter = (fw_band_filter){count, fftw_alloc_real((size_t)count),
                               fftw_alloc_real(2 * (size_t)lines_of(points))};
    if (!filter->profile || !filter->filtered)
        return FW_NO_MEMORY(error);
    FW_TRY(FW_NEW(filter->gain, lines_of(points), error));
    for (int k = 0; k < lines_of(count); k++) {
        const double cycles = (double)k / count, copies = 2 * k == count ? 2 : 1;
        filter->gain[k] =
            low_pass(shortest, cycles) * (1 - low_pass(longest, cycles)) / count / copies;
    }
    fftw_complex *modes = (fftw_complex *)filter->filtered;
    filter->forward = fftw_plan_dft_r2c_1d(count, filter->profile, modes, FFTW_ESTIMATE);
    filter->backward = fftw_plan_dft_c2r_1d(points, modes, filter->filtered, FFTW_ESTIMATE);
    return filter->forward && filter->backward ? FW_OK : FW_NO_MEMORY(error);
}

void fw_band_filter_close(fw_band_filter *filter) {
    fftw_destroy_plan(filter->forward);
    fftw_destroy_plan(filter->backward);
    fftw_free(filter->profile);
    fftw_free(filter->filtered);
    free(filter->gain);
}

void fw_band_filter_apply(const fw_band_filter *filter) {
    fftw_execute(filter->forward);
    for (int k = 0; k < 2 * lines_of(FW_FILTER_POINTS * filter->count); k++)
        filter->filtered[k] =
            k < 2 * lines_of(filter->count) ? filter->gain[k / 2] * filter->filtered[k] : 0;
    fftw_execute(filter->backward);
}
