/* What the last record says of the waves: their length, and from the mass balance their speed. So
 * it also tells how close in time samples must be, which the samples themselves cannot. */
#include <math.h>
#include <stdlib.h>

#include "analysis/analysis.h"
#include "maths/signal.h"
#include "stability/dispersion.h"

/* Samples alias when more than this share of the waves' amplitude is too fast for them. */
static const double aliased_share = 0.4;

typedef struct {
    double *h, *qx, *below, *above, *across;
} rows;

static fw_status vary_along(const fw_study *study, const void *field, fw_span some,
                            double *variations, double *row, fw_error *error) {
    for (int j = some.first; j < some.first + some.count; j++) {
        FW_TRY(fw_study_row(study, *(const fw_studied *)field, study->records - 1, j, row, error));
        for (int i = study->window.first + 1; i < study->window.first + study->window.count; i++)
            variations[j] += fabs(row[i] - row[i - 1]);
    }
    return FW_OK;
}

static fw_status find_liveliest_row(const fw_study *study, fw_studied field, fw_analysis *analysis,
                                    double *variations, fw_error *error) {
    const fw_span clear = study->clear_z;
    FW_TRY(fw_study_rows(study,
                         (fw_row_task){clear, (size_t)study->nz, vary_along, &field, fw_fold_sum},
                         variations, error));
    analysis->liveliest_row = clear.first;
    for (int j = clear.first; j < clear.first + clear.count; j++)
        if (variations[j] > variations[analysis->liveliest_row])
            analysis->liveliest_row = j;
    return FW_OK;
}

/* A pattern that moves as a whole has h_t = -c h_x, and h_t is minus the divergence of the flow.
 * Returns the ratio of their sizes, which is a speed for any pattern. */
static double fit_speed(const fw_study *study, fw_analysis *analysis, const rows *r,
                        double per_dz) {
    double slopes = 0, products = 0, outflows = 0, lengthwise = 0;
    for (int i = study->window.first + 1; i < study->window.first + study->window.count; i++) {
        const double dx = study->x[i] - study->x[i - 1], slope = (r->h[i] - r->h[i - 1]) / dx;
        const double outflow =
            (r->qx[i] - r->qx[i - 1]) / dx +
            per_dz * (r->above[i] + r->above[i - 1] - r->below[i] - r->below[i - 1]) / 2;
        slopes += dx * slope * slope;
        products += dx * slope * outflow;
        outflows += dx * outflow * outflow;
        lengthwise += pow(r->qx[i] - r->qx[i - 1], 2) / dx;
    }
    /* In a steady streak the flow across undoes that along, and what is left is no speed. */
    if (products * products > 0.95 * slopes * outflows && outflows > 0.25 * lengthwise)
        analysis->snapshot_speed = products / slopes;
    return sqrt(outflows / slopes);
}

static fw_status measure_speed(const fw_study *study, fw_analysis *analysis, const rows *r,
                               double *speed, fw_error *error) {
    const int last = study->records - 1, j = analysis->liveliest_row, below = j - (j > 0),
              above = j + (j + 1 < study->nz);
    FW_TRY(fw_study_row(study, FW_OF_H, last, j, r->h, error));
    FW_TRY(fw_study_row(study, FW_OF_QX, last, j, r->qx, error));
    if (study->nz > 1 && fw_study_has(study, FW_OF_QZ)) {
        FW_TRY(fw_study_row(study, FW_OF_QZ, last, below, r->below, error));
        FW_TRY(fw_study_row(study, FW_OF_QZ, last, above, r->above, error));
    }
    *speed =
        fit_speed(study, analysis, r, study->nz > 1 ? 1 / (study->z[above] - study->z[below]) : 0);
    if (study->is_3d && (study->nz == 1 || !fw_study_has(study, FW_OF_QZ)))
        analysis->snapshot_speed = NAN;
    return FW_OK;
}

