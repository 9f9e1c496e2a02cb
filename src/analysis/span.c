/* How wide a disturbance is across the strip: the standard deviation of z, weighted by the variance
 * of h. Without statistics the last record's (h - h0)^2 stands in for that variance. */
#include <math.h>
#include <stdlib.h>

#include "analysis/analysis.h"
#include "analysis/signal.h"

static fw_status measure_widths(const fw_study *study, fw_analysis *analysis, double *work,
                                fw_error *error) {
    const int nx = study->nx;
    double *row = work, *total = row + nx, *first_moment = total + nx,
           *second_moment = first_moment + nx, liveliest = -1;
    const bool statistics =
        analysis->highest && !isnan(analysis->highest[0]) && fw_reader_has(&study->file, "h_std");
    if (!statistics && !fw_reader_has(&study->file, "h"))
        return FW_OK;
    for (int j = study->clear_z.first; j < study->clear_z.first + study->clear_z.count; j++) {
        const double z = study->z[j] - study->z[study->nz / 2];
        double energy = 0;
        FW_TRY(fw_study_row(study, statistics ? "h_std" : "h", study->records - 1, j, row, error));
        for (int i = 0; i < nx; i++) {
            const double weight = pow(row[i] - (statistics ? 0 : study->film.h0), 2);
            total[i] += weight;
            first_moment[i] += weight * z;
            second_moment[i] += weight * z * z;
            energy += weight;
        }
        analysis->liveliest_row = energy > liveliest ? j : analysis->liveliest_row;
        liveliest = fmax(liveliest, energy);
    }
    FW_TRY(FW_NEW(analysis->width, nx, error));
    for (int i = 0; i < nx; i++) {
        const double centre = first_moment[i] / total[i];
        analysis->width[i] = total[i] > pow(1e-12 * study->film.h0, 2)
                                 ? sqrt(fmax(0, second_moment[i] / total[i] - centre * centre))
                                 : NAN;
    }
    const fw_span window = study->window;
    if (!statistics)
        fw_note(analysis, "no spanwise spread: the widths come from the last record alone; set "
                          "output.statistics_from");
    if (!statistics || !study->has_inlet || window.count < 3)
        return FW_OK;
    analysis->spanwise_spread =
        pow(analysis->width[window.first + window.count - 1] / analysis->width[window.first],
            study->direction);
    analysis->spread_angle =
        atan(study->direction *
             fw_fit_line(study->x + window.first, analysis->width + window.first, window.count)
                 .slope) *
        180 / M_PI;
    return FW_OK;
}

static fw_status find_mode(const fw_study *study, fw_analysis *analysis, double *work,
                           fw_error *error) {
    enum { COLUMNS = 7 };
    const int modes = study->nz / 2 + 1;
    double *column = work, *power = work + study->nz, total = 0;
    fw_variable h;
    FW_TRY(fw_reader_variable(&study->file, "h", &h, error));
    for (int k = 0; k < COLUMNS; k++) {
        const int i = study->window.first +
                      (int)((int64_t)study->window.count * k * k /
                            ((int64_t)COLUMNS * COLUMNS)); /* unevenly, to miss no wave */
        FW_TRY(fw_reader_get(&study->file, &h, (fw_window){study->records - 1, 0, study->nz, i, 1},
                             column, error));
        for (int j = 0; j < study->nz; j++)
            column[j] -= study->film.h0;
        FW_TRY(fw_add_mode_power(column, study->nz, power, error));
    }
    for (int k = 0; k < modes; k++)
        total += power[k];
    for (int k = 0; k < modes; k++)
        if (power[k] > 0.6 * total)
            analysis->spanwise_wavenumber =
                2 * M_PI * k / (study->nz * (study->z[1] - study->z[0]));
    return FW_OK;
}

fw_status fw_analyze_span(const fw_study *study, fw_analysis *analysis, fw_error *error) {
    if (study->nz == 1)
        return FW_OK;
    double *work = NULL;
    FW_TRY(FW_NEW(work, 4 * (size_t)study->nx + 2 * (size_t)study->nz, error));
    fw_status status = measure_widths(study, analysis, work, error);
    if (status == FW_OK && study->periodic_z && fw_reader_has(&study->file, "h"))
        status = find_mode(study, analysis, work + 4 * (ptrdiff_t)study->nx, error);
    free(work);
    return status;
}
