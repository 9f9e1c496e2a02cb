/* The periods of the forcing at the end of a run: averages must cover them, and samples follow
 * them. */
#include <math.h>
#include <stdlib.h>

#include "formula/survey.h"
#include "formula/transect.h"
#include "maths/signal.h"

enum { SAMPLES = FW_SURVEY_SAMPLES };

/* The samples lead up to the end. Returns whether their later half varies. */
static bool take_samples(fw_transect *line, double end, double interval, double *samples) {
    double low = INFINITY, high = -INFINITY;
    for (int k = 0; k < SAMPLES; k++)
        samples[k] = fw_transect_value(line, end - (SAMPLES - 1 - k) * interval);
    for (int k = SAMPLES / 2; k < SAMPLES; k++) {
        low = fmin(low, samples[k]);
        high = fmax(high, samples[k]);
    }
    return high - low > 1e-6 * fmax(fmax(fabs(low), fabs(high)), 1e-9);
}

static fw_status add_periods(fw_transect *line, unsigned acts, double end, double *samples,
                             fw_periods *found, fw_error *error) {
    const double interval = fmin(end / SAMPLES, 2 * fw_scan_step(&line->scan, end, end));
    double slowest, strongest;
    if (!take_samples(line, end, interval, samples))
        return FW_OK;
    FW_TRY(fw_slowest(samples, SAMPLES, 0.1, &slowest, error));
    FW_TRY(fw_strongest(samples, SAMPLES, &strongest, error));
    found->gas_varies |= acts != FW_AT_INLET;
    found->irregular |= isnan(slowest);
    found->longest_period = fmax(found->longest_period, 1 / (slowest / interval));
    found->highest_frequency = fmax(found->highest_frequency, strongest / interval);
    return FW_OK;
}

fw_status fw_survey_periods(const fw_survey *survey, double end, fw_periods *found,
                            fw_error *error) {
    const fw_forcing *forcing = survey->forcing;
    const double wave = forcing->wave_frequency > 0 ? forcing->wave_frequency : NAN;
    double *samples = NULL;
    *found = (fw_periods){.longest_period = 1 / wave, .highest_frequency = wave};
    fw_status status = FW_NEW(samples, SAMPLES, error);
    for (int k = 0; k < forcing->count && end > 0 && status == FW_OK; k++) {
        const fw_forcing_term *term = &forcing->terms[k];
        fw_transect line;
        if (!(term->formula->uses & FW_USES_T))
            continue;
        status = fw_transect_open(&line, term->formula, FW_USES_T, &survey->points,
                                  (fw_interval){end / 2, end}, error);
        if (status == FW_OK)
            status = add_periods(&line, term->acts, end, samples, found, error);
        fw_transect_close(&line);
    }
    free(samples);
    return status;
}
