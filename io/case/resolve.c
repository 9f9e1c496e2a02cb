/* Names, units and the order in which keys are evaluated. */
#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "io/case/resolver.h"
#include "model/flux.h"

enum { DEEPEST_CHAIN = 100 };

/* A constant takes the units that have only one meaning. A length could be along the film or across
 * it, and a stress a pressure or a shear, which scale differently. */
static fw_status constant_factor(fw_resolver *r, fw_value *value, double *factor, fw_error *error) {
    static const fw_quantity unambiguous[] = {FW_PURE, FW_TIME, FW_FREQUENCY, FW_VELOCITY,
                                              FW_FLOW_RATE};
    const char *unit = value->unit;
    for (int k = 0; k < FW_COUNT(unambiguous); k++)
        if (fw_unit_fits(r->units, unit, unambiguous[k])) {
            FW_TRY(k > 0 ? fw_resolve_scales(r, error) : FW_OK);
            value->dimensions.of_value += fw_dimension_of(unambiguous[k]);
            return fw_unit_in_model(r->units, unit, unambiguous[k], &r->c->scales, factor, error);
        }
    return FW_REFUSE(error,
                     "a constant cannot have the unit '%s', only one of time, frequency (Hz), "
                     "velocity or flow rate; put the unit on the key that uses it, or divide the "
                     "SI value by scale_x, scale_h, scale_pressure or scale_shear",
                     unit);
}

/* `key` is NULL for a constant. */
static fw_status unit_factor(fw_resolver *r, const fw_key *key, fw_value *value, double *factor,
                             fw_error *error) {
    const char *unit = value->unit;
    const fw_quantity quantity = key ? key->quantity : FW_PURE;
    *factor = 1;
    if (!*unit && quantity >= FW_SPEED && quantity != FW_WALL_CLOCK)
        return FW_REFUSE(error, "a %s needs its unit; add one such as %s",
                         fw_quantities[quantity].noun, fw_quantities[quantity].examples);
    if (!*unit)
        return FW_OK;
    if (!key)
        return constant_factor(r, value, factor, error);
    if (quantity == FW_KINEMATIC_VISCOSITY) {
        r->dynamic_viscosity =
            fw_unit_in_si(r->units, unit, FW_DYNAMIC_VISCOSITY, factor, error) == FW_OK;
        if (r->dynamic_viscosity)
            return FW_OK;
    }
    if (quantity == FW_PURE || quantity >= FW_SPEED ||
        (key == fw_key_find("film.h0") && fw_thickness_sets_scales(r->c)))
        return fw_unit_in_si(r->units, unit, quantity, factor, error);
    FW_TRY(fw_resolve_scales(r, error));
    return fw_unit_in_model(r->units, unit, quantity, &r->c->scales, factor, error);
}

static fw_status visit(fw_resolver *r, fw_visit *state, const fw_key *key,
                       const fw_setting *setting, fw_error *error);

static fw_status key_value(fw_resolver *r, const fw_key *key, fw_meaning *meaning,
                           fw_error *error) {
    if (key->quantity >= FW_SPEED || fw_starts_with(key->name, "grid.ranks"))
        return FW_REFUSE(error,
                         "%s is not a dimensionless property of the case, so a formula cannot use "
                         "it; use a name under [constants]",
                         key->name);
    const bool derived = strcmp(key->name, "film.h0") == 0 ||
                         (!fw_is_given(r->c, key->name) && fw_starts_with(key->name, "film."));
    FW_TRY(fw_resolve_key(r, key->name, error));
    FW_TRY(derived && r->scales != FW_UNDER_WAY ? fw_resolve_scales(r, error) : FW_OK);
    *meaning = (fw_meaning){.number = fw_case_number(r->c, key->name),
                            .dimension = fw_dimension_of(key->quantity)};
    if (isnan(meaning->number) || (!derived && !key->fallback && !fw_is_given(r->c, key->name)))
        return FW_REFUSE(error, "it uses %s, which is not set to a number; set that key",
                         key->name);
    return FW_OK;
}

static fw_status film_value(fw_resolver *r, const char *name, fw_meaning *meaning,
                            fw_error *error) {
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
    *meaning = (fw_meaning){.number = r->c->film.alpha, .dimension = fw_dimension_of(FW_VELOCITY)};
    if (which == ALPHA)
        return FW_OK;
    if (which < SCALES) {
        FW_TRY(
            key_value(r, fw_key_find(which == DELTA ? "film.delta" : "film.h0"), meaning, error));
        if (which == Q0)
            *meaning = (fw_meaning){.number = fw_flat_rate(meaning->number, r->c->film.alpha),
                                    .dimension = fw_dimension_of(FW_FLOW_RATE)};
        return FW_OK;
    }
    FW_TRY(fw_resolve_scales(r, error));
    *meaning = (fw_meaning){.number = fw_scale_of(&r->c->scales, scaled[which - SCALES]),
                            .dimension = -fw_dimension_of(scaled[which - SCALES])};
    return r->c->scales.known ? FW_OK : FW_REFUSE(error, "%s needs a [fluid]; add one", name);
}

