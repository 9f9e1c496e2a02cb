/* The envelopes of h, and the decay rate: minus the slope over the window of ln(h_max - h0), or for
 * random waves and under a gas of ln(rms). */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "analysis/analysis.h"
#include "maths/crest.h"
#include "maths/line_fit.h"
#include "maths/periodic_interpolation.h"
#include "stability/dispersion.h"

enum { ROWS_AROUND = FW_SPARE_ROWS };

/* The nth of the rows that crests are found from. They begin before the first clear row, where only
 * a periodic strip has any; -1 stands for none. */
static int row_at(const fw_study *study, int n) {
    const int k = n - ROWS_AROUND / 2;
    return study->periodic_z || (k >= 0 && k < study->clear_z.count)
               ? fw_wrap(study->clear_z.first + k, study->nz)
               : -1;
}

static fw_status read_row(const fw_study *study, fw_studied field, int j, double *row,
                          fw_error *error) {
    for (int i = 0; i < study->nx; i++)
        row[i] = NAN;
    return j < 0 ? FW_OK : fw_study_row(study, field, 0, j, row, error);
}

typedef struct {
    fw_studied field;
    double sign;
} extreme;

/* Times the sign, so that the largest is wanted. */
static fw_status find_crests(const fw_study *study, const void *context, fw_span some,
                             double *envelope, double *rows, fw_error *error) {
    const extreme *wanted = context;
    const ptrdiff_t nx = study->nx;
    for (int n = 0; n < some.count + ROWS_AROUND - 1; n++) {
        FW_TRY(read_row(study, wanted->field, row_at(study, some.first - study->clear_z.first + n),
                        rows + n % ROWS_AROUND * nx, error));
        for (int i = 0; i < nx && n >= ROWS_AROUND - 1; i++) {
            double across[ROWS_AROUND];
            for (int k = 0; k < ROWS_AROUND; k++)
                across[k] = rows[(n + 1 + k) % ROWS_AROUND * nx + i];
            const double crest =
                wanted->sign * fw_crest_near(across + ROWS_AROUND / 2, wanted->sign);
            envelope[i] = n == ROWS_AROUND - 1 ? crest : fmax(envelope[i], crest);
        }
    }
    return FW_OK;
}

/* The highest value across the strip, also between the rows; with a `sign` of -1 the lowest. */
static fw_status gather(const fw_study *study, fw_studied field, double sign, double **envelope,
                        fw_error *error) {
    const extreme wanted = {field, sign};
    FW_TRY(FW_NEW(*envelope, study->nx, error));
    FW_TRY(fw_study_rows(
        study,
        (fw_row_task){study->clear_z, (size_t)study->nx, find_crests, &wanted, fw_fold_largest},
        *envelope, error));
    for (int i = 0; i < study->nx; i++)
        (*envelope)[i] *= sign;
    return FW_OK;
}

static double half_range_at_outlet(const fw_study *study, const fw_analysis *analysis) {
    const int i = study->window.first;
    return analysis->lowest ? (analysis->highest[i] - analysis->lowest[i]) / 2 : NAN;
}

/* Whether the statistics cover a whole wave of the settled train; if not, a note says why. A
 * `straight` envelope is itself a sign that the train has settled. */
static bool statistics_hold(const fw_study *study, fw_analysis *analysis, bool straight) {
    const bool periodic = !isnan(analysis->forcing_period), wiped = !isnan(study->jet);
    const bool pulsed = study->setup && analysis->inlet_varies && !periodic &&
                        analysis->kind != FW_FILM_NOISY && study->setup->inlet.signal.text;
    const double from = study->statistics_from, end = study->statistics_to,
                 arrival = analysis->arrival;
    const double period = periodic ? analysis->forcing_period
                          : pulsed || (wiped && analysis->forced_steadily)
                              ? 0
                              : fmax(0, analysis->wave_period);
    const double earliest =
        study->reach / fabs(fw_kinematic_speed(&study->film)) + arrival - fw_arrival_time(study);
    const char *figures = wiped ? "ripple from the statistics"
                          : study->has_inlet && isnan(analysis->decay_rate)
                              ? "decay rate or amplitude"
                              : "amplitude";
    if (end < arrival + (periodic ? period : 0) && !straight)
        fw_note(analysis,
                "no %s: the waves have not reached the far end; raise time.end to %s or more, and "
                "output.statistics_from to %s",
                figures, fw_study_say_time(study, arrival + 3 * period).chars,
                fw_study_say_time(study, arrival + period).chars);
    else if (end - from < 0.999 * period)
        fw_note(analysis,
                "no %s: the statistics cover less than a period, of %s; lower "
                "output.statistics_from, or raise time.end",
                figures, fw_study_say_time(study, period).chars);
    else if (pulsed && from > earliest / 3)
        fw_note(analysis,
                "no %s: the statistics may have missed the signal's way through the window; set "
                "output.statistics_from = 0",
                figures);
    else if (((periodic || analysis->kind == FW_FILM_NOISY) && study->has_inlet &&
              from < earliest) ||
             (wiped && from < arrival))
        fw_note(analysis,
                "no %s: the statistics include the first wave's front; raise "
                "output.statistics_from to %s",
                figures, fw_study_say_time(study, arrival + period).chars);
    else if (wiped && !periodic && !analysis->forced_steadily && isnan(analysis->wavelength))
        fw_note(
            analysis,
            "no %s: the gas shows no period for them to cover; raise time.end, or set gas.period",
            figures);
    else if (wiped && analysis->drift > 0.1 * half_range_at_outlet(study, analysis))
        fw_note(analysis,
                "no %s: they hold the coating's drift as it settles from the start; raise "
                "output.statistics_from and time.end",
                figures);
    else
        return true;
    return false;
}

