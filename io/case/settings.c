#include "io/case/settings.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "io/case/keys.h"

enum { MOST_SETTINGS = 2000, LONGEST_NAME = 64, LONGEST_KEY = 128 };

static void free_setting(fw_setting *setting) {
    free(setting->key);
    free(setting->value);
    free(setting->place);
}

void fw_shared_file_drop(fw_shared_file *file) {
    if (!file || --file->users > 0)
        return;
    if (file->reader)
        file->close(file->reader);
    free(file->path);
    free(file->bytes);
    free(file);
}

void fw_settings_free(fw_settings *settings) {
    for (int k = 0; k < settings->count; k++)
        free_setting(&settings->list[k]);
    free(settings->list);
    free(settings->path);
    for (int k = 0; k < FW_INPUTS; k++)
        fw_shared_file_drop(settings->files[k]);
    *settings = (fw_settings){0};
}

static fw_status append(fw_settings *settings, const char *key, const char *value,
                        const char *place, bool from_file, fw_error *error) {
    if (settings->count == MOST_SETTINGS)
        return FW_REFUSE(error, "%s: more than %d keys and constants; remove some", place,
                         MOST_SETTINGS);
    fw_setting *grown = realloc(settings->list, (size_t)(settings->count + 1) * sizeof *grown);
    if (!grown)
        return FW_NO_MEMORY(error);
    settings->list = grown;
    fw_setting added = {strdup(key), strdup(value), strdup(place), from_file};
    if (!added.key || !added.value || !added.place) {
        free_setting(&added);
        return FW_NO_MEMORY(error);
    }
    grown[settings->count++] = added;
    return FW_OK;
}

fw_status fw_settings_copy(fw_settings *to, const fw_settings *from, fw_error *error) {
    to->is_stored = from->is_stored;
    if (from->path)
        FW_TRY(fw_format(&to->path, error, "%s", from->path));
    for (int k = 0; k < FW_INPUTS; k++)
        if ((to->files[k] = from->files[k]))
            to->files[k]->users++;
    for (const fw_setting *s = from->list; s && s < from->list + from->count; s++)
        FW_TRY(append(to, s->key, s->value, s->place, s->from_file, error));
    return FW_OK;
}

const fw_setting *fw_settings_find(const fw_settings *settings, const char *key) {
    for (int k = 0; k < settings->count; k++)
        if (strcmp(settings->list[k].key, key) == 0)
            return &settings->list[k];
    for (int k = 0; k < settings->count; k++)
        if (strcasecmp(settings->list[k].key, key) == 0)
            return &settings->list[k];
    return NULL;
}

bool fw_settings_sweep(const fw_settings *settings) {
    for (int k = 0; k < settings->count; k++)
        if (fw_starts_with(settings->list[k].key, FW_SWEEP_PREFIX))
            return true;
    return false;
}

static fw_status check_constant(const char *name, fw_error *error) {
    static const char *const taken[] = {"x", "z", "t", "h", "h0", "q0", "pi", "alpha", NULL};
    const int clash = fw_find_word(taken, name);
    /* T and H are usual names, and exact matches win, so only the lower case is taken. */
    if (clash >= 0 && (strlen(name) > 1 || islower((unsigned char)*name)))
        return FW_REFUSE(error, "formulas already use the name '%s'; choose another", name);
    bool plain = isalpha((unsigned char)*name) && strlen(name) <= LONGEST_NAME;
    for (const char *letter = name; *letter; letter++)
        plain &= isalnum((unsigned char)*letter) || *letter == '_';
    if (!plain)
        return FW_REFUSE(error,
                         "a constant's name is a letter, then up to %d letters, digits and _",
                         LONGEST_NAME - 1);
    return FW_OK;
}

