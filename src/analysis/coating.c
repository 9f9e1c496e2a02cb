/* The coating that a wiping run sends out of the domain. Frozen on the strip it is -qx thick, and
 * in a steady state qx is the same at every x, so along x it varies only by its ripple. An average
 * must cover whole waves of that: along x, over the records, or in the statistics. */
#include <math.h>
#include <stdlib.h>

#include "analysis/analysis.h"
#include "maths/signal.h"

/* Of the coating, per row of the strip. */
typedef struct {
    double *mean, *ripple;
    double *rise; /* the sum of the rows' slopes along x */
} profile;

static size_t profile_size(const fw_study *study) {
    return 2 * (size_t)study->nz + 1;
}

static profile profile_in(const fw_study *study, double *memory) {
    return (profile){memory, memory + study->nz, memory + profile_size(study) - 1};
}

/* Takes out the line through the means of the two halves, each of which holds whole waves. */
static void remove_trend(double *values, int count) {
    const int half = count / 2;
    const double early = fw_window_mean(values, half), late = fw_window_mean(values + half, half);
    for (int i = 0; i < count; i++)
        values[i] -= early + (late - early) * (i - (half - 1) / 2.0) / half;
}

/* Half the range of the first `nearest` values, or that of a sine with the rms of all if that is
 * more: a ripple shrinks on its way up, but one of several frequencies also beats. */
static double ripple_of(double *values, int count, int nearest) {
    double low = INFINITY, high = -INFINITY, variance = 0;
    if (count >= 2 * nearest)
        remove_trend(values, count);
    const double mean = fw_window_mean(values, count);
    for (int i = 0; i < count; i++)
        variance += fw_window_weight(i, count) * (values[i] - mean) * (values[i] - mean);
    for (int i = 1; i < nearest && i + 1 < count; i++) {
        const double bend = values[i - 1] - 2 * values[i] + values[i + 1],
                     slope = (values[i + 1] - values[i - 1]) / 2,
                     extreme = values[i] -
                               (fabs(slope) < fabs(bend) / 2 ? slope * slope / (2 * bend) : 0);
        low = fmin(low, extreme);
        high = fmax(high, extreme);
    }
    return fmax((high - low) / 2, sqrt(2 * variance));
}

typedef struct {
    double wavelength, period;
} ripple_form;

// NOLINTBEGIN(readability-non-const-parameter): fw_row_task fixes the signature
static fw_status rows_along_x(const fw_study *study, const void *context, fw_span some,
                              double *part, double *spare, fw_error *error) {
    // NOLINTEND(readability-non-const-parameter)
    const ripple_form *form = context;
    const profile p = profile_in(study, part);
    (void)spare;
    for (int j = some.first; j < some.first + some.count; j++) {
        fw_series qx;
        const fw_status status = fw_study_window(study, FW_OF_QX, study->records - 1,
                                                 study->clear_z.first + j, &qx, error);
        if (status == FW_OK) {
            const double per_wave = form->wavelength / qx.spacing,
                         whole = fmax(2, floor(qx.count / per_wave)) * per_wave,
                         nearest = 2 * fmax(form->wavelength, form->period) / qx.spacing;
            const int count = (int)round(fmin(whole, qx.count)), half = count / 2;
            p.mean[j] = -fw_window_mean(qx.values, count);
            *p.rise += (fw_window_mean(qx.values, half) - fw_window_mean(qx.values + half, half)) /
                       (half * qx.spacing);
            p.ripple[j] = isnan(form->wavelength)
                              ? 0
                              : ripple_of(qx.values, count, (int)fmin(count, nearest));
        }
        free(qx.values);
        FW_TRY(status);
    }
    return FW_OK;
}

/* `drift` gets the slope along x of the strip's mean coating, over that mean. */
static fw_status along_x(const fw_study *study, double wavelength, double period, const profile *p,
                         double *drift, fw_error *error) {
    const ripple_form form = {wavelength, period};
    double total = 0;
    FW_TRY(fw_study_rows(
        study,
        (fw_row_task){
            {0, study->clear_z.count}, profile_size(study), rows_along_x, &form, fw_fold_sum},
        p->mean, error));
    for (int j = 0; j < study->clear_z.count; j++)
        total += p->mean[j];
    *drift = *p->rise / total;
    return FW_OK;
}

/* How far back from the end the records follow whole periods of the settled coating; 0 if not one.
 */
static double followed_time(const fw_study *study, const fw_analysis *analysis) {
    const double end = fw_study_end(study), period = analysis->forcing_period,
                 earliest = fmax(analysis->arrival, fmin(0.75 * end, end - period));
    int first = study->records - 1;
    while (first > 0 && study->time[first] > earliest &&
           study->time[first] - study->time[first - 1] <=
               fmin(period, 1 / analysis->forcing_frequency) / 5.99)
        first--;
    return isnan(period)
               ? 0
               : fmax(0, floor((end - fmax(study->time[first], earliest)) / period + 1e-3)) *
                     period;
}

