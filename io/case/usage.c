#include "io/case/usage.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "formula/scan.h"
#include "io/case/settings.h"

void fw_note_usage(fw_usage *usage, fw_quantity quantity, const fw_value *value, double factor) {
    const fw_dimensions *found = &value->dimensions;
    const unsigned places = FW_USES_X | FW_USES_Z | FW_USES_T;
    if (fw_means_no_unit(value->unit))
        return;
    const bool typed = *value->unit, pure = fw_same_dimension(found->of_value, 0);
    const bool consistent =
        fw_same_dimension(found->of_value, typed ? 0 : fw_dimension_of(quantity));
    if (typed && strlen(value->unit) < sizeof usage->unit.name) {
        memcpy(usage->unit.name, value->unit, sizeof usage->unit.name);
        usage->unit.per_value = 1 / factor;
    }
    if (!typed && pure && !consistent && value->formula.value != 0 && !usage->bare) {
        usage->bare = true;
        usage->bare_value = value->formula.value;
    }
    usage->bare_variables |= places & (found->mixed_uses | (consistent ? 0 : found->value_uses));
    usage->doubled |= typed && !pure && !(found->value_uses & (places | FW_USES_H));
    usage->mixed |= found->mixed;
}

static fw_usage *usage_of(const fw_case *setup, const fw_key *key) {
    return &setup->usages[key - fw_keys];
}
static bool has_unit(const fw_case *setup, const fw_key *key) {
    return *usage_of(setup, key)->unit.name;
}

bool fw_any_has_unit(const fw_case *setup, fw_quantity quantity) {
    for (const fw_key *key = fw_keys; key < fw_keys + fw_key_count; key++)
        if (key->quantity == quantity && has_unit(setup, key))
            return true;
    return false;
}

static int count_with_unit(const fw_case *setup) {
    int count = 0;
    for (const fw_key *key = fw_keys; key < fw_keys + fw_key_count; key++)
        count += fw_is_scaled(key->quantity) && has_unit(setup, key);
    return count;
}

static bool is_typed_bare(const fw_case *setup, const fw_key *key) {
    const fw_setting *given = fw_settings_find(setup->settings, key->name);
    return given && !(key->fallback && strcmp(given->value, key->fallback) == 0) &&
           usage_of(setup, key)->bare;
}

static fw_message_unit unit_of(const fw_case *setup, const fw_key *key) {
    if (!fw_is_scaled(key->quantity) || has_unit(setup, key))
        return usage_of(setup, key)->unit;
    fw_message_unit unit = setup->message_units.of[key->quantity];
    unit.aside |= usage_of(setup, key)->bare;
    return unit;
}

void fw_choose_message_units(fw_case *setup) {
    setup->message_units = fw_usual_message_units(&setup->scales);
    for (const fw_key *key = fw_keys + fw_key_count - 1; key >= fw_keys; key--) {
        if (!fw_is_scaled(key->quantity))
            continue;
        if (has_unit(setup, key))
            setup->message_units.of[key->quantity] = usage_of(setup, key)->unit;
        else if (is_typed_bare(setup, key) && !fw_any_has_unit(setup, key->quantity))
            setup->message_units.of[key->quantity].aside = true;
    }
    for (const fw_key *key = fw_keys; key < fw_keys + fw_key_count; key++)
        if (key->kind == FW_FIELD) {
            fw_expression *field = fw_key_member(key, setup);
            field->message_units = &setup->message_units;
            field->unit = unit_of(setup, key);
        }
}

fw_message_unit fw_unit_of_key(const fw_case *setup, const char *key) {
    return unit_of(setup, fw_key_find(key));
}

fw_word fw_say_as(const fw_case *setup, const char *key, double value) {
    const fw_message_unit unit = fw_unit_of_key(setup, key);
    return fw_say_in(&unit, value);
}

/* Whether a value makes little sense dimensionless: such as 43 or 43e-6 for 43 um. */
static bool is_implausible(const fw_case *setup, const fw_key *key, double value) {
    if (key->quantity == FW_THICKNESS)
        return value < 0.005 || value > 5 ||
               (setup->film.configuration == FW_FALLING && value != 1 && key->kind == FW_NUMBER);
    if (key->quantity == FW_FREQUENCY)
        return value > 2;
    if (strcmp(key->name, "time.end") == 0)
        return value < (count_with_unit(setup) > 0 ? 20 : 1);
    return strcmp(key->name, "grid.length_x") == 0 && value < 5;
}

static fw_word in_units(const fw_case *setup, fw_quantity quantity, double value) {
    fw_message_unit unit = setup->message_units.of[quantity];
    unit.aside = false;
    return fw_say_in(&unit, value);
}