typedef struct {
    fw_resolver *r;
    unsigned variables;
} scope;

static fw_status look_up(void *context, const char *name, fw_meaning *meaning, fw_error *error) {
    static const char *const variables[] = {"x", "z", "t", "h",
                                            NULL}; /* in the order of FW_USES_* */
    const scope *in = context;
    fw_resolver *r = in->r;
    char full[128];
    snprintf(full, sizeof full, "%s%s",
             strncasecmp(name, FW_CONSTANT_PREFIX, strlen(FW_CONSTANT_PREFIX)) ? FW_CONSTANT_PREFIX
                                                                               : "",
             name);
    const fw_setting *constant = fw_settings_find(r->c->settings, full);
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
        const ptrdiff_t k = constant - r->c->settings->list;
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

static fw_status read_scaled(fw_resolver *r, const fw_key *key, const char *written,
                             fw_value *value, fw_error *error) {
    scope in = {r, key ? key->variables : 0};
    double factor = 1;
    FW_TRY(fw_value_read(written, look_up, &in, value, error));
    fw_status status = unit_factor(r, key, value, &factor, error);
    if (status == FW_OK && key)
        fw_note_usage(&r->c->usages[key - fw_keys], key->quantity, value, factor);
    if (status == FW_OK)
        status = scale(&value->formula, factor, error);
    if (status != FW_OK)
        free(value->formula.text);
    return status;
}

fw_status fw_resolve_value(fw_resolver *r, const fw_key *key, const char *written,
                           fw_expression *value, fw_error *error) {
    fw_value read;
    *value = (fw_expression){0};
    FW_TRY(read_scaled(r, key, written, &read, error));
    *value = read.formula;
    return FW_OK;
}

static fw_status resolve_constant(fw_resolver *r, const fw_setting *setting, fw_error *error) {
    fw_value read;
    FW_TRY(read_scaled(r, NULL, setting->value, &read, error));
    r->constant_values[setting - r->c->settings->list] =
        (fw_meaning){.number = read.formula.value, .dimension = read.dimensions.of_value};
    free(read.formula.text);
    return FW_OK;
}

/* Evaluates a key, or without one the constant `setting`, unless that is done. */
static fw_status visit(fw_resolver *r, fw_visit *state, const fw_key *key,
                       const fw_setting *setting, fw_error *error) {
    const char *name = key ? key->name : setting->key;
    if (*state == FW_RESOLVED)
        return FW_OK;
    if (*state == FW_UNDER_WAY)
        return FW_REFUSE(error, "circular definition through %s; give one of the two a plain value",
                         name);
    if (r->depth == DEEPEST_CHAIN)
        return FW_REFUSE(error, "a chain of more than %d definitions; shorten it", DEEPEST_CHAIN);
    *state = FW_UNDER_WAY;
    r->depth++;
    const fw_status status =
        key ? fw_resolve_member(r, key, setting ? setting->value : key->fallback, error)
            : resolve_constant(r, setting, error);
    r->depth--;
    *state = FW_RESOLVED;
    if (status == FW_OK || r->located)
        return status;
    r->located = true;
    return fw_error_locate(error, status, fw_settings_origin(r->c->settings, name).chars);
}

fw_status fw_resolve_key(fw_resolver *r, const char *name, fw_error *error) {
    const fw_key *key = fw_key_find(name);
    return visit(r, &r->keys[key - fw_keys], key, fw_settings_find(r->c->settings, name), error);
}

fw_status fw_resolve_all(fw_resolver *r, fw_error *error) {
    const fw_settings *settings = r->c->settings;
    FW_TRY(fw_resolve_key(r, "film.configuration", error));
    r->c->film.alpha = r->c->film.configuration == FW_MOVING ? -1 : 0;
    FW_TRY(fw_resolve_scales(r, error));
    for (int k = 0; k < fw_key_count; k++)
        FW_TRY(
            visit(r, &r->keys[k], &fw_keys[k], fw_settings_find(settings, fw_keys[k].name), error));
    for (int k = 0; k < settings->count; k++)
        if (fw_starts_with(settings->list[k].key, FW_CONSTANT_PREFIX))
            FW_TRY(visit(r, &r->constants[k], NULL, &settings->list[k], error));
    return FW_OK;
}
