#include "io/case/resolve.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "io/case/fluid.h"
#include "io/case/kinds.h"
#include "io/case/settings.h"
#include "io/case/usage.h"
#include "model/profile.h"

enum { DEEPEST_CHAIN = 100 };

typedef enum { UNSEEN, UNDER_WAY, RESOLVED } progress;

typedef struct {
    fw_case *setup;
    progress *keys;      /* per row of the table */
    progress *constants; /* per setting */
    fw_meaning *constant_values;
    progress scales;
    int depth;
    bool located; /* the error already says where it is */
} resolver;

static fw_status visit(resolver *r, progress *state, const fw_key *key, const fw_setting *setting,
                       fw_error *error);

static fw_status resolve_key(resolver *r, const char *name, fw_error *error) {
    const fw_key *key = fw_key_find(name);
    return visit(r, &r->keys[key - fw_keys], key, fw_settings_find(r->setup->settings, name),
                 error);
}

static fw_status resolve_scales(resolver *r, fw_error *error) {
    if (r->scales == UNDER_WAY)
        return FW_REFUSE(error, "the scales follow from this value, so it cannot depend on them; "
                                "give it as a plain number and unit");
    if (r->scales == RESOLVED)
        return FW_OK;
    r->scales = UNDER_WAY;
    for (const char *const *key = fw_scale_keys; *key; key++)
        FW_TRY(resolve_key(r, *key, error));
    if (fw_thickness_sets_scales(r->setup) || !fw_is_given(r->setup, "film.h0"))
        FW_TRY(resolve_key(r, "film.h0", error));
    if (!fw_is_given(r->setup, "film.delta"))
        FW_TRY(resolve_key(r, "film.delta", error));
    if (!fw_is_given(r->setup, "film.epsilon"))
        FW_TRY(resolve_key(r, "film.epsilon", error));
    r->scales = RESOLVED;
    return fw_set_scales(r->setup, error);
}

/* A constant takes the units that have only one meaning. A length could be along the film or across
 * it, and a stress a pressure or a shear, which scale differently. */
static fw_status constant_factor(resolver *r, fw_value *value, double *factor, fw_error *error) {
    static const fw_quantity unambiguous[] = {FW_PURE, FW_TIME, FW_FREQUENCY, FW_VELOCITY,
                                              FW_FLOW_RATE};
    const char *unit = value->unit;
    for (int k = 0; k < FW_COUNT(unambiguous); k++)
        if (fw_unit_fits(unit, unambiguous[k])) {
            FW_TRY(k > 0 ? resolve_scales(r, error) : FW_OK);
            value->dimensions.of_value += fw_dimension_of(unambiguous[k]);
            return fw_unit_in_model(unit, unambiguous[k], &r->setup->scales, factor, error);
        }
    return FW_REFUSE(error,
                     "a constant cannot have the unit '%s', only one of time, frequency (Hz), "
                     "velocity or flow rate; put the unit on the key that uses it, or divide the "
                     "SI value by scale_x, scale_h, scale_pressure or scale_shear",
                     unit);
}

/* `key` is NULL for a constant. */
static fw_status unit_factor(resolver *r, const fw_key *key, fw_value *value, double *factor,
                             fw_error *error) {
    const char *unit = value->unit;
    const fw_quantity quantity = key ? key->quantity : FW_PURE;
    *factor = 1;
    if (!*unit && quantity >= FW_SPEED && quantity != FW_WALL_CLOCK && quantity != FW_ANGLE)
        return FW_REFUSE(error, "a %s needs its unit; add one such as %s",
                         fw_quantities[quantity].noun, fw_quantities[quantity].examples);
    if (!*unit)
        return FW_OK;
    if (!key)
        return constant_factor(r, value, factor, error);
    if (fw_by_mass(quantity) != quantity && fw_unit_fits(unit, fw_by_mass(quantity))) {
        fw_usage_of(r->setup, key->name)->of_mass = true;
        return fw_unit_in_si(unit, fw_by_mass(quantity), factor, error);
    }
    if (quantity == FW_PURE || quantity >= FW_SPEED ||
        (key == fw_key_find("film.h0") && fw_thickness_sets_scales(r->setup)))
        return fw_unit_in_si(unit, quantity, factor, error);
    FW_TRY(resolve_scales(r, error));
    return fw_unit_in_model(unit, quantity, &r->setup->scales, factor, error);
}

static fw_status key_value(resolver *r, const fw_key *key, fw_meaning *meaning, fw_error *error) {
    if ((key->quantity >= FW_SPEED && key->quantity != FW_ANGLE) ||
        fw_starts_with(key->name, "grid.ranks"))
        return FW_REFUSE(error,
                         "%s is not a dimensionless property of the case, so a formula cannot use "
                         "it; use a name under [constants]",
                         key->name);
    const bool derived = strcmp(key->name, "film.h0") == 0 ||
                         (!fw_is_given(r->setup, key->name) && fw_starts_with(key->name, "film."));
    FW_TRY(resolve_key(r, key->name, error));
    FW_TRY(derived && r->scales != UNDER_WAY ? resolve_scales(r, error) : FW_OK);
    *meaning = (fw_meaning){.number = fw_key_number(r->setup, key->name),
                            .dimension = fw_dimension_of(key->quantity),
                            .in_degrees = key->quantity == FW_ANGLE};
    if (isnan(meaning->number) || (key->may_be_automatic && meaning->number == 0) ||
        (!derived && !key->fallback && !fw_is_given(r->setup, key->name)))
        return FW_REFUSE(error, "it uses %s, which is not set to a number; set that key",
                         key->name);
    return FW_OK;
}

