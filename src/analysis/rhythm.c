/* The periods of a run's forcing, from its case: averages must cover them, and samples follow them.
 */
#include <math.h>
#include <stdlib.h>

#include "analysis/analysis.h"
#include "formula/scan.h"
#include "io/input/input.h"
#include "maths/signal.h"

enum { SAMPLES = 8192 };

typedef struct {
    bool varies;
    double slowest, strongest; /* frequencies; NaN where none shows */
} rhythm;

static fw_status sample_interval(const fw_case *setup, const fw_expression *expression, double end,
                                 double *interval, fw_error *error) {
    const fw_lattice cells = fw_cell_centres(&setup->grid);
    fw_scan scan;
    const fw_status status = fw_scan_open(&scan, expression, &cells, error);
    *interval = status == FW_OK ? fmin(end / SAMPLES, 2 * fw_scan_step(&scan, end, end)) : NAN;
    fw_scan_close(&scan);
    return status;
}

/* At the place, of a few, where it varies most. */
static double sample(const fw_case *setup, fw_formula *formula, double end, double interval,
                     double *samples, double *trial) {
    const int places = formula->expression->uses & (FW_USES_X | FW_USES_Z) ? 7 : 1;
    double widest = -1;
    for (int place = 0; place < places; place++) {
        const double x = setup->grid.length_x * (place + 0.5) / places,
                     z = setup->grid.length_z * fmod(0.5 + 0.618 * place, 1);
        double low = INFINITY, high = -INFINITY;
        for (int k = 0; k < SAMPLES; k++) {
            trial[k] = fw_formula_at(formula, x, z, end - (SAMPLES - 1 - k) * interval);
            low = k < SAMPLES / 2 ? low : fmin(low, trial[k]);
            high = k < SAMPLES / 2 ? high : fmax(high, trial[k]);
        }
        const double range = (high - low) / fmax(fmax(fabs(low), fabs(high)), 1e-9);
        for (int k = 0; range > widest && k < SAMPLES; k++)
            samples[k] = trial[k];
        widest = fmax(widest, range);
    }
    return widest;
}

static fw_status rhythm_of(const fw_case *setup, const fw_expression *expression, double end,
                           double *work, rhythm *found, fw_error *error) {
    fw_formula formula;
    double interval;
    FW_TRY(sample_interval(setup, expression, end, &interval, error));
    FW_TRY(fw_formula_open(&formula, expression, error));
    *found =
        (rhythm){sample(setup, &formula, end, interval, work, work + SAMPLES) > 1e-6, NAN, NAN};
    fw_formula_close(&formula);
    if (!found->varies)
        return FW_OK;
    FW_TRY(fw_slowest(work, SAMPLES, 0.1, &found->slowest, error));
    FW_TRY(fw_strongest(work, SAMPLES, &found->strongest, error));
    found->slowest /= interval;
    found->strongest /= interval;
    return FW_OK;
}

static bool file_varies(const fw_case *setup) {
    fw_input input;
    fw_error gone;
    bool varies = fw_input_open(&input, setup, FW_GAS_INPUT, &gone) != FW_OK;
    for (int field = 0; field < FW_INPUT_FIELDS; field++)
        varies |= input.field[field].axis[FW_ALONG_TIME].count > 1;
    fw_input_close(&input);
    return varies;
}

static fw_status analyze_case(const fw_study *study, fw_analysis *analysis, double *work,
                              fw_error *error) {
    const fw_case *setup = study->setup;
    const fw_expression *formulas[] = {
        &setup->inlet.signal,      &setup->gas.pressure,      &setup->gas.shear_x,
        &setup->gas.shear_z,       &setup->nozzle.position,   &setup->nozzle.nozzle_pressure,
        &setup->nozzle.slot,       &setup->nozzle.standoff,   &setup->nozzle.peak_pressure,
        &setup->nozzle.half_width, &setup->nozzle.peak_shear, NULL};
    const bool unsteady_file = setup->input_files[FW_GAS_INPUT] && file_varies(setup);
    bool irregular = false;
    if (setup->inlet.signal.text || setup->inlet.amplitude == 0)
        analysis->forcing_period = analysis->forcing_frequency = NAN;
    for (int k = !study->has_inlet; formulas[k] && fw_study_end(study) > 0; k++) {
        rhythm found;
        if (!(formulas[k]->uses & FW_USES_T))
            continue;
        FW_TRY(rhythm_of(setup, formulas[k], fw_study_end(study), work, &found, error));
        analysis->forced_unsteadily |= found.varies && k > 0;
        irregular |= found.varies && isnan(found.slowest);
        analysis->forcing_period = fmax(analysis->forcing_period, 1 / found.slowest);
        analysis->forcing_frequency = fmax(analysis->forcing_frequency, found.strongest);
    }
    if (unsteady_file)
        analysis->forcing_period = fmax(analysis->forcing_period, setup->gas.period);
    analysis->forcing_period = irregular ? NAN : analysis->forcing_period;
    analysis->forced_unsteadily |= unsteady_file && !isnan(setup->gas.period);
    analysis->forced_steadily = !analysis->forced_unsteadily && !unsteady_file;
    return FW_OK;
}

fw_status fw_analyze_rhythm(const fw_study *study, fw_analysis *analysis, fw_error *error) {
    analysis->forcing_frequency = study->frequency;
    analysis->forcing_period = 1 / study->frequency;
    if (!study->setup)
        return FW_OK;
    double *work = NULL;
    FW_TRY(FW_NEW(work, 2 * SAMPLES, error));
    const fw_status status = analyze_case(study, analysis, work, error);
    free(work);
    return status;
}
