/* The crests in the records: how far apart those of random waves are, and how three-dimensional
 * the last record's are. That is the rms slope across the strip over the whole
 * rms slope. Straight crests give 0, a pattern with no direction 0.71, and rivulets 1. */
#include <stdlib.h>

#include "analysis/analysis.h"

/* Forwards and backwards, fading over `reach`. */
static void smooth(const fw_study *study, double reach, double *values) {
    for (int way = 1; way >= -1; way -= 2)
        for (int i = way > 0 ? 1 : study->nx - 2; i >= 0 && i < study->nx; i += way)
            values[i] +=
                exp(-fabs(study->x[i] - study->x[i - way]) / reach) * (values[i - way] - values[i]);
}

/* Squared, at the corners of cells: those along x, and then those across. */
static fw_status add_slopes(const fw_study *study, const void *unused, fw_span some, double *along,
                            double *work, fw_error *error) {
    const ptrdiff_t nx = study->nx;
    double *across = along + nx;
    (void)unused;
    for (int j = some.first - 1; j < some.first + some.count; j++) {
        double *row = work + j % 2 * nx;
        const double *before = work + (j + 1) % 2 * nx;
        FW_TRY(fw_study_row(study, FW_OF_H, study->records - 1, j, row, error));
        for (int i = 1; j >= some.first && i < nx; i++) {
            along[i] += pow((row[i] - row[i - 1] + before[i] - before[i - 1]) /
                                (study->x[i] - study->x[i - 1]),
                            2);
            across[i] += pow((row[i] + row[i - 1] - before[i] - before[i - 1]) /
                                 (study->z[j] - study->z[j - 1]),
                             2);
        }
    }
    return FW_OK;
}

static fw_status measure(const fw_study *study, fw_analysis *analysis, double *along,
                         fw_error *error) {
    const ptrdiff_t nx = study->nx;
    double *across = along + nx;
    FW_TRY(fw_study_rows(
        study, (fw_row_task){{1, study->nz - 1}, 2 * (size_t)nx, add_slopes, NULL, fw_fold_sum},
        along, error));
    along[0] = along[1];
    across[0] = across[1];
    const double reach = fmin(analysis->wavelength, study->length / 10) / 2;
    smooth(study, reach, along);
    smooth(study, reach, across);
    for (int i = 0; i < nx; i++)
        analysis->three_dimensionality[i] = along[i] + across[i] > 1e-24 * study->nz
                                                ? sqrt(across[i] / (along[i] + across[i]))
                                                : NAN;
    return FW_OK;
}

static fw_status measure_spacing(const fw_study *study, fw_analysis *analysis, fw_error *error) {
    enum { MOST_RECORDS = 16, FEWEST_GAPS = 5 };
    /* Records that are closer than this hold the same crests. */
    const double renewal = study->has_inlet
                               ? (study->x[study->window.first + study->window.count - 1] -
                                  study->x[study->window.first]) /
                                     analysis->rough_speed
                               : INFINITY;
    fw_crests found = {0};
    fw_series row = {0};
    double next = INFINITY;
    for (int record = study->records - 1, taken = 0;
         record >= 0 && taken < MOST_RECORDS && study->time[record] >= analysis->arrival;
         record--) {
        if (study->time[record] > next)
            continue;
        const fw_status status =
            fw_study_window(study, FW_OF_H, record, analysis->liveliest_row, &row, error);
        if (status == FW_OK)
            fw_add_crests(&found, row.values, row.count, 1);
        free(row.values);
        FW_TRY(status);
        next = study->time[record] - renewal;
        taken++;
    }
    const fw_estimate gap = fw_mean_gap(&found);
    if (found.gaps >= FEWEST_GAPS)
        analysis->crest_spacing = (fw_estimate){gap.value * row.spacing, gap.error * row.spacing};
    return FW_OK;
}

fw_status fw_analyze_crests(const fw_study *study, fw_analysis *analysis, fw_error *error) {
    if ((analysis->kind == FW_FILM_NOISY || analysis->kind == FW_FILM_SELF_EXCITED) &&
        isnan(study->jet) && fw_study_has(study, FW_OF_H) && study->window.count >= 8)
        FW_TRY(measure_spacing(study, analysis, error));
    if (study->nz == 1 || !fw_study_has(study, FW_OF_H))
        return FW_OK;
    double *work = NULL;
    FW_TRY(FW_NEW(analysis->three_dimensionality, study->nx, error));
    FW_TRY(FW_NEW(work, 2 * (size_t)study->nx, error));
    const fw_status status = measure(study, analysis, work, error);
    free(work);
    return status;
}
