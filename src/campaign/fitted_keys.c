/* Which keys a calibration fits, and their first guesses. */
#include <stdio.h>
#include <string.h>

#include "campaign/calibration.h"
#include "io/case/list.h"

fw_fitted_text fw_fitted_value(const fw_fitted_key *key) {
    fw_fitted_text text;
    snprintf(text.chars, sizeof text.chars, "%.5g%s%s", key->value, *key->unit.chars ? " " : "",
             key->unit.chars);
    return text;
}

static fw_status check_key(const char *name, const fw_operating_points *points, fw_error *error) {
    const fw_key *key = fw_key_find(name);
    if (!key)
        return FW_REFUSE(error, "unknown key '%s'; %s", name, fw_key_hint(name).chars);
    if (key->kind != FW_NUMBER && key->kind != FW_FIELD)
        return FW_REFUSE(error,
                         "%s is not a quantity that can be fitted; choose one such as "
                         "jet.slot or factor",
                         key->name);
    for (int column = 0; column < points->columns; column++)
        if (points->keys[column] == key)
            return FW_REFUSE(error,
                             "the table gives %s for each coil; remove that column, or fit "
                             "another key",
                             key->name);
    return FW_OK;
}

static fw_status add_key(fw_calibration *fit, const char *typed, const fw_operating_points *points,
                         fw_error *error) {
    if (fit->count == FW_MOST_UNKNOWNS)
        return FW_REFUSE(error, "at most %d keys can be fitted; choose fewer", FW_MOST_UNKNOWNS);
    const char *name = fw_same_word(typed, "factor") ? "wipe.factor" : typed;
    FW_TRY(fw_starts_with(name, FW_CONSTANT_PREFIX) ? FW_OK : check_key(name, points, error));
    const fw_key *key = fw_key_find(name);
    const fw_setting *given = fw_settings_find(points->settings, key ? key->name : name);
    const char *guess = given ? given->value : key ? key->fallback : NULL;
    fw_fitted_key *fitted = &fit->keys[fit->count];
    snprintf(fitted->typed, sizeof fitted->typed, "%s", typed);
    snprintf(fitted->key, sizeof fitted->key, "%s", key ? key->name : given ? given->key : name);
    for (int k = 0; k < fit->count; k++)
        if (strcmp(fit->keys[k].key, fitted->key) == 0)
            return FW_REFUSE(error, "%s is there twice; keep one", fitted->key);
    if (!guess || !fw_plain_value(guess, &fitted->first, &fitted->unit) || fitted->first == 0)
        return FW_REFUSE(error,
                         "%s needs a first guess; set it to a plain number other than 0, "
                         "with its unit",
                         fw_settings_origin(points->settings, fitted->key).chars);
    fit->count++;
    return FW_OK;
}

fw_status fw_read_fitted_keys(fw_calibration *fit, const char *list,
                              const fw_operating_points *points, fw_error *error) {
    fw_list names = {0};
    fw_status status = fw_list_split(&names, list, FW_ITEMS_OF_TEXT, error);
    for (int k = 0; k < names.count && status == FW_OK; k++)
        status = add_key(fit, names.items[k], points, error);
    fw_list_free(&names);
    if (status == FW_OK && fit->count == 0)
        return FW_REFUSE(error, "name the keys to fit, as in jet.slot,factor");
    return status;
}
