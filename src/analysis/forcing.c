/* What forced a run, from its case. */
#include <math.h>

#include "analysis/analysis.h"
#include "io/input/input.h"
#include "setup/load.h"

static bool file_varies(const fw_case *setup) {
    fw_input input;
    fw_error gone;
    bool varies = fw_input_open(&input, setup, FW_GAS_INPUT, &gone) != FW_OK;
    for (int field = 0; field < FW_INPUT_FIELDS; field++)
        varies |= input.field[field].axis[FW_ALONG_TIME].count > 1;
    fw_input_close(&input);
    return varies;
}

fw_status fw_analyze_forcing(const fw_study *study, fw_analysis *analysis, fw_error *error) {
    const fw_case *setup = study->setup;
    analysis->forcing_frequency = study->frequency;
    analysis->forcing_period = 1 / study->frequency;
    analysis->arrival = fw_arrival_time(study);
    analysis->inlet_varies = study->has_inlet && (study->frequency > 0 || !setup);
    if (!setup)
        return FW_OK;
    const fw_problem problem = fw_case_problem(setup);
    const fw_survey survey = fw_survey_of(&problem);
    const bool unsteady_file = setup->input_files[FW_GAS_INPUT] && file_varies(setup);
    fw_periods found;
    FW_TRY(fw_survey_periods(&survey, fw_study_end(study), &found, error));
    analysis->inlet_is_noisy = study->has_inlet && setup->inlet.noise > 0;
    analysis->inlet_varies = fw_inlet_varies(&problem);
    /* An inlet that has come to rest has sent a pulse, whose way is what matters. */
    if (!isnan(study->jet) || !isnan(found.longest_period))
        analysis->arrival += found.unchanged_since;
    analysis->rests_from = found.unchanged_since;
    analysis->forcing_frequency = found.highest_frequency;
    analysis->forcing_period =
        found.irregular ? NAN : fmax(found.longest_period, unsteady_file ? setup->gas.period : NAN);
    analysis->forced_unsteadily = found.gas_varies || (unsteady_file && !isnan(setup->gas.period));
    analysis->forced_steadily = !analysis->forced_unsteadily && !unsteady_file;
    return FW_OK;
}