/* The weight of a record in the integral, from `start` on, of the line through all of them. */
static double weight_of(const fw_study *study, int record, double start) {
    double weight = 0;
    for (int other = record - 1; other <= record + 1; other += 2) {
        if (other < 0 || other >= study->records)
            continue;
        const double own = study->time[record], far = study->time[other];
        const double from = fmax(fmin(own, far), start), to = fmax(fmax(own, far), start);
        weight += (to - from) * ((from + to) / 2 - far) / (own - far);
    }
    return weight;
}

static double longest_gap(const fw_study *study, double start) {
    double gap = 0;
    for (int record = study->records - 1; record > 0 && study->time[record] > start; record--)
        gap = fmax(gap, study->time[record] - study->time[record - 1]);
    return gap;
}

/* The mean coating over `length` of strip from the window's start, and that at the start itself. */
static fw_status stretch_of(const fw_study *study, int record, int row, double length, double *mean,
                            double *first, fw_error *error) {
    fw_series qx;
    const fw_status status = fw_study_window(study, FW_OF_QX, record, row, &qx, error);
    if (status == FW_OK) {
        const double cells = fmax(1, fmin(length / qx.spacing, qx.count));
        *first = -qx.values[0];
        *mean = 0;
        for (int i = 0; i < cells; i++)
            *mean -= fmin(1, cells - i) * qx.values[i] / cells;
    }
    free(qx.values);
    return status;
}

/* What passes between two records lies on the strip in the second, so a stretch as long as their
 * gap stands in for it. A single point would miss a ripple that is sharper than the records. */
// NOLINTBEGIN(readability-non-const-parameter): fw_row_task fixes the signature
static fw_status over_records(const fw_study *study, const void *duration, fw_span some,
                              double *part, double *spare, fw_error *error) {
    // NOLINTEND(readability-non-const-parameter)
    const profile p = profile_in(study, part);
    const double start = fw_study_end(study) - *(const double *)duration,
                 gap = longest_gap(study, start);
    (void)spare;
    for (int j = some.first; j < some.first + some.count; j++) {
        double total = 0, sum = 0, point_mean = 0, squares = 0;
        for (int record = study->records - 1; record >= 0; record--) {
            const double weight = weight_of(study, record, start);
            double stretch = 0, point = 0;
            if (weight <= 0)
                break;
            FW_TRY(
                stretch_of(study, record, study->clear_z.first + j, gap, &stretch, &point, error));
            total += weight;
            sum += weight * stretch;
            const double deviation = point - point_mean;
            point_mean += weight / total * deviation;
            squares += weight * deviation * (point - point_mean);
        }
        p.mean[j] = sum / total;
        p.ripple[j] = sqrt(2 * squares / total);
    }
    return FW_OK;
}

/* Where the window is shorter than that gap. A saw tooth's n-th harmonic is 1/n of its first. */
static void note_unseen_ripple(const fw_study *study, double duration, double length,
                               fw_analysis *analysis) {
    const double gap = longest_gap(study, fw_study_end(study) - duration),
                 doubt = (1 - length / gap) * gap * analysis->forcing_frequency *
                         analysis->ripple_amplitude / analysis->coating_mean;
    if (doubt > 0.005)
        fw_note(analysis,
                "the coating may be %.2g %% off if its ripple is sharp, since the records miss "
                "part of each period; lower output.every to %s",
                100 * doubt, fw_study_say_time(study, length).chars);
}

/* The gas shear makes -qx = h - k h^2, and the last record gives k. */
static fw_status from_statistics(const fw_study *study, const profile *p, fw_error *error) {
    for (int j = 0; j < study->clear_z.count; j++) {
        double at[FW_STUDIED] = {0};
        const fw_window outlet = {study->records - 1, study->clear_z.first + j, 1,
                                  study->window.first, 1};
        for (int field = 0; field < FW_STUDIED; field++)
            if (fw_study_has(study, field))
                FW_TRY(fw_variable_read(&study->fields[field], outlet, &at[field], error));
        const double h = at[FW_OF_H], k = h > 0 ? (h + at[FW_OF_QX]) / (h * h) : 0;
        p->mean[j] = at[FW_OF_H_MEAN] * (1 - k * at[FW_OF_H_MEAN]);
        p->ripple[j] =
            (at[FW_OF_H_MAX] - at[FW_OF_H_MIN]) / 2 * (1 - k * (at[FW_OF_H_MAX] + at[FW_OF_H_MIN]));
    }
    return FW_OK;
}

/* Whether what they hold beyond whole periods moves the mean by under a thousandth. */
static bool statistics_give_mean(const fw_study *study, const fw_analysis *analysis) {
    const double periods =
        (study->statistics_to - study->statistics_from) / analysis->forcing_period;
    return fw_study_has(study, FW_OF_H_MEAN) && fw_study_has(study, FW_OF_H) &&
           analysis->amplitude * fabs(sin(M_PI * periods)) / (M_PI * periods) <
               1e-3 * analysis->lowest[study->window.first];
}

