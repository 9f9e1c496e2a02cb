/* The periods of the forcing at the end of a run: averages must cover them, and samples follow
 * them. */
#include <math.h>
#include <stdlib.h>

#include "formula/survey.h"
#include "formula/transect.h"
#include "maths/random_waves.h"
#include "maths/signal.h"

enum { SAMPLES = FW_SURVEY_SAMPLES };

/* The samples lead up to the end. */
static void take_samples(fw_transect *line, double end, double interval, double *samples) {
    for (int k = 0; k < SAMPLES; k++)
        samples[k] = fw_transect_value(line, end - (SAMPLES - 1 - k) * interval);
}

static fw_interval range_of(const double *samples, int count) {
    fw_interval range = {INFINITY, -INFINITY};
    for (int k = 0; k < count; k++)
        range = (fw_interval){fmin(range.low, samples[k]), fmax(range.high, samples[k])};
    return range;
}

/* How many samples at one end are as the outermost, which is at `from`. */
static int length_of_rest(const double *samples, int from, int way) {
    const fw_interval all = range_of(samples, SAMPLES);
    const double slack = fmax(1e-4 * (all.high - all.low), 1e-6 * fmax(fabs(all.high), 1e-9));
    int length = 1;
    while (length < SAMPLES && fabs(samples[from + way * length] - samples[from]) <= slack)
        length++;
    return length;
}

/* The first of the periods that are like the last: neither at rest nor on another level. */
static int start_of_train(const double *samples, int period) {
    const fw_interval last = range_of(samples + SAMPLES - period, period);
    const double height = last.high - last.low;
    int first = SAMPLES - period;
    for (; first >= period; first -= period) {
        const fw_interval before = range_of(samples + first - period, period);
        if (before.high - before.low < 0.02 * height ||
            fabs(before.high + before.low - last.high - last.low) > 1.5 * height)
            return first + period < SAMPLES ? first + period : first;
    }
    return 0;
}

static fw_status add_periods(fw_transect *line, unsigned acts, double end, double *samples,
                             fw_periods *found, fw_error *error) {
    double interval = fmin(end / SAMPLES, 2 * fw_scan_step(&line->scan, end, end));
    double slowest, strongest;
    take_samples(line, end, interval, samples);
    const int idle = length_of_rest(samples, 0, 1);
    if (idle == SAMPLES)
        return FW_OK;
    const double idle_for = idle > SAMPLES / 16 ? (idle - 1) * interval : 0;
    if (idle_for > 0) { /* what starts late is looked at from its start */
        interval -= idle_for / SAMPLES;
        take_samples(line, end, interval, samples);
    }
    int first = SAMPLES - length_of_rest(samples, SAMPLES - 1, -1);
    FW_TRY(fw_slowest(samples, SAMPLES, 0.1, &slowest, error));
    FW_TRY(fw_strongest(samples, SAMPLES, &strongest, error));
    if (fw_count_waves(samples, SAMPLES) < 2)
        slowest = strongest = NAN;
    const bool rests =
        first == 0 || SAMPLES - first > (isnan(slowest) ? SAMPLES / 200.0 : 1.5 / slowest);
    if (!rests) {
        first = isnan(slowest) ? 0 : start_of_train(samples, (int)fmin(ceil(1 / slowest), SAMPLES));
        found->gas_varies |= acts != FW_AT_INLET;
        found->irregular |= isnan(slowest);
        found->longest_period = fmax(found->longest_period, 1 / (slowest / interval));
        found->highest_frequency = fmax(found->highest_frequency, strongest / interval);
    }
    if (first > 0 || (idle_for > 0 && !(idle_for < interval / slowest)))
        found->unchanged_since =
            fmax(found->unchanged_since, end - (SAMPLES - 1 - first) * interval);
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
                                  (fw_interval){0, end}, error);
        if (status == FW_OK)
            status = add_periods(&line, term->acts, end, samples, found, error);
        fw_transect_close(&line);
    }
    free(samples);
    return status;
}