static fw_status film_value(resolver *r, const char *name, fw_meaning *meaning, fw_error *error) {
    static const char *const names[] = {"h0",          "q0",      "alpha",   "delta",
                                        "scale_h",     "scale_x", "scale_t", "scale_pressure",
                                        "scale_shear", NULL};
    static const fw_quantity scaled[] = {FW_THICKNESS, FW_LENGTH, FW_TIME, FW_PRESSURE, FW_SHEAR};
    enum { H0, Q0, ALPHA, DELTA, SCALES };
    const int which = fw_find_word(names, name);
    if (which < 0 && strchr(name, '.'))
        return FW_REFUSE(error, "unknown key '%s' in the formula; %s", name,
                         fw_key_hint(name).chars);
    if (which < 0)
        return FW_REFUSE(error,
                         "'%s' is not a finite number or a known name; define it under "
                         "[constants], or use pi, h0, q0 or a numeric key",
                         name);
    *meaning =
        (fw_meaning){.number = r->setup->film.alpha, .dimension = fw_dimension_of(FW_VELOCITY)};
    if (which == ALPHA)
        return FW_OK;
    if (which < SCALES) {
        FW_TRY(
            key_value(r, fw_key_find(which == DELTA ? "film.delta" : "film.h0"), meaning, error));
        if (which == Q0)
            *meaning = (fw_meaning){.number = fw_flat_rate(meaning->number, r->setup->film.alpha),
                                    .dimension = fw_dimension_of(FW_FLOW_RATE)};
        return FW_OK;
    }
    FW_TRY(resolve_scales(r, error));
    *meaning = (fw_meaning){.number = fw_scale_of(&r->setup->scales, scaled[which - SCALES]),
                            .dimension = -fw_dimension_of(scaled[which - SCALES])};
    return r->setup->scales.known ? FW_OK : FW_REFUSE(error, "%s needs a [fluid]; add one", name);
}

typedef struct {
    resolver *r;
    unsigned variables;
} scope;

static fw_status look_up(void *context, const char *name, fw_meaning *meaning, fw_error *error) {
    static const char *const variables[] = {"x", "z", "t", "h",
                                            NULL}; /* in the order of FW_USES_* */
    const scope *in = context;
    resolver *r = in->r;
    char full[128];
    snprintf(full, sizeof full, "%s%s",
             strncasecmp(name, FW_CONSTANT_PREFIX, strlen(FW_CONSTANT_PREFIX)) ? FW_CONSTANT_PREFIX
                                                                               : "",
             name);
    const fw_setting *constant = fw_settings_find(r->setup->settings, full);
    const int letter = fw_find_word(variables, name);
    if (letter >= 0 && !(constant && strcmp(constant->key, full) == 0)) {
        meaning->variable = 1U << letter;
        return in->variables & meaning->variable
                   ? FW_OK
                   : FW_REFUSE(error,
                               "this value cannot vary with %s; `filmwave "
                               "keys` shows what each key may use",
                               variables[letter]);
    }
    if (constant) {
        const ptrdiff_t k = constant - r->setup->settings->list;
        FW_TRY(visit(r, &r->constants[k], NULL, constant, error));
        *meaning = r->constant_values[k];
        return FW_OK;
    }
    const fw_key *key = fw_key_find(name);
    return key ? key_value(r, key, meaning, error) : film_value(r, name, meaning, error);
}

static fw_status scale(fw_expression *value, double factor, fw_error *error) {
    if (factor == 1)
        return FW_OK;
    value->value *= factor;
    if (isinf(value->value) || strlen(value->text) > 19960)
        return FW_REFUSE(error, "too large for its unit; check the value");
    char *unscaled = value->text;
    value->text = NULL;
    const fw_status status =
        value->uses ? fw_format(&value->text, error, "(%s)*%s", unscaled, fw_exact(factor).chars)
                    : fw_format(&value->text, error, "%s", fw_exact(value->value).chars);
    free(unscaled);
    return status;
}

/* A pressure and a shear have one unit but two scales, as do a thickness and a length. A key that
 * is a multiple of its sibling is so in the sibling's units, unless it names epsilon, their ratio.
 */
static double sibling_factor(const fw_case *setup, fw_quantity quantity, const char *written,
                             fw_value *value) {
    static const fw_quantity siblings[] = {FW_PRESSURE, FW_SHEAR, FW_THICKNESS, FW_LENGTH};
    for (int k = 0; k < FW_COUNT(siblings); k++)
        if (quantity == siblings[k] && !*value->unit && !value->dimensions.value_uses &&
            !value->dimensions.mixed &&
            fw_same_dimension(value->dimensions.of_value, fw_dimension_of(siblings[k ^ 1])) &&
            fw_any_has_unit(setup, siblings[k ^ 1]) && !strcasestr(written, "epsilon")) {
            value->dimensions.of_value = fw_dimension_of(quantity);
            return fw_scale_of(&setup->scales, siblings[k ^ 1]) /
                   fw_scale_of(&setup->scales, quantity);
        }
    return 1;
}