/* Uses up the wave, and leaves in `power` that of each line of its spectrum. */
static fw_status measure_length(const fw_study *study, fw_analysis *analysis, const fw_series *wave,
                                double *power, fw_error *error) {
    const int lines = wave->count / 2 + 1;
    /* A stride may leave a shorter gap where the ring closes. */
    const bool closes = study->periodic_x &&
                        (study->kept.x.stride == 1 ||
                         fabs(wave->count * wave->spacing - study->length) < 1e-3 * wave->spacing);
    double cycles = NAN, total = 0;
    if (closes) {
        FW_TRY(fw_add_mode_power(wave->values, wave->count, power, error));
    } else {
        FW_TRY(fw_spectrum(wave->values, wave->count, power, error));
        FW_TRY(fw_strongest(wave->values, wave->count, &cycles, error));
    }
    power[0] = 0;
    analysis->waves_in_window = fw_count_waves(wave->values, wave->count);
    int peak = 0;
    for (int k = 1; k < lines; k++) {
        power[k] = closes ? power[k] / wave->count / wave->count : power[k] * power[k];
        peak = power[k] > power[peak] ? k : peak;
        total += power[k];
    }
    if (!(sqrt(total) > 1e-10 * fabs(wave->values[0]))) /* flat, but for rounding */
        return FW_OK;
    for (int k = 1; k < lines; k++)
        wave->values[k] = sqrt(power[k]);
    analysis->has_sharp_line = fw_has_sharp_line(wave->values, lines);
    cycles = closes ? (double)peak / wave->count : cycles;
    analysis->wavelength = cycles <= 0.25 ? wave->spacing / cycles : NAN;
    if (cycles > 0.25) /* a zigzag of the cells does not travel as the waves do */
        analysis->snapshot_speed = NAN;
    FW_TRY(FW_NEW(analysis->faster_share, lines, error));
    analysis->shares = lines;
    double faster = 0;
    for (int k = lines - 1; k >= 0; k--) {
        faster += power[k];
        analysis->faster_share[k] = sqrt(faster / total);
    }
    return FW_OK;
}

static void set_time_scales(fw_analysis *analysis, double window_length, double speed) {
    int fastest = 1;
    while (fastest + 1 < analysis->shares && analysis->faster_share[fastest + 1] > aliased_share)
        fastest++;
    analysis->share_spacing = speed / window_length;
    analysis->wave_period = fmin(analysis->wavelength, window_length) / speed;
    /* The window spreads a wave over the line above its own. */
    const double frequency =
        fmax(fastest - 1, fmin(fastest, window_length / analysis->wavelength)) *
        analysis->share_spacing;
    analysis->longest_interval = 0.5 / frequency;
}

static fw_status analyze_with(const fw_study *study, fw_analysis *analysis, const rows *r,
                              fw_error *error) {
    /* A steady gas shapes h, but leaves qx flat. */
    const bool by_flow =
        fw_study_has(study, FW_OF_QX) &&
        (!fw_study_has(study, FW_OF_H) || !isnan(study->jet) || fw_is_under_gas(study));
    const fw_studied field = by_flow ? FW_OF_QX : FW_OF_H;
    double speed = fabs(fw_kinematic_speed(&study->film));
    FW_TRY(find_liveliest_row(study, field, analysis, r->across, error));
    if (fw_study_has(study, FW_OF_H) && fw_study_has(study, FW_OF_QX))
        FW_TRY(measure_speed(study, analysis, r, &speed, error));
    analysis->rough_speed = speed;
    fw_series wave;
    double *power = NULL;
    fw_status status =
        fw_study_window(study, field, study->records - 1, analysis->liveliest_row, &wave, error);
    if (status == FW_OK)
        status = FW_NEW(power, wave.count / 2 + 1, error);
    if (status == FW_OK)
        status = measure_length(study, analysis, &wave, power, error);
    if (analysis->faster_share)
        set_time_scales(analysis, wave.count * wave.spacing, speed);
    else
        analysis->snapshot_speed = NAN;
    free(wave.values);
    free(power);
    return status;
}

fw_status fw_analyze_snapshot(const fw_study *study, fw_analysis *analysis, fw_error *error) {
    const ptrdiff_t nx = study->nx;
    double *work = NULL;
    analysis->liveliest_row = study->nz / 2;
    FW_TRY(FW_NEW(work, 4 * nx + study->nz, error));
    const bool possible =
        study->window.count >= 8 && (fw_study_has(study, FW_OF_H) || fw_study_has(study, FW_OF_QX));
    const fw_status status =
        possible
            ? analyze_with(study, analysis,
                           &(rows){work, work + nx, work + 2 * nx, work + 3 * nx, work + 4 * nx},
                           error)
            : FW_OK;
    free(work);
    if (study->is_cut_x && analysis->waves_in_window < 3) /* its own length is no wave's */
        analysis->longest_interval = INFINITY;
    analysis->longest_interval =
        fmin(analysis->longest_interval, 1 / (2.01 * analysis->forcing_frequency));
    return status;
}
