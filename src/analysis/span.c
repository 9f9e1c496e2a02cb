/* How wide a disturbance is across the strip: the standard deviation of z, weighted by the variance
 * of h. Without statistics the last record's (h - h0)^2 stands in for that variance. */
#include <math.h>
#include <stdlib.h>

#include "analysis/analysis.h"
#include "maths/line_fit.h"
#include "maths/signal.h"

/* Per column. */
typedef struct {
    double total, first, second; /* moments */
    double peak, at_sides;
} moments;

static void fold_moments(double *total, const double *part, size_t size) {
    moments *sum = (moments *)total;
    const moments *more = (const moments *)part;
    for (size_t i = 0; i < size * sizeof(double) / sizeof(moments); i++)
        sum[i] = (moments){sum[i].total + more[i].total, sum[i].first + more[i].first,
                           sum[i].second + more[i].second, fmax(sum[i].peak, more[i].peak),
                           fmax(sum[i].at_sides, more[i].at_sides)};
}

static fw_status add_rows(const fw_study *study, const void *context, fw_span some, double *part,
                          double *row, fw_error *error) {
    const bool statistics = *(const bool *)context;
    const fw_span rows = study->clear_z;
    for (int j = some.first; j < some.first + some.count; j++) {
        const double z = study->z[j] - study->z[study->nz / 2];
        const bool at_side = j == rows.first || j == rows.first + rows.count - 1;
        FW_TRY(fw_study_row(study, statistics ? FW_OF_H_STD : FW_OF_H, study->records - 1, j, row,
                            error));
        for (int i = 0; i < study->nx; i++) {
            const double weight = pow(row[i] - (statistics ? 0 : study->film.h0), 2);
            moments *m = (moments *)part + i;
            *m = (moments){m->total + weight, m->first + weight * z, m->second + weight * z * z,
                           fmax(m->peak, weight), fmax(m->at_sides, at_side ? weight : 0)};
        }
    }
    return FW_OK;
}

static double width_of(const fw_study *study, moments m) {
    const double centre = m.first / m.total;
    const bool measurable = m.total > pow(1e-12 * study->film.h0, 2) && m.at_sides < 0.02 * m.peak;
    return measurable ? sqrt(fmax(0, m.second / m.total - centre * centre)) : NAN;
}

static void measure_spread(const fw_study *study, fw_analysis *analysis) {
    const fw_span window = study->window;
    const double *width = analysis->width + window.first;
    const fw_line line = fw_fit_line(study->x + window.first, width, window.count);
    const double slope = line.slope;
    if (isnan(slope)) {
        fw_note(analysis,
                "no spanwise spread: it needs a disturbance that stays clear of the sides; "
                "narrow inlet.shape, or raise grid.length_z");
        return;
    }
    analysis->spanwise_spread = pow(width[window.count - 1] / width[0], study->direction);
    analysis->spread_angle = atan(study->direction * slope) * 180 / M_PI;
    analysis->spread_angle_error = line.slope_error / (1 + slope * slope) * 180 / M_PI;
}

static fw_status measure_streak(const fw_study *study, fw_analysis *analysis,
                                const moments *columns, double *row, fw_error *error) {
    const fw_span window = study->window;
    FW_TRY(FW_NEW(analysis->peak, study->nx, error));
    for (int i = 0; i < study->nx; i++)
        row[i] = analysis->peak[i] = sqrt(columns[i].peak);
    if (!study->has_inlet || !isnan(study->jet) || window.count < 3)
        return FW_OK;
    fw_fit_decay(study, analysis, study->x + window.first, row + window.first, window.count);
    measure_spread(study, analysis);
    return FW_OK;
}

static fw_status measure_widths(const fw_study *study, fw_analysis *analysis, double *row,
                                moments *columns, fw_error *error) {
    const bool statistics = analysis->kind != FW_FILM_STEADY && analysis->highest &&
                            !isnan(analysis->highest[0]) && fw_study_has(study, FW_OF_H_STD);
    if (!statistics && !fw_study_has(study, FW_OF_H))
        return FW_OK;
    const size_t size = (size_t)study->nx * (sizeof(moments) / sizeof(double));
    FW_TRY(fw_study_rows(study,
                         (fw_row_task){study->clear_z, size, add_rows, &statistics, fold_moments},
                         (double *)columns, error));
    FW_TRY(FW_NEW(analysis->width, study->nx, error));
    for (int i = 0; i < study->nx; i++)
        analysis->width[i] = width_of(study, columns[i]);
    if (analysis->kind == FW_FILM_STEADY)
        return measure_streak(study, analysis, columns, row, error);
    if ((analysis->kind == FW_FILM_SPOT && !analysis->inlet_varies) || !isnan(study->jet) ||
        fw_is_piece(study))
        return FW_OK;
    if (!statistics)
        fw_note(analysis, "no spanwise spread: the widths come from the last record alone; set "
                          "output.statistics_from");
    else if (study->has_inlet && !analysis->statistics_hold)
        fw_note(analysis, "no spanwise spread: it needs the same statistics as the decay rate");
    else if (study->has_inlet && study->window.count >= 3)
        measure_spread(study, analysis);
    return FW_OK;
}

static fw_status find_mode(const fw_study *study, fw_analysis *analysis, double *work,
                           fw_error *error) {
    enum { COLUMNS = 7 };
    const int modes = study->nz / 2 + 1;
    double *column = work, *power = work + study->nz, total = 0;
    for (int k = 0; k < COLUMNS; k++) {
        const int i = study->window.first +
                      (int)((int64_t)study->window.count * k * k /
                            ((int64_t)COLUMNS * COLUMNS)); /* unevenly, to miss no wave */
        FW_TRY(fw_variable_read(&study->fields[FW_OF_H],
                                (fw_window){study->records - 1, 0, study->nz, i, 1}, column,
                                error));
        for (int j = 0; j < study->nz; j++)
            column[j] -= study->film.h0;
        FW_TRY(fw_add_mode_power(column, study->nz, power, error));
    }
    for (int k = 0; k < modes; k++)
        total += power[k];
    for (int k = 0; k < modes; k++)
        if (power[k] > 0.6 * total && sqrt(total) > 1e-10 * study->film.h0 * study->nz)
            analysis->spanwise_wavenumber =
                2 * M_PI * k / (study->nz * (study->z[1] - study->z[0]));
    return FW_OK;
}

fw_status fw_analyze_span(const fw_study *study, fw_analysis *analysis, fw_error *error) {
    if (study->nz == 1)
        return FW_OK;
    double *work = NULL;
    moments *columns = NULL;
    FW_TRY(FW_NEW(work, (size_t)study->nx + 2 * (size_t)study->nz, error));
    fw_status status = FW_NEW(columns, study->nx, error);
    if (status == FW_OK)
        status = measure_widths(study, analysis, work, columns, error);
    if (status == FW_OK && study->periodic_z && fw_study_has(study, FW_OF_H) &&
        study->window.count > 0)
        status = find_mode(study, analysis, work + study->nx, error);
    free(columns);
    free(work);
    return status;
}