static fw_status read_scaled(resolver *r, const fw_key *key, const char *written, fw_value *value,
                             fw_error *error) {
    scope in = {r, key ? key->variables : 0};
    double factor = 1;
    FW_TRY(fw_value_read(written, look_up, &in, value, error));
    fw_status status = unit_factor(r, key, value, &factor, error);
    if (status == FW_OK && key) {
        factor *= sibling_factor(r->setup, key->quantity, written, value);
        fw_note_usage(&r->setup->usages[key - fw_keys], key->quantity, value, factor);
    }
    if (status == FW_OK)
        status = scale(&value->formula, factor, error);
    if (status != FW_OK)
        free(value->formula.text);
    return status;
}

static fw_status evaluate(void *r, const fw_key *key, const char *written, fw_expression *value,
                          fw_error *error) {
    fw_value read;
    *value = (fw_expression){0};
    FW_TRY(read_scaled(r, key, written, &read, error));
    *value = read.formula;
    return FW_OK;
}

static fw_status resolve_constant(resolver *r, const fw_setting *setting, fw_error *error) {
    fw_value read;
    FW_TRY(read_scaled(r, NULL, setting->value, &read, error));
    r->constant_values[setting - r->setup->settings->list] =
        (fw_meaning){.number = read.formula.value,
                     .dimension = read.dimensions.of_value,
                     .in_degrees = read.in_degrees};
    free(read.formula.text);
    return FW_OK;
}

/* Evaluates a key, or without one the constant `setting`, unless that is done. */
static fw_status visit(resolver *r, progress *state, const fw_key *key, const fw_setting *setting,
                       fw_error *error) {
    const char *name = key ? key->name : setting->key;
    if (*state == RESOLVED)
        return FW_OK;
    if (*state == UNDER_WAY)
        return FW_REFUSE(error, "circular definition through %s; give one of the two a plain value",
                         name);
    if (r->depth == DEEPEST_CHAIN)
        return FW_REFUSE(error, "a chain of more than %d definitions; shorten it", DEEPEST_CHAIN);
    *state = UNDER_WAY;
    r->depth++;
    const fw_status status = key ? fw_read_key(&(fw_key_reader){r->setup, evaluate, r}, key,
                                               setting ? setting->value : key->fallback, error)
                                 : resolve_constant(r, setting, error);
    r->depth--;
    *state = RESOLVED;
    if (status == FW_OK || r->located)
        return status;
    r->located = true;
    return fw_error_locate(error, status, fw_settings_origin(r->setup->settings, name).chars);
}

static fw_status resolve_all(resolver *r, fw_error *error) {
    const fw_settings *settings = r->setup->settings;
    FW_TRY(resolve_key(r, "film.configuration", error));
    r->setup->film.alpha = r->setup->film.configuration == FW_MOVING ? -1 : 0;
    FW_TRY(resolve_scales(r, error));
    for (int k = 0; k < fw_key_count; k++)
        FW_TRY(
            visit(r, &r->keys[k], &fw_keys[k], fw_settings_find(settings, fw_keys[k].name), error));
    for (int k = 0; k < settings->count; k++)
        if (fw_starts_with(settings->list[k].key, FW_CONSTANT_PREFIX))
            FW_TRY(visit(r, &r->constants[k], NULL, &settings->list[k], error));
    return FW_OK;
}

static fw_status resolve_one_more(resolver *r, const char *name, fw_error *error) {
    r->scales = RESOLVED;
    for (int k = 0; k < fw_key_count; k++)
        r->keys[k] = strcmp(fw_keys[k].name, name) == 0 ? UNSEEN : RESOLVED;
    return resolve_key(r, name, error);
}

/* All keys if `only` is NULL. */
static fw_status resolve(fw_case *setup, const char *only, fw_error *error) {
    resolver r = {.setup = setup};
    fw_status status = FW_NEW(r.keys, fw_key_count, error);
    if (status == FW_OK)
        status = FW_NEW(r.constants, setup->settings->count, error);
    if (status == FW_OK)
        status = FW_NEW(r.constant_values, setup->settings->count, error);
    if (status == FW_OK)
        status = only ? resolve_one_more(&r, only, error) : resolve_all(&r, error);
    if (status == FW_OK)
        fw_choose_message_units(setup);
    free(r.keys);
    free(r.constants);
    free(r.constant_values);
    return status;
}

fw_status fw_resolve_keys(fw_case *setup, fw_error *error) {
    return resolve(setup, NULL, error);
}

fw_status fw_add_key(fw_case *setup, const char *key, const char *value, const char *place,
                     fw_error *error) {
    FW_TRY(fw_settings_put(setup->settings, key, value, place, false, error));
    return resolve(setup, key, error);
}
