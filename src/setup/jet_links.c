/* A key of the jet may be a formula of another, as in half_width = jet.standoff/8. */
#include <stdio.h>

#include "setup/load.h"

const fw_key *fw_key_of_jet_input(const fw_case *setup, fw_jet_input which) {
    const fw_key *key = fw_keys;
    while (fw_key_member(key, setup) != fw_nozzle_input(&setup->nozzle, which))
        key++;
    return key;
}

static fw_status resolve_with(const fw_case *setup, const char *key, double value,
                              fw_case **changed, fw_error *error) {
    fw_settings settings = {0};
    char text[64];
    /* In its own unit, on which a formula that names it may depend. */
    const fw_message_unit typed = fw_usage_of(setup, key)->unit;
    snprintf(text, sizeof text, "%.17g %s", *typed.name ? value * typed.per_value : value,
             typed.name);
    fw_status status = fw_settings_copy(&settings, setup->settings, error);
    if (status == FW_OK)
        status = fw_settings_put(&settings, key, text, "filmwave", false, error);
    if (status == FW_OK)
        status = fw_case_resolve(&settings, setup->purpose, changed, error);
    fw_settings_free(&settings);
    return status;
}

fw_status fw_link_jet(const fw_case *setup, fw_jet_input leader, fw_jet *jet, fw_error *error) {
    const double factor = 1.001, *usual = setup->jet.start.inputs;
    const fw_key *key = fw_key_of_jet_input(setup, leader);
    fw_case *changed = NULL;
    if (!setup->jet.nozzle || leader == FW_JET_POSITION || !fw_is_given(setup, key->name) ||
        fw_nozzle_input(&setup->nozzle, leader)->uses || !(usual[leader] > 0))
        return FW_OK;
    FW_TRY(resolve_with(setup, key->name, factor * usual[leader], &changed, error));
    for (int k = 0; k < FW_JET_INPUTS; k++) {
        const double power = log(changed->jet.start.inputs[k] / usual[k]) / log(factor);
        jet->powers[k] = isfinite(power) ? power : 0;
    }
    fw_case_free(changed);
    return FW_OK;
}