static fw_status add_variances(const fw_study *study, const void *unused, fw_span some,
                               double *mean, double *row, fw_error *error) {
    (void)unused;
    for (int j = some.first; j < some.first + some.count; j++) {
        FW_TRY(fw_study_row(study, FW_OF_H_STD, 0, j, row, error));
        for (int i = 0; i < study->nx; i++)
            mean[i] += row[i] * row[i] / study->clear_z.count;
    }
    return FW_OK;
}

static fw_status gather_rms(const fw_study *study, double **rms, fw_error *error) {
    FW_TRY(FW_NEW(*rms, study->nx, error));
    FW_TRY(fw_study_rows(
        study, (fw_row_task){study->clear_z, (size_t)study->nx, add_variances, NULL, fw_fold_sum},
        *rms, error));
    for (int i = 0; i < study->nx; i++)
        (*rms)[i] = sqrt((*rms)[i]);
    return FW_OK;
}

/* Turns the sizes into their logarithms. Its slope is NaN if any is nothing. */
static fw_line exponential_through(const fw_study *study, const double *x, double *sizes,
                                   int count) {
    for (int k = 0; k < count; k++)
        sizes[k] = sizes[k] > 1e-13 * study->film.h0 && count >= 3 ? log(sizes[k]) : NAN;
    return fw_fit_line(x, sizes, count);
}

static void take_decay(const fw_study *study, fw_analysis *analysis, fw_line line) {
    analysis->decay_rate = -study->direction * line.slope;
    analysis->decay_rate_error = line.slope_error;
    analysis->decay_intercept =
        line.intercept + (study->direction < 0 ? line.slope * study->length : 0);
    analysis->fit_quality = isnan(line.slope) ? NAN : line.r_squared;
    if (line.worst_residual > 0.2)
        fw_note(
            analysis,
            "the decay rate is only a mean slope: the waves' size strays from an exponential by "
            "up to %.0f %%",
            100 * expm1(line.worst_residual));
}

void fw_fit_decay(const fw_study *study, fw_analysis *analysis, const double *x, double *sizes,
                  int count) {
    take_decay(study, analysis, exponential_through(study, x, sizes, count));
}

static bool may_be_chance(const fw_study *study, fw_analysis *analysis, fw_line line) {
    const double per_metre = study->scales.known ? 1 / study->scales.x : 1;
    if (!(line.slope_error > 0.25 * fabs(line.slope)))
        return false;
    fw_note(analysis,
            "no decay rate: the rms of the noise gives %.2g +- %.2g%s, so it follows no "
            "exponential; unless the waves have saturated, gather "
            "statistics for longer, or raise grid.length_x",
            -study->direction * line.slope * per_metre, line.slope_error * per_metre,
            study->scales.known ? " 1/m" : "");
    return true;
}

static void decay_from_inlet(const fw_study *study, fw_analysis *analysis, double *sizes) {
    const fw_span window = study->window;
    /* The highest crest of noise is a matter of luck, also where it rides on a forced wave. */
    const bool random =
        (analysis->kind == FW_FILM_NOISY ||
         (analysis->inlet_is_noisy &&
          study->setup->inlet.noise > 0.02 * fabs(study->setup->inlet.amplitude))) &&
        analysis->rms;
    /* A gas moves the mean film away from h0. */
    const bool has_gas = fw_is_under_gas(study);
    if (has_gas && !analysis->rms) {
        fw_note(analysis, "no decay rate or amplitude: under a gas they need h_std, which the "
                          "result lacks; run the case again");
        return;
    }
    double least = INFINITY;
    for (int k = 0; k < window.count; k++) {
        const int i = window.first + k;
        sizes[k] = random    ? analysis->rms[i]
                   : has_gas ? M_SQRT2 * analysis->rms[i]
                             : analysis->highest[i] - study->film.h0;
        least = fmin(least, sizes[k]);
    }
    if (!random && study->rounding > 1e-10 && least < 100 * study->rounding * study->film.h0) {
        fw_note(analysis, "no decay rate or amplitude: the waves are too small for statistics in "
                          "single precision; set output.precision = double");
        return;
    }
    const fw_line line = exponential_through(study, study->x + window.first, sizes, window.count);
    analysis->statistics_hold = statistics_hold(
        study, analysis, !isnan(line.slope) && line.worst_residual < 0.02 && !random);
    if (!analysis->statistics_hold)
        return;
    if (isnan(line.slope))
        fw_note(analysis, "no decay rate: h_max does not rise above h0 all along the strip; force "
                          "waves with inlet.amplitude and inlet.frequency");
    if (study->is_by_inlet)
        fw_note(analysis, "no decay rate: the film adjusts to the inlet within the first part of "
                          "its way; let output.window_x reach beyond 30 %% of that");
    else if (analysis->kind != FW_FILM_NOISY || !may_be_chance(study, analysis, line))
        take_decay(study, analysis, line);
}

