/* How three-dimensional the last record's waves are: the rms slope across the strip over the whole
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

static fw_status measure(const fw_study *study, fw_analysis *analysis, double *work,
                         fw_error *error) {
    const ptrdiff_t nx = study->nx;
    double *across = analysis->three_dimensionality, *along = work + 2 * nx;
    for (int j = 0; j < study->nz; j++) {
        double *row = work + j % 2 * nx;
        const double *before = work + (j + 1) % 2 * nx;
        FW_TRY(fw_study_row(study, FW_OF_H, study->records - 1, j, row, error));
        for (int i = 1; j > 0 && i < nx; i++) { /* at the corners of cells */
            along[i] += pow((row[i] - row[i - 1] + before[i] - before[i - 1]) /
                                (study->x[i] - study->x[i - 1]),
                            2);
            across[i] += pow((row[i] + row[i - 1] - before[i] - before[i - 1]) /
                                 (study->z[j] - study->z[j - 1]),
                             2);
        }
    }
    along[0] = along[1];
    across[0] = across[1];
    const double reach = fmin(analysis->wavelength, study->length / 10) / 2;
    smooth(study, reach, along);
    smooth(study, reach, across);
    for (int i = 0; i < nx; i++)
        across[i] = along[i] + across[i] > 1e-24 * study->nz
                        ? sqrt(across[i] / (along[i] + across[i]))
                        : NAN;
    return FW_OK;
}

fw_status fw_analyze_crests(const fw_study *study, fw_analysis *analysis, fw_error *error) {
    if (study->nz == 1 || !fw_study_has(study, FW_OF_H))
        return FW_OK;
    double *work = NULL;
    FW_TRY(FW_NEW(analysis->three_dimensionality, study->nx, error));
    FW_TRY(FW_NEW(work, 3 * (size_t)study->nx, error));
    const fw_status status = measure(study, analysis, work, error);
    free(work);
    return status;
}