/* The table's spelling of a key. In a sweep, a bare name is a constant. */
static fw_status spell(const char *key, char spelled[LONGEST_KEY], fw_error *error) {
    const bool swept = strncasecmp(key, FW_SWEEP_PREFIX, strlen(FW_SWEEP_PREFIX)) == 0;
    const char *prefix = swept ? FW_SWEEP_PREFIX : "", *name = key + strlen(prefix);
    const bool constant = strncasecmp(name, FW_CONSTANT_PREFIX, strlen(FW_CONSTANT_PREFIX)) == 0;
    if (constant || (swept && !strchr(name, '.'))) {
        name += constant ? strlen(FW_CONSTANT_PREFIX) : 0;
        FW_TRY(check_constant(name, error));
        snprintf(spelled, LONGEST_KEY, "%s" FW_CONSTANT_PREFIX "%s", prefix, name);
        return FW_OK;
    }
    const fw_key *known = fw_key_find(name);
    if (!known)
        return FW_REFUSE(error, "unknown key; %s", fw_key_hint(name).chars);
    snprintf(spelled, LONGEST_KEY, "%s%s", prefix, known->name);
    return FW_OK;
}

static fw_status spell_at(const char *key, const char *place, char spelled[LONGEST_KEY],
                          fw_error *error) {
    fw_origin origin;
    snprintf(origin.chars, sizeof origin.chars, "%.600s: %.100s", place, key);
    return fw_error_locate(error, spell(key, spelled, error), origin.chars);
}

fw_status fw_settings_add(fw_settings *settings, const char *key, const char *value,
                          const char *place, fw_error *error) {
    char spelled[LONGEST_KEY];
    FW_TRY(spell_at(key, place, spelled, error));
    const fw_setting *first = fw_settings_find(settings, spelled);
    if (first && strcmp(first->key, spelled) == 0)
        return FW_REFUSE(error, "%s: %s: duplicate key, already set at %s; keep one of the two",
                         place, spelled, first->place);
    if (!*value)
        return FW_REFUSE(error, "%s: %s: no value; give one or remove the line", place, spelled);
    return append(settings, spelled, value, place, true, error);
}

static void drop(fw_settings *settings, const char *key) {
    const fw_setting *found = fw_settings_find(settings, key);
    if (!found)
        return;
    const ptrdiff_t k = found - settings->list;
    free_setting(&settings->list[k]);
    memmove(settings->list + k, settings->list + k + 1,
            (size_t)(--settings->count - k) * sizeof *found);
}

fw_status fw_settings_put(fw_settings *settings, const char *key, const char *value,
                          const char *place, bool from_file, fw_error *error) {
    char spelled[LONGEST_KEY], swept[2 * LONGEST_KEY];
    FW_TRY(spell_at(key, place, spelled, error));
    const fw_setting *old = fw_settings_find(settings, spelled);
    if (old) /* formulas know a constant by the file's spelling */
        snprintf(spelled, sizeof spelled, "%s", old->key);
    snprintf(swept, sizeof swept, FW_SWEEP_PREFIX "%s", spelled);
    drop(settings, spelled);
    drop(settings, swept);
    return *value ? append(settings, spelled, value, place, from_file, error) : FW_OK;
}

fw_status fw_settings_override(fw_settings *settings, const char *assignment, fw_error *error) {
    char *key = NULL;
    FW_TRY(fw_format(&key, error, "%s", assignment));
    char *equals = strchr(key, '=');
    fw_status status;
    if (equals && !strpbrk(key, "\n\r")) {
        *equals = '\0';
        status = fw_settings_put(settings, fw_trim(key), fw_trim(equals + 1), "command line", false,
                                 error);
    } else {
        status = FW_REFUSE(
            error, "command line: '%.100s' is not an override; write section.key=value on one line",
            assignment);
    }
    free(key);
    return status;
}

fw_origin fw_settings_origin(const fw_settings *settings, const char *key) {
    const fw_setting *setting = fw_settings_find(settings, key);
    const char *place = setting ? setting->place : settings->path ? settings->path : "command line";
    fw_origin origin;
    snprintf(origin.chars, sizeof origin.chars, "%.600s: %s", place, key);
    return origin;
}

fw_status fw_case_name(const fw_settings *settings, char **name, fw_error *error) {
    const char *path = settings->path ? settings->path : "filmwave", *slash = strrchr(path, '/');
    const char *base = slash ? slash + 1 : path, *dot = strrchr(base, '.');
    return fw_format(name, error, "%.*s",
                     (int)(dot && dot > base ? (size_t)(dot - base) : strlen(base)), base);
}