static void on_bare_number(fw_adviser to, const fw_case *setup, const fw_key *key) {
    const double value =
        isnan(usage_of(setup, key)->bare_value) ? 1 : usage_of(setup, key)->bare_value;
    const fw_quantity_name *name = &fw_quantities[key->quantity];
    const bool in_si = strcmp(setup->message_units.of[key->quantity].name, name->si) == 0;
    char also[64] = "";
    if (!in_si)
        snprintf(also, sizeof also, " (%s)", in_units(setup, key->quantity, value).chars);
    fw_warn(
        to,
        "%s: %s no unit, so it is dimensionless, and %g stands for %.4g %s%s; add a unit such as "
        "%s%s, or the word dimensionless if that is meant",
        fw_settings_origin(setup->settings, key->name).chars,
        fw_is_list(key) ? "an item has" : "it has", value,
        value * fw_scale_of(&setup->scales, key->quantity), name->si, also, name->examples,
        fw_is_list(key) ? " to each" : "");
}

/* That of its fastest smooth part at the start; 0 if it has none. */
static double frequency_of(const fw_case *setup, const fw_key *key) {
    const fw_lattice point = {{0.5, 0.5}, {0.5, 0.5}, 1, 1};
    fw_scan scan;
    fw_error ignored;
    const double step = fw_scan_open(&scan, fw_key_member(key, setup), &point, &ignored) == FW_OK
                            ? fw_scan_step(&scan, 0, 1e6)
                            : 1e6;
    fw_scan_close(&scan);
    return step < 1e6 ? 1 / (FW_STEPS_PER_PERIOD * step) : 0;
}

static void on_bare_variables(fw_adviser to, const fw_case *setup, const fw_key *key) {
    const unsigned variables = usage_of(setup, key)->bare_variables;
    const fw_origin origin = fw_settings_origin(setup->settings, key->name);
    if (variables & FW_USES_T) {
        const double hertz = frequency_of(setup, key) / setup->scales.t;
        char pace[64] = "";
        if (hertz > 0)
            snprintf(pace, sizeof pace, ", and the formula varies at %.3g %s",
                     hertz < 1e3 ? hertz : hertz / 1e3, hertz < 1e3 ? "Hz" : "kHz");
        fw_warn(to,
                "%s: inside a formula t is dimensionless: 1 stands for %.4g s%s; for seconds write "
                "t*scale_t, or use a constant with a unit, such as f = 30 Hz",
                origin.chars, setup->scales.t, pace);
    }
    const char letter = variables & FW_USES_X ? 'x' : 'z';
    if (variables & (FW_USES_X | FW_USES_Z))
        fw_warn(to,
                "%s: inside a formula %c is dimensionless: 1 stands for %.4g m; for metres write "
                "%c*scale_x",
                origin.chars, letter, setup->scales.x, letter);
}

/* Degrees are seldom so small and yet so precise. */
static void on_angle(fw_adviser to, const fw_case *setup) {
    const double angle = setup->film.angle;
    if (!has_unit(setup, fw_key_find("film.angle")) && angle < M_PI &&
        fabs(10 * angle - round(10 * angle)) > 1e-9)
        fw_warn(to,
                "%s: it has no unit, so it is %.4g degrees; if it is in radians, as pi/6 and "
                "asin() are, add rad, and if not, deg",
                fw_settings_origin(setup->settings, "film.angle").chars, angle);
}

void fw_advise_on_units(fw_adviser to, const fw_case *setup) {
    on_angle(to, setup);
    if (!setup->scales.known)
        return;
    bool suspicious = count_with_unit(setup) >= 2;
    for (const fw_key *key = fw_keys; key < fw_keys + fw_key_count; key++)
        suspicious |= is_typed_bare(setup, key) &&
                      is_implausible(setup, key, usage_of(setup, key)->bare_value);
    for (const fw_key *key = fw_keys; key < fw_keys + fw_key_count; key++) {
        const fw_usage *usage = usage_of(setup, key);
        const fw_origin origin = fw_settings_origin(setup->settings, key->name);
        if (is_typed_bare(setup, key) && (suspicious || fw_any_has_unit(setup, key->quantity)))
            on_bare_number(to, setup, key);
        if (usage->doubled)
            fw_warn(
                to,
                "%s: the names in it are dimensionless already, and the unit converts them once "
                "more; remove the unit",
                origin.chars);
        if (!suspicious && !has_unit(setup, key))
            continue;
        if (usage->bare_variables)
            on_bare_variables(to, setup, key);
        else if (usage->mixed && fw_is_scaled(key->quantity))
            fw_warn(to,
                    "%s: a bare number in it is dimensionless: 1 stands for %.4g %s; divide an SI "
                    "value by its scale, as in 0.005/scale_x",
                    origin.chars, fw_scale_of(&setup->scales, key->quantity),
                    fw_quantities[key->quantity].si);
    }
}