/* A spot that the inlet sent has been everywhere, and its envelope is as good as a wave's. */
static bool has_envelope_figures(const fw_analysis *analysis) {
    return fw_has_waves(analysis) || (analysis->kind == FW_FILM_SPOT && analysis->inlet_varies);
}

/* In column i, and within one row: across the strip the mean film may differ by more than the waves
 * do. */
static fw_status find_amplitude(const fw_study *study, fw_analysis *analysis, int i,
                                fw_error *error) {
    double across[ROWS_AROUND] = {0}, in_a_row = NAN;
    for (int n = 0; n < study->clear_z.count + ROWS_AROUND - 1; n++) {
        const int j = row_at(study, n);
        double lowest = NAN, highest = NAN;
        if (j >= 0) {
            const fw_window cell = {0, j, 1, i, 1};
            FW_TRY(fw_variable_read(&study->fields[FW_OF_H_MIN], cell, &lowest, error));
            FW_TRY(fw_variable_read(&study->fields[FW_OF_H_MAX], cell, &highest, error));
        }
        memmove(across, across + 1, sizeof across - sizeof *across);
        across[ROWS_AROUND - 1] = (highest - lowest) / 2;
        in_a_row = fmax(in_a_row, across[ROWS_AROUND - 1]);
        if (n >= ROWS_AROUND - 1)
            analysis->amplitude =
                fmax(analysis->amplitude, fw_crest_near(across + ROWS_AROUND / 2, 1));
    }
    if (analysis->amplitude > 1.03 * in_a_row && !analysis->inlet_is_noisy)
        fw_note(analysis,
                "the highest waves lie between two rows of cells and are %.0f %% above both, so "
                "their amplitude and decay rate are rough; raise grid.cells_z",
                100 * (analysis->amplitude / in_a_row - 1));
    return FW_OK;
}

static fw_status analyze_with(const fw_study *study, fw_analysis *analysis, double *row,
                              fw_error *error) {
    FW_TRY(gather(study, FW_OF_H_MAX, 1, &analysis->highest, error));
    if (fw_study_has(study, FW_OF_H_MIN))
        FW_TRY(gather(study, FW_OF_H_MIN, -1, &analysis->lowest, error));
    if (fw_study_has(study, FW_OF_H_STD))
        FW_TRY(gather_rms(study, &analysis->rms, error));
    if (!has_envelope_figures(analysis))
        return FW_OK;
    const int far = fw_far_column(study);
    if (isnan(analysis->highest[far]))
        fw_note(analysis, "no decay rate: the run has saved no statistics yet; lower "
                          "output.statistics_from, or let the run go on");
    else if (study->has_inlet && isnan(study->jet) && analysis->kind != FW_FILM_SELF_EXCITED)
        decay_from_inlet(study, analysis, row);
    else
        analysis->statistics_hold = statistics_hold(study, analysis, false);
    return analysis->lowest && analysis->statistics_hold
               ? find_amplitude(study, analysis, far, error)
               : FW_OK;
}

fw_status fw_analyze_envelope(const fw_study *study, fw_analysis *analysis, fw_error *error) {
    if (analysis->kind == FW_FILM_SELF_EXCITED)
        fw_note(analysis, "no decay rate: the film oscillates by itself, whatever the inlet does");
    else if (!study->has_inlet && isnan(study->jet) && !study->is_cut_x && fw_has_waves(analysis) &&
             !fw_is_piece(study))
        fw_note(analysis, "no decay rate: it is measured from an inlet; set boundary.x = inlet");
    if (!fw_study_has(study, FW_OF_H_MAX)) {
        if (fw_has_waves(analysis) && isnan(study->jet) && !fw_is_piece(study) &&
            !fw_reader_has(&study->file, "h_max"))
            fw_note(analysis, "no envelopes or decay rate: the run gathered no statistics; set "
                              "output.statistics_from, two periods or more before time.end");
        return FW_OK;
    }
    double *row = NULL;
    FW_TRY(FW_NEW(row, study->nx, error));
    const fw_status status = analyze_with(study, analysis, row, error);
    free(row);
    return status;
}