static void summarise(const fw_study *study, const profile *p, fw_analysis *analysis) {
    double mean = 0, squares = 0, ripple = NAN;
    for (int j = 0; j < study->clear_z.count; j++) {
        const double deviation = p->mean[j] - mean;
        mean += deviation / (j + 1);
        squares += deviation * (p->mean[j] - mean);
        analysis->coating_least = fmin(analysis->coating_least, p->mean[j]);
        analysis->coating_most = fmax(analysis->coating_most, p->mean[j]);
        ripple = fmax(ripple, p->ripple[j]);
    }
    analysis->coating_mean = mean;
    analysis->coating_deviation = sqrt(squares / study->clear_z.count);
    if (isnan(analysis->ripple_amplitude))
        analysis->ripple_amplitude = ripple;
}

/* The strip carries the film at 1, so a slope along x is a drift in time. */
static bool is_settled(const fw_study *study, fw_analysis *analysis, double drift) {
    const double change =
        fabs(drift) * (fw_study_end(study) - analysis->arrival + fw_arrival_time(study)) / 2;
    if (change <= 0.01)
        return true;
    analysis->kind = FW_FILM_WAVES;
    fw_note(analysis, "no coating: it is still changing, by %.2g %% in half the run's time; %s",
            100 * change,
            analysis->forced_steadily ? "raise time.end" : "if gas.file repeats, set gas.period");
    return false;
}

static fw_status analyze_with(const fw_study *study, fw_analysis *analysis, const profile *p,
                              fw_error *error) {
    const double length =
        study->x[study->window.first + study->window.count - 1] - study->x[study->window.first];
    const bool waves_fit =
        !isnan(analysis->wavelength) && !(length < 1.9 * analysis->forcing_period);
    const double followed = followed_time(study, analysis);
    double drift;
    if (!isnan(analysis->amplitude)) {
        FW_TRY(from_statistics(study, p, error));
        for (int j = 0; j < study->clear_z.count; j++)
            analysis->ripple_amplitude = fmax(analysis->ripple_amplitude, p->ripple[j]);
    }
    if (waves_fit) {
        FW_TRY(along_x(study, analysis->wavelength, analysis->forcing_period, p, &drift, error));
        analysis->ripple_wavelength = analysis->wavelength;
    } else if (!analysis->forced_unsteadily) {
        FW_TRY(along_x(study, NAN, NAN, p, &drift, error));
        if (!is_settled(study, analysis, drift))
            return FW_OK;
        for (int j = 0; j < study->clear_z.count && !analysis->forced_steadily; j++)
            p->ripple[j] = NAN; /* the gas may vary too slowly to show */
    } else if (followed > 0) {
        FW_TRY(fw_study_rows(study,
                             (fw_row_task){{0, study->clear_z.count},
                                           profile_size(study),
                                           over_records,
                                           &followed,
                                           fw_fold_sum},
                             p->mean, error));
    } else if (isnan(analysis->amplitude) || !statistics_give_mean(study, analysis)) {
        fw_note(analysis,
                "no coating%s: nothing covers whole periods of the gas%s%s; put two waves above "
                "the jet with "
                "jet.position, or write six records a period with output.every, or let "
                "output.statistics_from lie whole "
                "periods before time.end",
                isnan(analysis->amplitude) ? " or ripple" : "",
                isnan(analysis->forcing_period) ? "" : ", of ",
                isnan(analysis->forcing_period)
                    ? ""
                    : fw_study_say_time(study, analysis->forcing_period).chars);
        return FW_OK;
    }
    summarise(study, p, analysis);
    if (analysis->unsettled > 0.01)
        fw_note(analysis,
                "the coating is still about %.2g %% from where it settles after the start; raise "
                "time.end",
                100 * analysis->unsettled);
    if (waves_fit || !analysis->forced_unsteadily)
        return FW_OK;
    if (followed > 0)
        note_unseen_ripple(study, followed, length, analysis);
    fw_note(analysis,
            "no ripple wavelength: under two waves lie above the jet; raise jet.position");
    return FW_OK;
}

fw_status fw_analyze_coating(const fw_study *study, fw_analysis *analysis, fw_error *error) {
    if (isnan(study->jet))
        return FW_OK;
    if (!fw_study_has(study, FW_OF_QX) || study->window.count < 8) {
        fw_note(analysis, "no coating: it needs qx in output.fields, and records of the strip well "
                          "above the jet; raise jet.position, or move output.window_x");
        return FW_OK;
    }
    if (fw_study_end(study) < analysis->arrival) {
        fw_note(analysis,
                "no coating: that at the outlet is still %s; raise time.end to %s or more",
                analysis->arrival > fw_arrival_time(study) ? "from before the gas last changed"
                                                           : "the initial film",
                fw_study_say_time(study, analysis->arrival + fw_arrival_time(study)).chars);
        return FW_OK;
    }
    double *work = NULL;
    FW_TRY(FW_NEW(work, profile_size(study), error));
    const profile rows = profile_in(study, work);
    const fw_status status = analyze_with(study, analysis, &rows, error);
    free(work);
    analysis->wavelength = analysis->ripple_wavelength;
    return status;
}
