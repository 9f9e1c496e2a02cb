/* The options and the report of `wipe --fit`. */
#include <stdio.h>
#include <string.h>

#include "cli/progress.h"
#include "cli/wipe.h"

static void show_pass(void *progress, int pass, int done, int coils) {
    meter_show(progress, (double)done / coils, "fitting: pass %d, coil %d of %d", pass, done,
               coils);
}

fw_status fit_table(const invocation *call, const fw_operating_points *points,
                    fw_settings *settings, fw_calibration *fit, fw_error *error) {
    meter progress = meter_start(call);
    *fit = (fw_calibration){option_text(call, "full"), NAN, show_pass, &progress};
    FW_TRY(option_quantity(call, "holdout", FW_PURE, NULL, &fit->holdout, error));
    if (fit->holdout < 0 || fit->holdout >= 1)
        return FW_REFUSE(error, "--holdout: %g is not a share; give 0 to below 1, such as 0.2",
                         fit->holdout);
    FW_TRY(fw_error_locate(error, fw_read_fitted_keys(fit, option_text(call, "fit"), points, error),
                           "--fit"));
    const fw_status status = fw_calibrate(fit, points, settings, error);
    meter_clear(&progress);
    fit->context = NULL;
    return status;
}

static double in_si(const fw_fitted_key *key) {
    double factor = 1;
    fw_error not_that;
    for (int quantity = FW_PURE; quantity <= FW_AREAL_MASS && *key->unit.chars; quantity++)
        if (fw_unit_in_si(key->unit.chars, quantity, &factor, &not_that) == FW_OK)
            return key->value * factor;
    return key->value;
}

static void advise_on_keys(fw_adviser to, const fw_calibration *fit) {
    const double uncertain = 0.1;
    for (int k = 0; k < fit->count; k++) {
        const fw_fitted_key *key = &fit->keys[k];
        const bool is_tied = key->correlation > (key->error > uncertain ? 0.9 : 0.99),
                   is_told = is_tied && key->partner < k && fit->keys[key->partner].partner == k &&
                             (fit->keys[key->partner].error > uncertain || key->correlation > 0.99);
        if (is_tied && !is_told)
            fw_warn(
                to,
                "these coils cannot tell %s and %s apart, so the pair predicts such coils but "
                "neither value means much alone; fit only one, or add coils with other settings",
                key->typed, fit->keys[key->partner].typed);
        else if (!is_tied && key->error > uncertain)
            fw_warn(to, "these coils fix %s only to %.0f %%; leave it out of --fit, or add coils",
                    key->typed, 100 * key->error);
        if (fabs(log(key->value / key->first)) > log(3))
            fw_warn(to, "%s has gone from %.4g to %s; check the first guess and the table's units",
                    key->typed, key->first, fw_fitted_value(key).chars);
    }
    if (!fit->converged)
        fw_warn(to, "the fit was still moving when it stopped; put its lines in the case, and fit "
                    "again");
}

void report_fit(const invocation *call, const fw_calibration *fit) {
    json_t *values = json_object(), *errors = json_object();
    advise_on_keys(adviser_of(call), fit);
    say(call, "\nThese lines of the case reproduce the fit, %s --full:\n\n",
        fit->full ? "with" : "without");
    for (const fw_fitted_key *key = fit->keys; key < fit->keys + fit->count; key++) {
        const int section = (int)strcspn(key->key, ".");
        char line[sizeof key->key + sizeof(fw_fitted_text)];
        snprintf(line, sizeof line, "%s=%s", key->key, fw_fitted_value(key).chars);
        append_item(call, "case_lines", json_text(line));
        json_object_set_new(values, key->typed, json_number(in_si(key)));
        json_object_set_new(errors, key->typed, json_number(key->error));
        say(call, "[%.*s]\n%s = %s   # standard error %.2g %%\n", section, key->key,
            key->key + section + 1, fw_fitted_value(key).chars, 100 * key->error);
    }
    for (const fw_fitted_key *key = fit->keys; key < fit->keys + fit->count; key++)
        if (strcmp(key->key, "jet.slot") == 0)
            say(call,
                "# The automatic jet has a kink at a stand-off of %.3g %s, and nearer than that "
                "the weight hardly follows it.\n",
                FW_CORE_LENGTH * key->value, key->unit.chars);
    json_object_set_new(call->report, "fitted", values);
    json_object_set_new(call->report, "fitted_error", errors);
}
